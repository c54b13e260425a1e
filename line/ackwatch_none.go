//go:build !linux && !darwin && !windows

package line

func limitRetransmission(uintptr, int) {}
