package logs

import (
	"maps"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

type sides = map[string]string

const (
	saleaeTop = "Time [s],Value,Parity Error,Framing Error\n"
	tableTop  = "name,type,start_time,duration,\"data\",\"error\"\n"
	puttyTop  = "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2025.03.04 09:15:00 =~=~=~=~=~=~=~=~=~=~=~=\r\n"
	dockTop   = "Docklight Log File (ASCII) - Started 04.03.2025 09:15:00.250 \n\n"
	dockAt    = "04.03.2025 09:15:00.250 "
)

func TestForms(t *testing.T) {
	for _, c := range []struct {
		text    string
		want    sides
		warning string
	}{
		{"TX: 0x1B, 0x40\nrx: 0x06\n0x07", sides{"TX": "\x1b@", "RX": "\x06\x07"}, ""},
		{"TX: 27 69 117\nRX: 6", sides{"TX": "\x1bEu", "RX": "\x06"}, ""},
		{"TX 31 32 33\nRX 34 35", sides{"TX": "123", "RX": "45"}, "may be decimal"},
		{"-> 1b40\n<- 06", sides{"->": "\x1b@", "<-": "\x06"}, ""},
		{"12:30:45 <1B><40>", sides{"": "\x1b@"}, ""},
		{"09:15:01.204 -> 1B 45 D", sides{"->": "\x1bE\r"}, ""},
		{"1b:40:41:42:43:44\n20:20:20", sides{"": "\x1b@ABCD   "}, ""},
		{"1\t1B 45\n2\t50\n3\t0D", sides{"": "\x1bEP\r"}, "taken for an index"},
		{"01 1B 42\n02 1B 42\n03 1B 42", sides{"": "\x01\x1bB\x02\x1bB\x03\x1bB"}, ""},
		{"#27'it''s'#13#$0A", sides{"": "\x1bit's\r\n"}, ""},
		{`Chr$(27) & "E" & Chr(&HD)`, sides{"": "\x1bE\r"}, ""},
		{"data = bytes([27, 69])", sides{"": "\x1bE"}, ""},
		{"[27,\n 69]", sides{"": "\x1bE"}, ""},
		{`port.write(b"it's\\\x00") # note` + "\nbytearray(b'\\t')", sides{"": "it's\\\x00\t"}, ""},
		{"TX b'\\x1bX'\nRX b'AH'", sides{"TX": "\x1bX", "RX": "AH"}, ""},
		{puttyTop + "A\r\nB" + puttyTop + "\xff\x1a", sides{"": "A\r\nB\xff\x1a"}, ""},
		{"[10:00:00.000] A\n\r[10:00:01.000] [10:00:02.000] B\r\n", sides{"": "A\n\r[10:00:02.000] B\r\n"}, ""},
		{saleaeTop + "0,,,,\n1,\",,\n2,\\,,\n3,\\0,,\n4,COMMA,,\n5,',,\n6,\\n,,", sides{"": ",\"\\\x00,'\n"}, ""},
		{strings.ReplaceAll(saleaeTop, ",", ";") + "-0,5;0x41;;\n1,5E-03;0x42;;", sides{"": "AB"}, ""},
		{saleaeTop + "0, 0x41, , ", sides{"": "A"}, ""},
		{saleaeTop + "0,0b  0100  0001,,", sides{"": "A"}, ""},
		{saleaeTop + "0,1,,\n1,2,,", sides{"": "12"}, "may be a Saleae Logic export in decimal"},
		{tableTop + "\"a,b\",\"data\",0,1,0x41,\n\"a,b\",\"data\",1,1,0x00,\"framing\"", sides{"a,b": "A"}, "framing"},
		{"uart-1: 00\nuart-1: Frame error\nuart-1: 1B\nuart-2: 06",
			sides{"uart-1": "\x1b", "uart-2": "\x06"}, "framing"},
		{dockTop + dockAt + "[TX] - A [OK]\n" + dockAt + "[RX] - <B><CR><LF>\n [Ready]\n\n",
			sides{"TX": "A [OK]", "RX": "<B>\r\n"}, "Docklight's comment"},
		{dockAt + "[TX] - 027 069 \n", sides{"TX": "\x1bE"}, ""},
		{"0  0.00000000  my app.exe  IRP_MJ_READ  Serial0  Length 9\n1  0.00000000  a.exe  IRP_MJ_WRITE  Serial0  " +
			"Length 1: 41 \n1  0.00001000  SUCCESS  \n0  0.10000000  TIMEOUT  Length 1: 42 \n" +
			"2  0.00000000  a.exe  IRP_MJ_WRITE  Serial1  Length 1: 43 \n",
			sides{"write": "A", "read": "B", "Serial1 write": "C"}, ""},
		{"Offset(d) 00 01 02 03 04 05 06 07\n\n00000000  31 32 20 33 34 20 35 36  12 34 56\n00000008  41   A",
			sides{"": "12 34 56A"}, ""},
		{"00000000  1b 45                .E\n    00000000  41 48              AH\n00000002  07       .\n",
			sides{"client": "\x1bE\a", "server": "AH"}, ""},
		{"char peer0_0[] = { /* Packet 4 */\n0x1b, 0x45 };\nchar peer1_0[] = { /* Packet 6 */\n0x41 };",
			sides{"peer0": "\x1bE", "peer1": "A"}, ""},
		{"write(4, \"a long line for the log file\\n\", 29) = 29\nwrite(3, \"\\33EAB\", 4) = 2\n" +
			"write(3, \"AB\", 2) = -1 EAGAIN (Resource temporarily unavailable)\nwrite(3, \"AB\", 2) = 2",
			sides{"write": "\x1bEAB"}, `"descriptor 4" is left out`},
		{"7 write(3, \"A\", 1) = 1\n8 read(3,  <unfinished ...>\n7 write(3, \"B\", 1 <unfinished ...>\n" +
			"8 <... read resumed>\"C\", 9) = 1\n7 <... write resumed>) = 1", sides{"write": "AB", "read": "C"}, ""},
		{" 033" + strings.Repeat("   A", 15) + "\n   *", sides{"": "\x1b" + strings.Repeat("A", 15) + "*"}, ""},
		{"000000.100 TX   0000  1B 58    .X\n000000.101 Q-RX in_waiting\n000000.200 RX   0000  41    A",
			sides{"TX": "\x1bX", "RX": "A"}, ""},
		{"12 34 56 78\r\n", sides{"": "12 34 56 78\r\n"}, "add --input hex"},
		{"DEAD BEEF", sides{"": "DEAD BEEF"}, "add --input hex"},
		{"120\r\n121\r\n119\r\n118\r\n120\r\n", sides{"": "120\r\n121\r\n119\r\n118\r\n120\r\n"}, "in decimal"},
	} {
		got := read(c.text)
		warned := strings.Contains(got.warnings, c.warning) && (c.warning != "" || got.warnings == "")
		if !maps.Equal(got.sides, c.want) || got.err != nil || !warned {
			t.Errorf("%q:\n got %v\nwant %q, warning %q", c.text, got, c.want, c.warning)
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	without := func(name, part string) string { return strings.Replace(load(t, name), part, "", 1) }
	frames := strings.Split(load(t, "tshark-x.txt"), "\n\n")
	for text, want := range map[string]string{
		without("socat-x.log", " 75"):           "in:3: the last block lacks 1",
		without("portmon-hex.log", "67 0D "):    "in:5: the log shows 15 of 17 bytes",
		without("hxd.txt", " 4B 1B"):            "in:5: the offset is 00000020",
		without("eltima-dump.txt", "d 70"):      "in:2: \"6 20",
		without("od.txt", "0000042\n"):          "in:3: the last offset",
		without("tshark-follow-hex.txt", " 4b"): "in:10: the offset is 0000001F",
		without("tshark-x.txt", frames[3]): "" +
			"17 bytes before the frame above are missing",
		without("tshark-x.txt", "0050  6e 67 0d"): "lacks its last 3 bytes",
		"Time [s],Channel 0\n0.0,1\n":             "the columns are not those of",
		"{27}{69}":                                "may be decimal or hex",
		"0000000   1   2\n0000002\n": "" +
			"may be a dump of od or hexdump in characters or in",
		saleaeTop:                                                            "without any bytes",
		saleaeTop + "0,0x41,,\n1,0x4G,,":                                     "in:3: \"0x4G\" is not a value",
		"uart-1: Start bit\nuart-1: Start bit":                               "in:2: two frames overlap",
		"\xd4\xc3\xb2\xa1\x02\x00\x04\x00\x00\x00\x00\x00":                   "follow,tcp,hex",
		strings.Repeat("1B 40 41 42\n", 30) + "1B 4G":                        "in:31:5: 'G'",
		"0000000" + strings.Repeat(" 0000", 8) + "\n*\n0000100\n":            "the offsets may be hex, octal",
		strings.Replace(load(t, "hexdump.txt"), "0000020", "*\nfffffff0", 1): "limit of 256 MiB",
	} {
		if got := read(text); got.err == nil || !strings.Contains(got.err.Error(), want) {
			t.Errorf("%.60q:\n got %v\nwant %q", text, got, want)
		}
	}
}

func TestASegmentSentTwiceCountsOnce(t *testing.T) {
	file := load(t, "tshark-x.txt")
	frame := strings.Split(file, "\n\n")[3] + "\n\n"
	got := read(strings.Replace(file, frame, frame+frame, 1))
	if got.sides["127.0.0.1:30646"] != load(t, "host.bin") || got.err != nil {
		t.Errorf("got %v", got)
	}
}

func TestMarkedBytes(t *testing.T) {
	for _, text := range []string{
		saleaeTop + "0,0x141,,\n1,0x042,,", saleaeTop + "0,0x41,Error,\n1,0x42,,",
		"uart-1: 41\nuart-1: Parity error\nuart-1: 42",
	} {
		if got := read(text); got.marked != "A" {
			t.Errorf("%q: %q is marked, in %v", text, got.marked, got)
		}
	}
}

func TestTimes(t *testing.T) {
	for _, c := range []struct {
		first, second string
		want          time.Duration
	}{
		{"23:59:59.5", "00:00:01", 1500 * ms},
		{"11:59:59 AM", "12:00:01 PM", 2 * time.Second},
		{"11:59:59 PM", "12:00:01 AM", 2 * time.Second},
		{"09:15:01,25", "09:15:01:500", 250 * ms},
		{"31.12.2024 23:59:59", "01.01.2025 00:00:00", time.Second},
		{"3/4/2025 11:59:59 PM", "3/5/2025 12:00:00 AM", time.Second},
		{"4/3/2025 23:59:59", "5/3/2025 00:00:00", time.Second},
		{"2/28/25 10:00:00", "3/2/25 10:00:00", 48 * time.Hour},
		{"2025-03-30T01:59:59+01:00", "2025-03-30T03:00:00+02:00", time.Second},
		{"2025-03-30T01:00:00Z", "2025-03-29T21:30:01-03:30", time.Second},
		{"1741079701.000001", "1741079702.500002", 1500001 * us},
		{"10:00:00", "09:00:00", 0},
	} {
		got := read("[" + c.first + "] 1B 40\n[" + c.second + "] 1B 40\n")
		if got.last != c.want || got.sides[""] != "\x1b@\x1b@" || (c.want == 0) != (got.warnings != "") {
			t.Errorf("from %s to %s: got %v; want %v", c.first, c.second, got, c.want)
		}
	}
}

func TestRawCapturesAreNoLogs(t *testing.T) {
	for _, text := range []string{
		"", "12 34", "12.50", "$12", "12:30:45", "12:30:45\r\n12:30:46\r\n", "CAFE", "#12",
		"Total 12.50\r\nCash 20.00\r\n",
		"> Start\r\n< Back", "12:30 Oil 61 C", "[OK]", "\x1b@1b 40 1f 24", "IN 12\r\nOUT 10", "b'", "'quoted'",
		"1 2 3 A\r\n4 5 6 B\r\n7 8 9 C", "1 Tea\r\n2 Coffee\r\n3 Cake", "Request: wait", "\n\r\r\nPump 2 running",
		"1.234 kg\r\n1.235 kg\r\n", "read(3) the manual", "\xfe\x58Hello", "\xff\xfeA\x01\x02",
	} {
		if got := read(text); got.layout != nil && (len(text) < 6 || !got.layout.Unsure) {
			t.Errorf("%q: got %v", text, got)
		}
	}
	for _, text := range []string{
		"12 34 56 78", "$12 $34 $56 $78", "1234567890", "2026-01-15", "A1 B2 C3 D4", "000001 10\r\n000002 20\r\n",
		"1 10\r\n2 12\r\n3 14\r\n", strings.Repeat("25\r\n", 99), strings.Repeat("1250\r\n", 99),
		"0001: 25\r\n0002: 30",
		strings.Repeat("12:30:45 21 55\r\n", 9), strings.Repeat("120 118 121\r\n", 9), " 1234 5678",
		"0c\n20:20:20\n07:4c:aa:09",
	} {
		if got := read(text); got.layout != nil && (!got.layout.Unsure || got.sides[""] != text) {
			t.Errorf("%.40q: got %v", text, got)
		}
	}
	random := rand.NewChaCha8([32]byte{})
	for size := range 300 {
		noise := make([]byte, 4+size)
		_, _ = random.Read(noise)
		if got := read(string(noise)); got.layout != nil {
			t.Errorf("%q: got %v", noise, got)
		}
	}
}
