package reference

import (
	"slices"
	"strings"
)

var escaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "<", `\<`, "[", `\[`, "&", `\&`, "~", `\~`, "\n", " ",
)

// prose escapes text, so that it is not read as Markdown.
func prose(text string) string { return escaper.Replace(text) }

// code returns each word as a code span, with commas between them.
func code(words ...string) string {
	var spans []string
	for _, word := range words {
		switch {
		case strings.Contains(word, "`"):
			spans = append(spans, "`` "+word+" ``")
		case word != "":
			spans = append(spans, "`"+word+"`")
		}
	}
	return strings.Join(spans, ", ")
}

func heading(title string) string { return "## " + title + "\n\n" }

// table returns a Markdown table, without the columns that no row fills.
func table(header []string, rows [][]string) string {
	var out strings.Builder
	rule := slices.Repeat([]string{"---"}, len(header))
	for _, row := range slices.Concat([][]string{header, rule}, rows) {
		for i, cell := range row {
			if slices.ContainsFunc(rows, func(r []string) bool { return r[i] != "" }) {
				out.WriteString("| " + strings.ReplaceAll(cell, "|", `\|`) + " ")
			}
		}
		out.WriteString("|\n")
	}
	return out.String() + "\n"
}

// section returns a table under its heading, or nothing if it has no row.
func section(title, intro string, header []string, rows [][]string) string {
	if len(rows) == 0 {
		return ""
	}
	return heading(title) + intro + table(header, rows)
}

// rowSet holds each distinct row once, with the models that have it.
type rowSet struct {
	rows   [][]string
	owners [][]string
}

// add records that owner has the row. A new row goes after the last one with the same first cell,
// so that the variants of one setting are next to each other.
func (u *rowSet) add(owner string, row ...string) {
	at := len(u.rows)
	for i, other := range u.rows {
		if slices.Equal(other, row) {
			u.owners[i] = appendNew(u.owners[i], owner)
			return
		}
		if other[0] == row[0] {
			at = i + 1
		}
	}
	u.rows = slices.Insert(u.rows, at, row)
	u.owners = slices.Insert(u.owners, at, []string{owner})
}

// withModels returns the rows with a last cell that names their models. The cell is empty if all
// models have every row.
func (u *rowSet) withModels(all int) [][]string {
	differ := slices.ContainsFunc(u.owners, func(owners []string) bool { return len(owners) < all })
	var rows [][]string
	for i, row := range u.rows {
		owners := ""
		if len(u.owners[i]) < all {
			owners = code(u.owners[i]...)
		} else if differ {
			owners = "all"
		}
		rows = append(rows, append(slices.Clone(row), owners))
	}
	return rows
}

// appendNew appends word unless the list already has it.
func appendNew(list []string, word string) []string {
	if slices.Contains(list, word) {
		return list
	}
	return append(list, word)
}
