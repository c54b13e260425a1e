package messages

import (
	"slices"
	"strings"
	"unicode"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// These are the words that users put above the two columns, and above a whole list. A heading that
// is not listed is still skipped, with a note.
const (
	numberWords = `number|num|no|nr|n|i|id|idx|index|slot|pos|position|code|msg|message|` +
		`nummer|numero|número|numéro|numer|nº|indice|índice|číslo|номер`
	textWords = `text|tekst|texte|texto|testo|msg|message|meldung|meldetext|meldungstext|nachricht|messaggio|mensaje|` +
		`mensagem|melding|bericht|komunikat|zpráva|текст|сообщение|description|beschreibung|descrizione|` +
		`label|name|content|inhalt`
	listWords = `messages|texts|texte|textes|textos|testi|meldungen|meldetexte|nachrichten|messaggi|mensajes|` +
		`mensagens|meldingen|berichten|komunikaty|(message|text) ?(list|table)|meldungsliste|textliste`
	// titleStarts are the first words that make "QTP messages" a title, while "No messages" is a
	// text.
	titleStarts = `qtp|panel|display|stored|list of|liste des|elenco|lista de`
)

var (
	numberName = lazy.Regexp(`(?i)^((` + textWords + `)[ _-]?)?(` + numberWords + `)?$`)
	textName   = lazy.Regexp(`(?i)^((` + textWords + `|display|lcd)[ _-]?)?(` + textWords + `)$`)
	listName   = lazy.Regexp(`(?i)^(` + listWords + `)( (for|of|für|per|pour|para) .*)?$|` +
		`^(` + titleStarts + `)\b.*\b(` + listWords + `)$`)
	// kindOfList matches "Alarm messages" and "Störmeldungen", and countOfList spares "No messages".
	kindOfList  = lazy.Regexp(`(?i)(` + listWords + `|\blist|liste)$`)
	countOfList = lazy.Regexp(`(?i)^(no|new|more|\d+|keine|neue|pas|aucun\w*|nessun\w*|sin|geen)\b`)
	// pluralLabel matches "Alarms:", but not a prompt such as "Enter code:" or "Address:".
	pluralLabel = lazy.Regexp(`(?i)^(alarms|errors|faults|warnings|alarme|fehler|störungen):$`)
	underline   = lazy.Regexp(`^\s*(-{3,}|={3,}|_{3,})\s*$`)
	// tightColumns matches a separator with no blank after it, which suggests columns and not a
	// sentence.
	tightColumns = lazy.Regexp(`\pL[."°]*[,;]"?\pL`)
)

// columnsOf returns a line's columns, without the blanks and quotes around them.
func columnsOf(line string) (columns []string) {
	for _, column := range strings.FieldsFunc(line, isSeparator) {
		columns = append(columns, strings.Trim(column, blanks+`"`))
	}
	return columns
}

func isSeparator(r rune) bool { return strings.ContainsRune(separators, r) }

// nameOf returns a column without the punctuation around it.
func nameOf(column string) string {
	return strings.TrimFunc(column, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// isHeader reports whether a line is a header such as "Nr.;Text". The first name may be empty.
func isHeader(line string) bool {
	columns := slices.DeleteFunc(columnsOf(line), func(column string) bool { return column == "" })
	if len(columns) == 1 && isSeparator(rune(line[0])) {
		return textName().MatchString(nameOf(columns[0]))
	}
	return len(columns) > 1 && numberName().MatchString(nameOf(columns[0])) &&
		textName().MatchString(nameOf(columns[1]))
}

// isTitle reports whether a line is a title such as "Messages", or the name of a single column.
func isTitle(line string) bool {
	return textName().MatchString(nameOf(line)) || listName().MatchString(nameOf(line))
}

// mayBeHeading reports whether the first line of a list without numbers may be no message.
func mayBeHeading(line string) bool {
	name := nameOf(line)
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	isColumnNames := len(words) == 2 && numberName().MatchString(words[0]) && textName().MatchString(words[1])
	return isTitle(line) || pluralLabel().MatchString(strings.TrimSpace(line)) ||
		(isColumnNames || kindOfList().MatchString(name)) && !countOfList().MatchString(name)
}
