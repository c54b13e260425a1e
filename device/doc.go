// Package device emulates a serial panel as a pure state machine.
//
// A [Model] describes a panel. [Model.Configure] checks its settings, and [New] builds a
// [Device] from them. A Device has no goroutine, lock or clock of its own. The caller passes
// it bytes, keys, power and the time, and gets its output through the callbacks of a [Wiring]
// and in a [Snapshot]. The same input gives the same output however it is cut into calls.
//
// Each family of panels is a subpackage that supplies the [Firmware]. Firmware runs on a
// [Board], which has the timers, EEPROM, buzzer and serial port that all families share, and
// reads the host's bytes with an [Interpreter] of its table from package wire. Package catalog
// lists the models.
package device
