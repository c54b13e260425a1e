package console

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// NewLog returns a logger that writes lines for a person to read.
func NewLog(w io.Writer) *slog.Logger { return slog.New(plainHandler{w: w}) }

type plainHandler struct {
	w     io.Writer
	attrs []slog.Attr
}

func (h plainHandler) Enabled(_ context.Context, level slog.Level) bool {
	return level >= slog.LevelInfo
}

func (h plainHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return plainHandler{w: h.w, attrs: slices.Concat(h.attrs, attrs)}
}

func (h plainHandler) WithGroup(string) slog.Handler { return h }

func (h plainHandler) Handle(_ context.Context, r slog.Record) error {
	var text strings.Builder
	// A logger's own attributes name its panel or line, so they come first.
	for _, a := range h.attrs {
		fmt.Fprintf(&text, "%v: ", a.Value)
	}
	switch {
	case r.Level >= slog.LevelError:
		text.WriteString("error: ")
	case r.Level >= slog.LevelWarn:
		text.WriteString("warning: ")
	}
	text.WriteString(r.Message)
	r.Attrs(func(a slog.Attr) bool {
		fmt.Fprintf(&text, " %v", a)
		return true
	})
	_, err := fmt.Fprintln(h.w, r.Time.Format(time.TimeOnly), Printable(text.String()))
	return err
}

// Printable writes the control characters of text as escapes, so that text from a host
// or a file cannot control the terminal or forge a log line.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
