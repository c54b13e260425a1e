package qdata

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	wordToken     tokenKind = iota // a keyword or a number
	nameToken                      // an identifier, with its brackets
	textToken                      // with its quotes
	unclosedToken                  // a quote or bracket that its line does not close
	ctrlZToken                     // the Ctrl-Z that ends a file, if more than padding follows it
)

// DOS reads a text file up to its first Ctrl-Z. XMODEM and old editors fill the
// last block with more of them, with zeros or with whatever was in memory.
const (
	ctrlZ   = '\x1a'
	padding = "\x1a\x00 \t\n"
)

type token struct {
	kind         tokenKind
	text         string
	line, column int // from 1
}

var closers = map[rune]string{'[': "]", '<': ">", '\'': "'", '"': `"`}

// scan returns the tokens of a text. Commas count as blanks, since the manual's
// own example leaves one out (QTERM-II 3.4.2).
func scan(text string) iter.Seq[token] {
	return func(yield func(token) bool) {
		number, lineEnd := 0, -1
		for line := range strings.SplitSeq(text, "\n") {
			number++
			lineEnd += len(line) + 1
			for column := 1; line != "" && line[0] != ';'; {
				r, size := utf8.DecodeRuneInString(line)
				if r == ctrlZ {
					if strings.Trim(text[lineEnd-len(line):], padding) != "" {
						yield(token{ctrlZToken, line[:size], number, column})
					}
					return
				}
				if !separates(r) {
					var kind tokenKind
					kind, size = measure(line, r, size)
					if !yield(token{kind, line[:size], number, column}) {
						return
					}
				}
				column += utf8.RuneCountInString(line[:size])
				line = line[size:]
			}
		}
	}
}

func separates(r rune) bool { return r == ',' || unicode.IsSpace(r) }

// measure returns the kind and the length of the token that begins with first.
func measure(line string, first rune, size int) (tokenKind, int) {
	rest := line[size:]
	switch first {
	case '\'', '"':
		if end := strings.Index(rest, closers[first]); end >= 0 {
			return textToken, size + end + 1
		}
		return unclosedToken, size
	case '[', '<':
		if end := strings.IndexAny(rest, "[]<>;"); end >= 0 && rest[end:end+1] == closers[first] {
			return nameToken, size + end + 1
		}
		return unclosedToken, size
	}
	end := strings.IndexFunc(rest, func(r rune) bool {
		return separates(r) || r == ctrlZ || strings.ContainsRune(`;[<'"\`, r)
	})
	if end < 0 {
		end = len(rest)
	}
	return wordToken, size + end
}
