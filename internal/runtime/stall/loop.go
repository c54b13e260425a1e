package stall

import "time"

// LoopTick is how often the owner of a [ForLoop] detector must call it.
const LoopTick = shortest / 2

// ForLoop returns a detector for an event loop, which calls [Detector.Arrival]
// every [LoopTick]. It also notices when that loop alone was blocked.
func ForLoop() *Detector { return &Detector{lastTick: time.Now()} }
