//go:build linux

package main

import (
	"bytes"
	"context"
	"fmt"
	"time"

	"github.com/coder/websocket"
)

const viewerSamples = 200

// viewerDelay times a byte from the line to a viewer's WebSocket.
func viewerDelay(w workspace) error {
	p, err := startServer(w, tcpLine, 1)
	if err != nil {
		return err
	}
	defer p.close()
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	viewer, _, err := websocket.Dial(ctx, p.api+"/p0/events", nil) //nolint:bodyclose // Dial does
	if err != nil {
		return err
	}
	defer viewer.CloseNow() //nolint:errcheck // the server stops next

	heading("From the line to a WebSocket", "Median", "99th percentile")
	update := 0
	for _, c := range []struct {
		name  string
		pause time.Duration
	}{{"After a pause of 50 ms", 50 * time.Millisecond}, {"Straight after the last frame", 0}} {
		var times []time.Duration
		for range viewerSamples {
			time.Sleep(c.pause)
			update++
			start := time.Now()
			_, err := fmt.Fprintf(p.hosts[0], "\x1bH%s", rowOf(update))
			for message := []byte(nil); err == nil && !bytes.Contains(message, []byte(rowOf(update))); {
				_, message, err = viewer.Read(ctx)
			}
			if err != nil {
				return err
			}
			times = append(times, time.Since(start))
		}
		fmt.Printf("| %s | %.2f ms | %.2f ms |\n",
			c.name, microseconds(median(times))/1000, microseconds(percentile(times, 99))/1000)
	}
	return nil
}
