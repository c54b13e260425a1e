package device

import "github.com/faceplate-hmi/faceplate/lcd"

// Firmware is the part of a panel that differs between families. [Model.Boot] creates it, and
// it lasts until the next reset or loss of power. It may also implement any of the other
// interfaces in this package whose names end in Handler, and [KeyBuffer].
type Firmware interface {
	// Receive executes one step from the start of p, which is not empty, and returns how many
	// bytes it consumed. It is called again with the rest, so it may return 0 if the step
	// changed its state.
	Receive(p []byte) int
	// Snapshot returns what the panel shows. The device adds the model and the buzzer.
	Snapshot() Snapshot
}

// KeyHandler is firmware with a keypad.
type KeyHandler interface {
	// Key is called with the [Key.Name] each time that a key goes down or up. For a key that
	// was held at power-on, it is called only for the release.
	Key(name string, down bool)
}

// KeyBuffer is firmware whose keys may have to wait for the host.
type KeyBuffer interface {
	// FilterKeys calls keep for each unsent stroke, the oldest first, and drops those for
	// which it returns false.
	FilterKeys(keep func(Stroke) bool)
	// WhyKeysWait returns a clause that completes "the key waits, since".
	WhyKeysWait() string
}

// ReleaseHandler is firmware that sends something when a key comes up.
type ReleaseHandler interface {
	// SendReleases implements [Device.SendReleases]. It also releases the keys that are still
	// down.
	SendReleases()
	// RequeueRelease implements [Device.RequeueRelease].
	RequeueRelease(s Stroke, data []byte) bool
}

// ScreenHandler is firmware that supports [Device.Incomplete] and [Device.Resume].
type ScreenHandler interface {
	// HostScreen ends any power-on screen, and returns the one that the host draws on.
	HostScreen() *lcd.Screen
}

// ResumeHandler is firmware with state that depends on its screen.
type ResumeHandler interface {
	// Resumed is called when [Device.Resume] has replaced the screen's contents.
	Resumed()
}

// LegendHandler is firmware whose keys can be reprogrammed.
type LegendHandler interface {
	// Relabel sets the key's legends and codes to what it sends now.
	Relabel(*Key)
}

// FrameHandler is firmware that collects input until the host ends it, as in a packet or the
// definition of a macro. The device warns if the host fails to end it.
type FrameHandler interface {
	// UnfinishedFrame reports whether a frame is open. If so, it also returns the offset at
	// which the frame began, and a clause such as "the packet waits for CR".
	UnfinishedFrame() (offset int64, description string, open bool)
}

// MarkHandler is firmware that treats a marked byte (see [wire.Chunk]) specially. Other
// firmware receives it as a plain byte.
type MarkHandler interface {
	ReceiveMarked(b byte)
}

// AuxHandler is firmware that listens to its second port.
type AuxHandler interface {
	ReceiveAux(p []byte)
}

// CTSHandler is firmware that watches its CTS input.
type CTSHandler interface {
	// CTSChanged is called when [Board.CTS] has a new value.
	CTSChanged()
}

// FlowHandler is firmware that throttles the host, under timing=real.
type FlowHandler interface {
	// BufferChanged is called with the number of bytes in the receive buffer.
	BufferChanged(used int)
}
