//go:build linux

package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/wire"
)

// capture describes a logic analyser's file, in which one of eight channels carries screen updates.
type capture struct {
	length     time.Duration
	sampleRate int
	baud       int
	busy       int  // for what percentage of the time the host sends
	withPeer   bool // sigrok-cli would take minutes over the longest files
}

func (c capture) String() string {
	return fmt.Sprintf("%.0f s at %d MHz, %d baud, %d%% busy", c.length.Seconds(), c.sampleRate/1e6, c.baud, c.busy)
}

// record returns the file, and the bytes that it carries.
func (c capture) record() (file, data []byte) {
	const bitsPerByte, burstsPerSecond, leastUpdate = 10, 2, 24
	burstSize := c.baud / bitsPerByte / burstsPerSecond * c.busy / 100
	size := burstSize * burstsPerSecond * int(c.length/time.Second)
	_, data = stream(0, size/leastUpdate+1)
	data = data[:size]
	host := uart.Transmitter{Port: wire.Port{Baud: c.baud, Format: eightN1}}
	wave, at := new(uart.Wave), time.Millisecond
	for burst := range slices.Chunk(data, burstSize) {
		host.Send(wave, at, wire.Chunk{Data: burst})
		at += time.Second / burstsPerSecond
	}
	return uart.Session(c.sampleRate, wave), data
}

var eightN1, _ = wire.ParseFormat("8n1")

func logicCaptures(w workspace) error {
	heading("A `.sr` file", "`faceplate decode`", "`sigrok-cli`", "Times sigrok-cli")
	for _, c := range []capture{
		{length: time.Minute, sampleRate: 8e6, baud: 9600, busy: 20, withPeer: true},
		{length: 30 * time.Second, sampleRate: 1e6, baud: 115200, busy: 95, withPeer: true},
		{length: 5 * time.Minute, sampleRate: 1e6, baud: 115200, busy: 95},
		{length: 15 * time.Minute, sampleRate: 1e6, baud: 115200, busy: 95},
	} {
		if err := c.measure(w); err != nil {
			return fmt.Errorf("%s: %w", c, err)
		}
	}
	return nil
}

func (c capture) measure(w workspace) error {
	session, data := c.record()
	file, sessionErr := w.save("capture.sr", session)
	raw, rawErr := w.save("capture.bin", data)
	listing, _, err := newCommand("", w.faceplate, "decode", "vt100", raw).inspect()
	if err := errors.Join(sessionErr, rawErr, err); err != nil {
		return err
	}
	// Faceplate must find the line's settings, while sigrok-cli is given them.
	faceplate := newCommand("Faceplate", w.faceplate, "decode", "vt100", file, "--input", "auto")
	decoder := fmt.Sprintf("uart:rx=D0:baudrate=%d", c.baud)
	sigrok := newCommand("sigrok-cli", "sigrok-cli", "-i", file, "-P", decoder, "-B", "uart=rx")
	commands, wanted := []*command{faceplate}, map[*command][]byte{faceplate: listing, sigrok: data}
	if c.withPeer {
		commands = append(commands, sigrok)
	}
	if err := timeInTurns(slowRounds, commands...); err != nil {
		return err
	}
	results := map[*command]string{}
	for _, command := range commands {
		output, megabytes, err := command.inspect()
		if err != nil {
			return err
		}
		if !bytes.Equal(output, wanted[command]) {
			return fmt.Errorf("%s decoded other bytes than were sent", command.name)
		}
		results[command] = fmt.Sprintf("%.2f s, %d MB", command.seconds(), megabytes)
	}
	var ratio string
	if c.withPeer {
		ratio = fmt.Sprintf("%.0f", sigrok.seconds()/faceplate.seconds())
	}
	fmt.Printf("| %s | %s | %s | %s |\n", c, results[faceplate], cmp.Or(results[sigrok], "Not run"), ratio)
	return nil
}
