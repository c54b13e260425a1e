package config

import (
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// maxSyntaxFaults limits the syntax faults that are reported, because each costs one more parse.
const maxSyntaxFaults = 20

// placeholder stands in for a value that could not be parsed.
const placeholder = "nan"

const backslashHint = `in "double quotes" a backslash starts an escape: ` +
	`put a Windows path in 'single quotes', or use /`

var (
	assignment = lazy.Regexp(`^(\s*[\w.-]+\s*=)(.*)`)
	bareValue  = lazy.Regexp(`=\s*[^\s"'\[{#]`)
	quotedText = lazy.Regexp(`"[^"]*"|'[^']*'`)
	// The library reports the first byte of a non-ASCII character as a code point. That
	// would mislead, so it is cut from the message.
	codePoint = lazy.Regexp(` U\+00[89A-F][0-9A-F]( '.')?`)
)

// parse returns the file's tree, or nil if it cannot be parsed. A bad KEY = VALUE line is
// reported and replaced, and the file is parsed again, so that one run finds all faults.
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
		cause := codePoint().ReplaceAllString(fault.Cause, "")
		repeated := strings.Contains(cause, "already")
		l.add(row, "%.200s%s", cause, syntaxHint(lines[row-1], repeated))
		match := assignment().FindStringSubmatch(lines[row-1])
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

// syntaxHint returns advice for a line with a common mistake, or "".
func syntaxHint(line string, repeated bool) string {
	switch {
	case repeated && strings.HasPrefix(strings.ToLower(strings.TrimSpace(line)), "[panel]"):
		return "; " + panelHint
	case repeated:
		return ""
	case strings.Contains(line, `\`) && strings.Contains(line, `"`):
		return "; " + backslashHint
	case strings.Contains(line, "\u00A0"):
		return "; this line has a no-break space, as pasted text may: type it again"
	case strings.ContainsAny(line, "“”„‘’"):
		return `; use straight quotes: "`
	case bareValue().MatchString(quotedText().ReplaceAllString(line, `""`)):
		return "; text needs quotes, as in " + exampleModel()
	}
	return ""
}

// exampleModel returns a valid "model" line for use in a hint.
func exampleModel() string { return fmt.Sprintf("model = %q", catalog.Models()[0].Name) }
