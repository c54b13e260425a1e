//go:build e2e

package e2e

import (
	"context"
	"encoding/json"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/testkit/sample"
)

// floodModel is the model whose hosts send more queries than the buffers hold, and never read.
const floodModel = "qterm4"

var manyQueries = "\x11" + strings.Repeat("\x1bX", 500) // XON, and where the cursor is

// A client plays a host or a viewer until ctx ends. One that stalls never reads.
type client func(ctx context.Context, r *rand.Rand, stalls bool) error

// runCrowd keeps connecting and disconnecting hosts and viewers for the given time, while some
// others stall throughout. It returns how many connected, once all have disconnected.
func runCrowd(t *testing.T, server string, panels []soakPanel, length time.Duration) (hosts, viewers int64) {
	t.Helper()
	round, stop := context.WithTimeout(t.Context(), length)
	defer stop()
	var crowd sync.WaitGroup
	var hostCount, viewerCount atomic.Int64
	seed := uint64(0)
	come := func(v client, count *atomic.Int64, longest time.Duration) {
		seed++
		r := rand.New(rand.NewPCG(seed, uint64(panels[0].Received)))
		crowd.Go(func() {
			for first := true; first || round.Err() == nil; first = false {
				stay, stalls := length, true
				if longest < length {
					stay, stalls = time.Duration(r.Int64N(int64(longest))), r.IntN(3) == 0
				}
				ctx, leave := context.WithTimeout(round, stay)
				err := v(ctx, r, stalls)
				leave()
				if err != nil {
					t.Error(err)
					return
				}
				count.Add(1)
			}
		})
	}
	const brief = 150 * time.Millisecond
	var names []string
	for _, p := range panels {
		names = append(names, p.Name)
		if p.Model == floodModel {
			come(p.host, &hostCount, length)
		} else {
			come(p.host, &hostCount, brief)
		}
		socket := server + "/api/v1/panels/" + p.Name + "/events"
		come(viewer(socket, `{"type":"key","key":"1","action":"down"}`,
			`{"type":"key","key":"k00","action":"down"}`), &viewerCount, 2*brief)
		come(viewer(socket+"?traffic=1"), &viewerCount, 4*brief)
	}
	list, err := json.Marshal(names)
	must(t, err)
	overview := viewer(server+"/api/v1/events", `{"type":"watch","names":`+string(list)+`}`)
	come(overview, &viewerCount, 4*brief)
	come(overview, &viewerCount, length)
	come(viewer(server+"/api/v1/panels/"+names[0]+"/events?traffic=1"), &viewerCount, length)
	crowd.Wait()
	return hostCount.Load(), viewerCount.Load()
}

// host sends commands and random bytes, and disconnects in the middle of them.
func (p soakPanel) host(ctx context.Context, r *rand.Rand, stalls bool) error {
	model, err := catalog.Find(p.Model)
	if err != nil {
		return err
	}
	conn, err := p.connect(r)
	if err != nil {
		return err
	}
	defer conn.Close()
	if !stalls {
		go func() { _, _ = io.Copy(io.Discard, conn) }()
	}
	if strings.HasPrefix(p.Line, "rfc2217") {
		const willComPort, setBaud9600 = "\xff\xfb\x2c", "\xff\xfa\x2c\x01\x00\x00\x25\x80\xff\xf0"
		_, _ = io.WriteString(conn, willComPort+setBaud9600) // the next write fails too
	}
	source := sample.New(model.Tables[0], r)
	_, err = conn.Write(source.Valid(20))
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	for err == nil && ctx.Err() == nil { // a host that stalls may be dropped
		time.Sleep(10 * time.Millisecond)
		data := append(source.Valid(10), source.Hostile(10)...)
		if p.Model == floodModel {
			data = append(data, manyQueries...)
		}
		_, err = conn.Write(data)
	}
	return nil
}

func (p soakPanel) connect(r *rand.Rand) (io.ReadWriteCloser, error) {
	_, address, isSocket := strings.Cut(p.Line, "://")
	if !isSocket {
		return os.OpenFile(p.Line, os.O_RDWR|syscall.O_NOCTTY, 0)
	}
	conn, err := net.Dial("tcp", address)
	if err == nil && r.IntN(2) == 0 {
		err = conn.(*net.TCPConn).SetLinger(0) // it leaves with a reset, like a host that crashes
	}
	return conn, err
}

// viewer sends its requests, sometimes random bytes too, and drops the connection without closing
// the WebSocket.
func viewer(address string, requests ...string) client {
	return func(ctx context.Context, r *rand.Rand, stalls bool) error {
		dialing, cancel := context.WithTimeout(context.WithoutCancel(ctx), await.Patience)
		defer cancel()
		conn, _, err := websocket.Dial(dialing, address, nil) //nolint:bodyclose // Dial does
		if err != nil {
			return err
		}
		defer conn.CloseNow() //nolint:errcheck // it may have been dropped
		conn.SetReadLimit(-1)
		for _, request := range requests {
			if r.IntN(5) == 0 {
				request = request[r.IntN(len(request)):]
			}
			_ = conn.Write(ctx, websocket.MessageText, []byte(request)) // its time may be up
		}
		for !stalls && err == nil {
			_, _, err = conn.Read(ctx)
		}
		<-ctx.Done()
		return nil
	}
}
