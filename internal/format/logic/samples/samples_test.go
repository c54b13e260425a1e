package samples_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/faceplate-hmi/faceplate/internal/format/logic/samples"
)

// read returns all changes of a file, as in "0:TX=1 5:TX=0 end 9", with times in microseconds.
func read(data []byte) (string, error) {
	file, err := samples.Open(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
	if err != nil {
		return "", err
	}
	all := make([]int, len(file.Channels()))
	for i := range all {
		all[i] = i
	}
	var out strings.Builder
	for r := file.Read(all); ; {
		c, err := r.Next()
		if errors.Is(err, io.EOF) {
			return fmt.Sprintf("%send %.6g", &out, c.At*1e6), nil
		}
		if err != nil {
			return out.String(), err
		}
		fmt.Fprintf(&out, "%.6g:%s=%d ", c.At*1e6, file.Channels()[c.Channel].Name, map[bool]int{true: 1}[c.High])
	}
}

// archive makes a ZIP file from names and contents.
func archive(members ...string) []byte { return archiveWith(func(*zip.Writer) {}, members...) }

func archiveWith(more func(*zip.Writer), members ...string) []byte {
	var file bytes.Buffer
	z := zip.NewWriter(&file)
	for i := 0; i < len(members); i += 2 {
		w, _ := z.Create(members[i])
		_, _ = io.WriteString(w, members[i+1])
	}
	more(z)
	_ = z.Close()
	return file.Bytes()
}

// claiming returns a session whose chunks each hold 1 MiB, but declare another size.
func claiming(sizes ...uint64) []byte {
	var packed bytes.Buffer
	deflater, _ := flate.NewWriter(&packed, flate.BestSpeed)
	_, _ = deflater.Write(make([]byte, 1<<20))
	_ = deflater.Close()
	return archiveWith(func(z *zip.Writer) {
		for i, size := range sizes {
			w, _ := z.CreateRaw(&zip.FileHeader{
				Name: fmt.Sprint("logic-1-", i+1), Method: zip.Deflate,
				CompressedSize64: uint64(packed.Len()), UncompressedSize64: size,
			})
			_, _ = w.Write(packed.Bytes())
		}
	}, "version", "2", "metadata", metadata)
}

const metadata = "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes=8\n" +
	"samplerate=1 MHz\nprobe1=TX\nprobe3=RX\nunitsize=1\n"

const header = "$timescale 1 us $end\n$var wire 1 ! TX $end\n$enddefinitions $end\n"

const fromSigrok = `META samplerate: 1000000
$date Thu Dec 24 $end
$comment
  Acquisition with 2/8 channels at 1 MHz
$end
$timescale 1 us $end
$scope module libsigrok $end
$var wire 1 # host out $end
$var wire 1 $ RX $end
$upscope $end
$enddefinitions $end
#0 1# 0$
#5 0# 1$
#9
`

const fromSimulator = `$version Icarus Verilog $end
$timescale
	100ps
$end
$scope module bench $end
$var wire 1 ! tx $end
$var real 64 % volts $end
$var integer 32 & i [31:0] $end
$var reg 2 (( state [2:1] $end
$scope module uart $end
$var wire 1 ! out $end
$var reg 1 b tx $end
$upscope $end
$upscope $end
$enddefinitions $end
#10000
$dumpvars x! bx (( r0.5 % b101 & Ub $end
#20000
1! b1 (( b0 b
$comment #1 0! $end
#30000
x! b10 (( Hb
#40000
1! Lb
#50000
0! $dumpoff x! $end
#60000
z!
`

func TestFiles(t *testing.T) {
	const fromSigrokChanges = "0:host out=1 0:RX=0 5:host out=0 5:RX=1 end 9"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes([]byte(fromSigrok))
	for name, c := range map[string]struct {
		file []byte
		want string
	}{
		"version 1": {
			archive("version", "1", "logic-1", "\x01\x03\x00\x00\x01", "metadata", "[device 1]\r\n"+
				"capturefile = logic-1\r\nunitsize = 1\r\n"+
				"total probes = 32\r\nsamplerate = 2.5 kHz\r\nprobe1 = RX\r\n"),
			"0:RX=1 800:RX=0 1600:RX=1 end 2000",
		},
		"version 2": {
			archive("version", "2", "metadata", metadata, "logic-1-2", "\x04", "logic-1-1", "\x01\x01"),
			"0:TX=1 0:RX=0 2:TX=0 2:RX=1 end 3",
		},
		"same names": {
			archive("version", "2", "metadata", metadata+"probe1=\x1b[m\nprobe3=\x1b[m\n", "logic-1-1", "\x01"),
			"0:?[m=1 0:?[m#1=0 end 1",
		},
		"sigrok's VCD": {[]byte(fromSigrok), fromSigrokChanges},
		"CRLF":         {[]byte("\uFEFF" + strings.ReplaceAll(fromSigrok, "\n", "\r\n")), fromSigrokChanges},
		"UTF-16":       {utf16, fromSigrokChanges},
		"simulator": {
			[]byte(fromSimulator),
			"1:bench.tx=1 1:state[1]=1 1:state[2]=0 1:bench.uart.tx=0 2:state[1]=0 2:state[2]=1 2:bench.uart.tx=1 " +
				"3:bench.uart.tx=0 4:bench.tx=0 5:bench.tx=1 end 5",
		},
	} {
		got, err := read(c.file)
		if got != c.want || err != nil || samples.Detect(c.file) == "" {
			t.Errorf("%s (%q): got %q, %v\nwant %q", name, samples.Detect(c.file), got, err, c.want)
		}
	}
}

func TestDetectLeavesOtherFiles(t *testing.T) {
	for _, file := range []string{"", "PK\x03\x04", string(archive("a.txt", "")), "$GPGGA,1\r\n", "$date is due\n"} {
		if got := samples.Detect([]byte(file)); got != "" {
			t.Errorf("%q is taken for %s", file, got)
		}
	}
}

// TestAnySampleSizeAndSplit also cuts chunks within a sample, and toggles a channel that is off.
func TestAnySampleSizeAndSplit(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for size := 1; size <= 8; size++ {
		var data []byte
		var want string
		for level, at := 0, 0; at < 90_000; level ^= 1 {
			want += fmt.Sprintf("%d:TX=%d ", at, level)
			for range 1 + r.IntN(1<<r.IntN(10)) {
				sample := make([]byte, size)
				sample[0] = byte(r.IntN(2))
				sample[size-1] |= byte(level << 7)
				data, at = append(data, sample...), at+1
			}
		}
		want += fmt.Sprint("end ", len(data)/size)
		members := []string{"version", "2", "metadata", fmt.Sprintf(
			"[device 1]\ncapturefile=logic-1\nsamplerate=1000000\nunitsize=%d\nprobe%d=TX", size, 8*size)}
		for i := 1; len(data) > 0; i++ {
			n := min(len(data), r.IntN(1<<r.IntN(18)))
			members, data = append(members, fmt.Sprint("logic-1-", i), string(data[:n])), data[n:]
		}
		got, err := read(archive(members...))
		if got != want || err != nil {
			t.Errorf("%d bytes a sample: got %.80q, %v; want %.80q", size, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	session := func(extra string) []byte {
		return archive("version", "2", "metadata", metadata+extra, "logic-1-1", "abc")
	}
	for want, file := range map[string][]byte{
		"limit of 16 GiB":                 claiming(9<<30, 9<<30),
		"unpacks to more than the limit":  claiming(1<<20, 1<<64-1),
		"more than its header says":       claiming(100),
		`"logic-1-1" is damaged`:          claiming(2 << 20),
		"limit of 64 KiB":                 session(strings.Repeat("\n", 64<<10)),
		"damaged or cut short":            session("")[:200],
		`samplerate is "fast"`:            session("samplerate=fast"),
		`unitsize is "0"`:                 session("unitsize=0"),
		"end within a sample":             session("unitsize=2"),
		"no logic channels":               session("capturefile="),
		`version "3"`:                     archive("version", "3"),
		`no member "version"`:             archive("a.txt", ""),
		`two members named "version"`:     archive("version", "2", "version", "2"),
		`no member "logic-1-1"`:           archive("version", "2", "metadata", metadata, "logic-1-3", ""),
		"no $timescale":                   []byte("$var wire 1 ! TX $end $enddefinitions $end"),
		`line 1: "1min" is no timescale`:  []byte("$timescale 1 min $end"),
		"ends before $enddefinitions":     []byte("$timescale 1 s $end"),
		"limit of 100000 wires":           []byte(strings.Repeat("$var wire 64 ! a $end\n", 2000)),
		"line 5: the time runs backward":  []byte(header + "#5 1!\n#4 0!\n"),
		`line 4: "#x" is no time`:         []byte(header + "#x 1!\n"),
		`line 4: "2!" is neither`:         []byte(header + "2! #4\n"),
		`line 4: "2" is no binary value`:  []byte(header + "b2 ! #4\n"),
		"limit of 100 years":              []byte(header + "#0 #9000000000000000 1!\n"),
		"longer than the limit of 1 MiB":  []byte(header + strings.Repeat("1", 2<<20)),
		"so it may have been cut short":   []byte(header + "#100 1!\n#2"),
		"neither a sigrok session (.sr) ": nil,
	} {
		_, err := read(file)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func FuzzFile(f *testing.F) {
	f.Add([]byte(fromSigrok))
	f.Add([]byte(fromSimulator))
	f.Add(archive("version", "2", "metadata", metadata, "logic-1-1", "abc"))
	f.Fuzz(func(t *testing.T, file []byte) { checkPrintable(t, file) })
}

func FuzzSession(f *testing.F) {
	f.Add(metadata, "abc")
	f.Fuzz(func(t *testing.T, metadata, data string) {
		checkPrintable(t, archive("version", "2", "metadata", metadata, "logic-1-1", data))
	})
}

// checkPrintable checks that no control character of a file reaches a name or an error.
func checkPrintable(t *testing.T, file []byte) {
	got, err := read(file)
	if text := fmt.Sprint(got, err); strings.ContainsFunc(text, func(r rune) bool { return r < ' ' }) {
		t.Errorf("got %q", text)
	}
}
