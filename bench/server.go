//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

const (
	// An update of 24 bytes in each 25 ms fills a line of 9600 baud.
	updateSize     = 24
	updateInterval = 25 * time.Millisecond
	loadTime       = 10 * time.Second
	idleTime       = 10 * time.Second
	settleTime     = 5 * time.Second // for the server to accept the hosts
)

// lineKind is how the hosts reach a server.
type lineKind string

const (
	tcpLine lineKind = "tcp"
	ptyLine lineKind = "pty"
)

// server is `faceplate serve` with QTERM-IIs, and a host connected to each.
type server struct {
	running
	api   string
	hosts []io.WriteCloser
	ready time.Duration
}

type panelStatus struct {
	Name, Line         string
	Received, Warnings int
}

func startServer(w workspace, kind lineKind, panels int) (*server, error) {
	probe, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	probe.Close()
	config := fmt.Appendf(nil, "http = %q\nstate = \"none\"\n", probe.Addr())
	for i := range panels {
		line := string(ptyLine)
		if kind == tcpLine {
			// Each has an address of its own, so that ports do not run out.
			line = fmt.Sprintf("tcp-listen://127.1.%d.%d:0", i/250, 1+i%250)
		}
		config = fmt.Appendf(config, "[[panel]]\nname = \"p%d\"\nmodel = \"qterm2\"\nline = %q\n", i, line)
	}
	file, err := w.save("plant.toml", config)
	if err != nil {
		return nil, err
	}
	p, began := &server{api: fmt.Sprintf("http://%s/api/v1/panels", probe.Addr())}, time.Now()
	p.running, err = start(w.faceplate, "serve", file)
	if err != nil {
		return nil, err
	}
	var list []panelStatus
	err = retry(func() error { return getJSON(p.api, &list) })
	p.ready = time.Since(began)
	if err == nil && len(list) != panels {
		err = fmt.Errorf("the server lists %d of %d panels", len(list), panels)
	}
	for i := 0; i < len(list) && err == nil; i++ {
		err = p.connect(list[i].Line)
	}
	if err != nil {
		p.close()
	}
	return p, err
}

const wrapOff = "\x1bR@"

// connect adds a host on a line, which is a TCP address or the path of a pty.
func (p *server) connect(line string) (err error) {
	var host io.WriteCloser
	if address, ok := strings.CutPrefix(line, "tcp://"); ok {
		host, err = net.Dial("tcp", address)
	} else {
		host, err = os.OpenFile(line, os.O_RDWR|syscall.O_NOCTTY, 0)
	}
	if err != nil {
		return err
	}
	p.hosts = append(p.hosts, host)
	_, err = io.WriteString(host, wrapOff)
	return err
}

func (p *server) close() {
	p.stop()
	for _, conn := range p.hosts {
		conn.Close()
	}
}

func getJSON[T any](url string, into *T) error {
	response, err := http.Get(url)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	return json.NewDecoder(response.Body).Decode(into)
}

func rowOf(update int) string { return fmt.Sprintf("Parts made%10d", update) }

func appendUpdate(data []byte, update int) []byte {
	return fmt.Appendf(data, "\x1bI%c@%s", '@'+update%rows, rowOf(update))
}

// feed keeps every line full. If the machine cannot keep up with a write for each
// update, those that are due go in one write.
func (p *server) feed() (updates, writes int, err error) {
	var data []byte
	for began := time.Now(); updates < int(loadTime/updateInterval); {
		due := min(int(time.Since(began)/updateInterval)+1, int(loadTime/updateInterval))
		for data = data[:0]; updates < due; updates++ {
			data = appendUpdate(data, updates)
		}
		// Spread the writes over the interval, as independent hosts would.
		for i, conn := range p.hosts {
			if i%50 == 0 {
				offset := updateInterval * time.Duration(i) / time.Duration(len(p.hosts))
				time.Sleep(time.Until(began.Add(time.Duration(due-1)*updateInterval + offset)))
			}
			if _, err := conn.Write(data); err != nil {
				return 0, 0, err
			}
		}
		writes++
		time.Sleep(time.Until(began.Add(time.Duration(due) * updateInterval)))
	}
	return updates, writes, nil
}

// checkNothingLost compares each panel's byte count, and every tenth screen, with what was sent.
func (p *server) checkNothingLost(updates int) error {
	var list []panelStatus
	if err := getJSON(p.api, &list); err != nil {
		return err
	}
	if len(list) != len(p.hosts) {
		return fmt.Errorf("the server lists %d panels for %d hosts", len(list), len(p.hosts))
	}
	for i, s := range list {
		if want := len(wrapOff) + updates*updateSize; s.Received != want || s.Warnings != 0 {
			return fmt.Errorf("%s has %d of %d bytes, and %d warnings", s.Name, s.Received, want, s.Warnings)
		}
		if i%10 != 0 {
			continue
		}
		var snapshot device.Snapshot
		if err := getJSON(p.api+"/"+s.Name, &snapshot); err != nil {
			return err
		}
		if last := updates - 1; snapshot.Rows[last%rows] != rowOf(last) {
			return fmt.Errorf("%s shows\n%v", s.Name, snapshot)
		}
	}
	return nil
}

func manyPanels(w workspace) error {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_NOFILE, &limit); err != nil {
		return err
	}
	const spare, perPanel = 100, 2 // descriptors
	heading("Panels on TCP", "Ready after", "Idle, % of a core", "At 9600 baud, % of a core",
		"Bytes a write", "Peak memory", "Lost")
	for _, panels := range []int{100, 1000, int(min(10_000, (limit.Max-spare)/perPanel))} {
		if err := measureServer(w, panels); err != nil {
			return err
		}
	}
	return nil
}

func measureServer(w workspace, panels int) error {
	p, err := startServer(w, tcpLine, panels)
	if err != nil {
		return err
	}
	defer p.close()
	time.Sleep(settleTime)
	idle := p.load(func() { time.Sleep(idleTime) })
	var updates, writes int
	busy := p.load(func() { updates, writes, err = p.feed() })
	if err == nil {
		err = retry(func() error { return p.checkNothingLost(updates) })
	}
	if err == nil {
		fmt.Printf("| %d | %.2f s | %.3f | %.0f | %d | %d MB | nothing |\n",
			panels, p.ready.Seconds(), idle, busy, updates*updateSize/writes, p.peakMegabytes())
	}
	return err
}
