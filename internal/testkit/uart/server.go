package uart

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// These are from RFC 854, RFC 856 and RFC 2217. The server shares no code with package line,
// whose client it tests.
const (
	se, sb, will, wont, do, dont, iac = 240, 250, 251, 252, 253, 254, 255

	binaryOption, comPortOption = 0, 44

	setBaudRate, setDataSize, setParity, setStopSize, setControl = 1, 2, 3, 4, 5
	notifyLineState, notifyModemState, setLineStateMask          = 6, 7, 10
	fromServer                                                   = 100

	noFlow, hardwareFlow      = 1, 3
	breakOn, rtsOff           = 5, 12
	parityError, framingError = 1 << 2, 1 << 3
	ctsDSRAndCarrier          = 0xB0

	parityLetters = "noems" // by the value of setParity, from 1
)

// Server is an RFC 2217 device server for a [Port]. It serves one client at a time, and its port
// keeps its settings between them. It tells of each marked character in a line state just before it.
type Server struct {
	// Line is the server's name as a line, rfc2217://127.0.0.1:PORT.
	Line string

	port          *Port
	modemCommands atomic.Int64

	// mu keeps data and answers in order.
	mu        sync.Mutex
	conn      net.Conn
	lineState byte // the client's mask
}

// Serve runs a server on loopback until the test ends.
func Serve(t testing.TB, port *Port) *Server {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s := &Server{Line: "rfc2217://" + listener.Addr().String(), port: port}
	var running sync.WaitGroup
	running.Go(func() { s.forward(t.Context()) })
	running.Go(func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			s.serve(t.Context(), conn)
		}
	})
	t.Cleanup(func() {
		listener.Close()
		running.Wait()
	})
	return s
}

// ModemCommands returns how many commands about DTR, RTS or a break the clients have sent.
func (s *Server) ModemCommands() int { return int(s.modemCommands.Load()) }

// Connected reports whether there is a client.
func (s *Server) Connected() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.conn != nil
}

// forward passes the host's characters to the client. Without a client they are lost.
func (s *Server) forward(ctx context.Context) {
	for ; ctx.Err() == nil; time.Sleep(pollInterval) {
		s.mu.Lock()
		var out []byte
		for _, c := range s.port.poll() {
			state := s.lineState & (parityError | framingError)
			if c.Marked && state != 0 {
				out = append(out, answer(notifyLineState, state)...)
			}
			out = append(out, escape(c.Data)...)
		}
		s.send(out)
		s.mu.Unlock()
	}
}

func (s *Server) send(data []byte) {
	if s.conn != nil && len(data) > 0 {
		_, _ = s.conn.Write(data) // serve gets the error
	}
}

func (s *Server) serve(ctx context.Context, conn net.Conn) {
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	s.setClient(conn)
	defer s.setClient(nil)
	in := bufio.NewReader(conn)
	for b, err := in.ReadByte(); err == nil; b, err = in.ReadByte() {
		verb := byte(iac)
		if b == iac {
			verb, _ = in.ReadByte() // after an error, the loop's next read fails too
		}
		switch verb {
		case iac:
			_, _ = s.port.Write([]byte{b})
		case will, do, wont, dont:
			option, _ := in.ReadByte()
			s.negotiate(verb, option)
		case sb:
			sub := readSubnegotiation(in)
			if len(sub) > 2 && sub[0] == comPortOption {
				s.execute(sub[1], sub[2:])
			}
		}
	}
}

func (s *Server) setClient(conn net.Conn) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.conn, s.lineState = conn, 0
}

func readSubnegotiation(in *bufio.Reader) (sub []byte) {
	for {
		b, err := in.ReadByte()
		if b == iac {
			b, err = in.ReadByte()
			if b == se {
				return sub
			}
		}
		if err != nil {
			return nil
		}
		sub = append(sub, b)
	}
}

func (s *Server) negotiate(verb, option byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	replies := map[byte]byte{will: dont, do: wont}
	if option == binaryOption || option == comPortOption {
		replies = map[byte]byte{will: do, do: will}
	}
	if reply, ok := replies[verb]; ok {
		s.send([]byte{iac, reply, option})
	}
	if verb == will && option == comPortOption {
		s.send(answer(notifyModemState, ctsDSRAndCarrier))
	}
}

func (s *Server) execute(code byte, value []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch code {
	case setBaudRate, setDataSize, setParity, setStopSize:
		value = s.set(code, value)
	case setLineStateMask:
		s.lineState = value[0]
	case setControl:
		if value[0] >= breakOn && value[0] <= rtsOff {
			s.modemCommands.Add(1)
		} else if value[0] <= hardwareFlow {
			value = []byte{noFlow}
		}
	}
	s.send(answer(code, value...))
}

// set changes a setting, unless the value is 0, and returns the value that the port then has.
func (s *Server) set(code byte, value []byte) []byte {
	p := s.port.Settings()
	var n int
	for _, b := range value {
		n = n<<8 | int(b)
	}
	switch {
	case n == 0:
	case code == setBaudRate:
		p.Baud = n
	case code == setDataSize:
		p.Format.DataBits = n
	case code == setParity:
		p.Format.Parity = wire.Parity(parityLetters[n-1])
	default:
		p.Format.StopBits = n
	}
	if p != s.port.Settings() {
		_ = s.port.Configure(p) // the answer shows a refusal
	}
	p = s.port.Settings()
	return map[byte][]byte{
		setBaudRate: binary.BigEndian.AppendUint32(nil, uint32(p.Baud)),
		setDataSize: {byte(p.Format.DataBits)},
		setParity:   {byte(strings.IndexByte(parityLetters, byte(p.Format.Parity)) + 1)},
		setStopSize: {byte(p.Format.StopBits)},
	}[code]
}

func answer(code byte, value ...byte) []byte {
	return append(append([]byte{iac, sb, comPortOption, code + fromServer}, escape(value)...), iac, se)
}

func escape(data []byte) []byte { return bytes.ReplaceAll(data, []byte{iac}, []byte{iac, iac}) }
