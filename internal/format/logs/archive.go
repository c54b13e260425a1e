package logs

import "bytes"

// detectArchive refuses a compressed file, whose bytes would pass for noise from a wrong baud rate.
func detectArchive(s *sample) *Layout {
	const zipStart, gzipStart = "PK\x03\x04", "\x1F\x8B\x08"
	switch {
	case bytes.HasPrefix(s.raw, []byte(zipStart)):
		return refusal("a ZIP archive", "this is compressed: unpack it or, if it is a logic analyser's own "+
			"file, export it as VCD or CSV")
	case bytes.HasPrefix(s.raw, []byte(gzipStart)):
		return refusal("a gzip file", "this is compressed: unpack it with gunzip")
	}
	return nil
}
