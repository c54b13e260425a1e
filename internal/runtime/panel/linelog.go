package panel

import (
	"fmt"
	"log/slog"

	"github.com/faceplate-hmi/faceplate/internal/runtime/throttle"
	"github.com/faceplate-hmi/faceplate/line"
)

// eventLimit is how many line events of each log level are logged in a minute.
const eventLimit = 20

// newLineLog returns a function that logs a line's events. Much POS software reconnects
// for each message, so events beyond a limit are only counted.
func newLineLog(log *slog.Logger, prefix string) func(line.Event) {
	connection := throttled("connects and disconnects", func(text string) { log.Info(prefix + text) })
	notice := throttled("warnings about the line", func(text string) { log.Warn(prefix + text) })
	return func(e line.Event) {
		if e.Kind == line.Notice {
			notice(e.Text)
		} else if e.Kind != line.Changed {
			connection(e.Text)
		}
	}
}

// throttled limits the calls to log. The summary lines name the events as what.
func throttled(what string, log func(text string)) func(text string) {
	t := &throttle.Timed{
		Counter:    throttle.Counter{Limit: eventLimit, Repeats: true},
		UntilQuiet: true,
		Summarise:  func(n int, last string) { log(fmt.Sprintf("%d more %s, the last: %s", n, what, last)) },
	}
	return func(text string) {
		t.Log(text, func() {
			log(text)
			if t.Full() {
				log("further " + what + " are counted, and summarised once a minute")
			}
		})
	}
}
