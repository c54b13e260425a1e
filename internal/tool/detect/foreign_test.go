package detect_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"testing"
)

// streams makes traffic of one kind.
type streams func(*testing.T, *rand.Rand) []stream

func generated(truth string, part func(*rand.Rand) string) streams {
	return func(_ *testing.T, r *rand.Rand) []stream {
		return []stream{repeat(truth, func() string { return part(r) })}
	}
}

func randomBytes(r *rand.Rand, n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(r.Uint32())
	}
	return data
}

// modbusFrame is a request to read registers or its answer, without a checksum.
func modbusFrame(r *rand.Rand) []byte {
	unit, registers := byte(1+r.IntN(30)), 1+r.IntN(6)
	return pick(r,
		[]byte{unit, 3, 0, byte(r.IntN(200)), 0, byte(registers)},
		append([]byte{unit, 3, byte(2 * registers)}, randomBytes(r, 2*registers)...))
}

func modbusRTU(r *rand.Rand) string {
	frame, crc := modbusFrame(r), uint16(0xFFFF)
	for i := range 8 * len(frame) {
		carry := (crc^uint16(frame[i/8]>>(i%8)))&1 != 0
		crc >>= 1
		if carry {
			crc ^= 0xA001
		}
	}
	return string(append(frame, byte(crc), byte(crc>>8)))
}

func modbusASCII(r *rand.Rand) string {
	frame, lrc := modbusFrame(r), byte(0)
	for _, b := range frame {
		lrc -= b
	}
	return fmt.Sprintf(":%X%02X\r\n", frame, lrc)
}

func nmea(r *rand.Rand) string {
	body := fmt.Sprintf("GPGLL,49%05.2f,N,123%05.2f,W,%06d,A", 60*r.Float64(), 60*r.Float64(), r.IntN(235959))
	var check byte
	for _, b := range []byte(body) {
		check ^= b
	}
	return fmt.Sprintf("$%s*%02X\r\n", body, check)
}

func ansi(r *rand.Rand) string {
	start := pick(r, "\x1b[H\x1b[2J", "\x1b[1m", "\x1b[0m", fmt.Sprintf("\x1b[%d;1H", 1+r.IntN(24)))
	return start + row(r) + pick(r, "\x1b[K", "\r\n")
}

func receipt(r *rand.Rand) string {
	text := "\x1b@\x1bt\x00\x1ba\x01\x1b!\x30SHOP\n\x1b!\x00\x1ba\x00"
	for range 1 + r.IntN(5) {
		text += row(r) + "\n"
	}
	return text + "\x1bE\x01" + row(r) + "\x1bE\x00\n\x1bd\x03\x1dV\x00"
}

// framed is an instrument's polling, with control codes that panels have too.
func framed(r *rand.Rand) string {
	return pick(r, "\x02"+row(r)+"\x03"+string(randomBytes(r, 1)), "\x06", fmt.Sprintf("\x04%04dPV\x05", r.IntN(100)))
}

// uart returns what an 8n1 receiver reads when its rate is ratio times the sender's.
func uart(r *rand.Rand, data []byte, ratio float64) (read []byte) {
	var levels []byte
	for _, b := range data {
		frame := uint(b)<<1 | 0xFE00 // the start bit, the stop bit and an idle line
		for i := range pick(r, 10, 10, 10, 10, 10, 10, 10, 16) {
			levels = append(levels, byte(frame>>i&1))
		}
	}
	for edge := 1; float64(edge)+10/ratio < float64(len(levels)); edge++ {
		if levels[edge-1] == 1 && levels[edge] == 0 {
			var b byte
			for i := range 8 {
				b |= levels[edge+int((float64(i)+1.5)/ratio)] << i
			}
			read = append(read, b)
			edge += int(9.5 / ratio)
		}
	}
	return read
}

func wrongRates(t *testing.T, r *rand.Rand) (all []stream) {
	for _, s := range screenStreams(t, r) {
		for _, ratio := range []float64{0.25, 0.5, 2, 4} {
			all = append(all, stream{"noise", uart(r, s.data, ratio)})
		}
	}
	return all
}

func withParity(data []byte, odd int) []byte {
	out := make([]byte, len(data))
	for i, b := range data {
		out[i] = b | byte((bits.OnesCount8(b)+odd)%2)<<7
	}
	return out
}

func wrongFormats(t *testing.T, r *rand.Rand) (all []stream) {
	for _, s := range screenStreams(t, r) {
		all = append(all, stream{"parity", withParity(s.data, r.IntN(2))})
	}
	return all
}
