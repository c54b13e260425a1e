// Package hook has the types of the optional fields Tap and Detect of a device.Model.
//
// The tap and detect commands work from a model's emulation and command tables alone.
// Where that is not enough, a family supplies the rest in its own package, in the files
// tap.go and detect.go. The tools and the families both import this package, and
// neither imports the other.
package hook
