package compat

// This file lists all that differs from the release on purpose, with the reason. Each entry needs its
// row in docs/reference/upgrading.md. A test fails for an entry that has stopped being a difference,
// so a new release empties both lists.

// correctedCases names the lines of the release's scripts that expect a wrong result.
var correctedCases = map[string]string{
	"device/apt/testdata/text.panel:9":      "the APT1000G has the Cyrillic ROM, where 5Ch is not the yen sign",
	"device/kube/testdata/strict.panel:48":  "under strict=on, US $ is always four bytes long",
	"device/qterm/testdata/timing.panel:47": "under timing=real, a reset loses the bytes that arrive during it",
}

// correctedFlags names what TestCommandsAndFlags finds only in the release.
var correctedFlags = map[string]string{
	`faceplate detect --input has the default "raw"`: "detect took a hex dump or a log for the host's own bytes",
}
