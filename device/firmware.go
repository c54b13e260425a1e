package device

import "github.com/faceplate-hmi/faceplate/lcd"

// Firmware is what differs between families. It is started by [Model.Boot] and
// lives until the power goes.
type Firmware interface {
	// Receive executes one step from the start of p, which is not empty, and
	// returns how many bytes it took. It is called again with the rest, so it may
	// take none if that step changed its state.
	Receive(p []byte) int
	Snapshot() Snapshot
}

// KeyHandler is firmware with a keypad.
type KeyHandler interface {
	// Key gets each change of a key, by its [Key.Name]. A key that was held at
	// power-on only comes up.
	Key(name string, down bool)
}

// KeyBuffer is firmware whose keys may have to wait for the host.
type KeyBuffer interface {
	// FilterKeys offers keep each stroke that has not been sent, the oldest
	// first, and drops those that it refuses.
	FilterKeys(keep func(Stroke) bool)
	// WhyKeysWait completes "the key waits, since".
	WhyKeysWait() string
}

// ReleaseHandler is firmware that sends something when a key comes up.
type ReleaseHandler interface {
	// SendReleases is [Device.SendReleases], which includes the keys that are still down.
	SendReleases()
	// RequeueRelease is [Device.RequeueRelease].
	RequeueRelease(s Stroke, data []byte) bool
}

// ScreenHandler is firmware whose screen can be checked for completeness, and resumed.
type ScreenHandler interface {
	// HostScreen ends any power-on screen, and returns the one that the host draws on.
	HostScreen() *lcd.Screen
}

// ResumeHandler is firmware with state that depends on its screen.
type ResumeHandler interface {
	// Resumed is called when [Device.Resume] has replaced the screen's contents.
	Resumed()
}

// LegendHandler is firmware whose keys can be made to send something else.
type LegendHandler interface {
	// Relabel sets the key's legends and codes to what it sends now.
	Relabel(*Key)
}

// FrameHandler is firmware whose commands come in frames that only the host can end.
type FrameHandler interface {
	// UnfinishedFrame returns the [Board.Offset] at which the open frame began, if
	// there is one, and a clause such as "the packet waits for CR".
	UnfinishedFrame() (offset int64, waiting string, open bool)
}

// MarkHandler is firmware that tells a marked byte (see [wire.Chunk]) from a
// plain one. Other firmware gets it as a plain byte.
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
	// BufferChanged gets the number of bytes in the receive buffer.
	BufferChanged(used int)
}
