//go:build e2e

package e2e

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

var soakTime = flag.Duration("soak", 9*time.Second, "how long TestSoak keeps up its load")

const (
	soakRounds     = 6
	mostWarmRounds = 50
	heapSlack      = 1 << 20

	goroutineMetric  = "go_goroutines"
	descriptorMetric = "process_open_fds"
	heapMetric       = "go_memstats_heap_alloc_bytes"
)

// soakPanel is a panel under load, as the API lists it.
type soakPanel struct {
	Name, Model, Line string
	Received          int
}

// isCold reports whether the panel's history, which is bounded, may still grow.
func (p soakPanel) isCold() bool { return p.Received < 24<<10 }

// TestSoak is not parallel, since its load would starve the other tests.
func TestSoak(t *testing.T) {
	t.Setenv("GOGC", "10") // so that the heap is close to what is in use
	server := spawn(t, binary, "serve", soakConfig(t))
	address, err := url.Parse(server.printed(t, "http"))
	must(t, err)
	s := soakServer{t, "http://" + address.Host}
	goroutines, descriptors := s.lowest(goroutineMetric), s.lowest(descriptorMetric)

	round := func() {
		hosts, viewers := runCrowd(t, s.url, s.panels(), *soakTime/soakRounds)
		left := time.Now()
		running, open := s.awaitAtMost(goroutineMetric, goroutines), s.awaitAtMost(descriptorMetric, descriptors)
		t.Logf("%.1f s after %d hosts and %d viewers: %d goroutines, %d descriptors, a heap of %d KiB",
			time.Since(left).Seconds(), hosts, viewers, running, open, s.lowest(heapMetric)>>10)
	}
	t.Logf("at the start: %d goroutines, %d descriptors", goroutines, descriptors)

	for rounds := 0; rounds == 0 || slices.ContainsFunc(s.panels(), soakPanel.isCold); rounds++ {
		if rounds == mostWarmRounds {
			t.Fatalf("a panel takes no more bytes: %+v", s.panels())
		}
		round()
	}
	earlyHeap, early := s.lowest(heapMetric), s.panels()
	for range soakRounds - 1 {
		round()
	}
	s.awaitAtMost(heapMetric, earlyHeap+heapSlack)
	for i, p := range s.panels() {
		if p.Received == early[i].Received {
			t.Errorf("%s takes no more bytes", p.Name)
		}
	}
	if status := server.stop(os.Interrupt); status != 0 {
		t.Errorf("exit status %d", status)
	}
}

// soakConfig puts each family on each kind of line.
func soakConfig(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	config := "http = '127.0.0.1:0'\nstate = 'state'\n"
	for _, model := range []string{"kube", "qterm4", "qtp-c4", "apt1000g"} {
		for i, line := range []string{"tcp-listen://127.0.0.1:0", remotePort, "pty:" + filepath.Join(dir, model)} {
			config += fmt.Sprintf("[[panel]]\nname = '%s-%d'\nmodel = '%[1]s'\nline = '%[3]s'\n", model, i, line)
		}
	}
	path := filepath.Join(dir, "soak.toml")
	must(t, os.WriteFile(path, []byte(config), 0o600))
	return path
}

type soakServer struct {
	t   *testing.T
	url string
}

func (s soakServer) get(route string) []byte {
	s.t.Helper()
	response, err := http.Get(s.url + route)
	must(s.t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	must(s.t, err)
	return body
}

func (s soakServer) panels() (panels []soakPanel) {
	s.t.Helper()
	must(s.t, json.Unmarshal(s.get("/api/v1/panels"), &panels))
	return panels
}

func (s soakServer) metric(name string) int {
	s.t.Helper()
	line := regexp.MustCompile(`(?m)^` + name + ` .*`).Find(s.get("/metrics"))
	value, err := strconv.ParseFloat(strings.TrimPrefix(string(line), name+" "), 64)
	if err != nil {
		s.t.Fatalf("/metrics lacks %s", name)
	}
	return int(value)
}

// lowest takes the minimum of several readings, to leave out garbage and the goroutines of the
// requests themselves.
func (s soakServer) lowest(name string) int {
	s.t.Helper()
	lowest := math.MaxInt
	for range 30 {
		lowest = min(lowest, s.metric(name))
	}
	return lowest
}

func (s soakServer) awaitAtMost(name string, level int) (value int) {
	s.t.Helper()
	await.Equal(s.t, name, level, func() int {
		value = s.metric(name)
		return max(level, value)
	})
	return value
}
