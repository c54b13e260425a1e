// Package device is a serial panel as a pure state machine.
//
// A [Model] describes a panel. [Model.Configure] checks its settings, and [New]
// builds a [Device] from them. A Device has no goroutine, lock or clock of its
// own: it is given bytes, keys, power and the time, and it answers through its
// [Wiring] and in a [Snapshot]. The same input gives the same output however it
// is cut into calls.
//
// A family of panels supplies the [Firmware], which runs on a [Board]: the
// timers, EEPROM, buzzer and serial port that all families share.
package device
