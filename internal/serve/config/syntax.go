package config

import (
	"regexp"
	"strings"
)

// maxSyntaxFaults bounds how often a file is parsed.
const maxSyntaxFaults = 20

// placeholder stands in for a value that could not be parsed.
const placeholder = "nan"

const backslashCure = `in "double quotes" a backslash starts an escape: put a Windows path in 'single quotes', or use /`

var (
	assignment = regexp.MustCompile(`^(\s*[\w.-]+\s*=)(.*)`)
	bareValue  = regexp.MustCompile(`=\s*[^\s"'\[{#]`)
	quotedText = regexp.MustCompile(`"[^"]*"|'[^']*'`)
	// The library names the first byte of a character beyond ASCII as if it were one.
	codePoint = regexp.MustCompile(` U\+00[89A-F][0-9A-F]( '.')?`)
)

// parse returns the file's tree, or nil if its syntax is beyond repair. A bad
// KEY = VALUE is reported and patched over, so that one run finds the rest too.
func (l *loader) parse(text string) *node {
	patched := map[int]bool{}
	for range maxSyntaxFaults {
		root, fault := buildTree([]byte(text), patched)
		if fault == nil {
			return root
		}
		lines := strings.Split(text, "\n")
		row := min(fault.Line, len(lines))
		if patched[row] {
			return nil
		}
		cause := codePoint.ReplaceAllString(fault.Cause, "")
		repeated := strings.Contains(cause, "already")
		l.add(row, "%.200s%s", cause, syntaxCure(lines[row-1], repeated))
		match := assignment.FindStringSubmatch(lines[row-1])
		switch {
		case match == nil:
			return nil
		case repeated:
			lines[row-1] = ""
		default:
			lines[row-1] = match[1] + placeholder
		}
		patched[row] = true
		text = strings.Join(lines, "\n")
	}
	return nil
}

// syntaxCure guesses what the writer of a bad line meant.
func syntaxCure(line string, repeated bool) string {
	switch {
	case repeated && strings.HasPrefix(strings.ToLower(strings.TrimSpace(line)), "[panel]"):
		return "; " + panelCure
	case repeated:
		return ""
	case strings.Contains(line, `\`) && strings.Contains(line, `"`):
		return "; " + backslashCure
	case strings.Contains(line, "\u00A0"):
		return "; this line has a no-break space, as pasted text may: type it again"
	case strings.ContainsAny(line, "“”„‘’"):
		return `; use straight quotes: "`
	case bareValue.MatchString(quotedText.ReplaceAllString(line, `""`)):
		return `; text needs quotes, as in model = "kube"`
	}
	return ""
}
