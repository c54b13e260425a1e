//go:build e2e

package e2e

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/cdproto/storage"
	"github.com/chromedp/chromedp"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// browsers has a Chromium for each test that needs one at the moment, because the tabs of one
// browser share the focus. A browser takes long to start, so the next test takes it over.
var browsers = browserPool{inUse: map[string]context.Context{}}

type browserPool struct {
	mu      sync.Mutex
	idle    []context.Context
	inUse   map[string]context.Context // by the name of the test
	closers []func()
}

// useBrowser is the first call of a test that opens tabs. It makes the test parallel.
func useBrowser(t *testing.T) {
	t.Helper()
	t.Parallel()
	browsers.mu.Lock()
	defer browsers.mu.Unlock()
	if len(browsers.idle) == 0 {
		browsers.idle = append(browsers.idle, browsers.start(t))
	}
	browser := browsers.idle[0]
	browsers.idle, browsers.inUse[t.Name()] = browsers.idle[1:], browser
	t.Cleanup(func() {
		browsers.mu.Lock()
		defer browsers.mu.Unlock()
		delete(browsers.inUse, t.Name())
		browsers.idle = append(browsers.idle, browser)
	})
}

func (b *browserPool) start(t *testing.T) context.Context {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatalf("%v (did you run `source .ci/tools`?)", err)
	}
	allocator, free := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.WSURLReadTimeout(await.Patience))...)
	ctx, cancel := chromedp.NewContext(allocator)
	b.closers = append(b.closers, cancel, free)
	must(t, chromedp.Do(ctx))
	return ctx
}

// of returns the browser of a test, or of the test whose subtest it is.
func (b *browserPool) of(t *testing.T) context.Context {
	t.Helper()
	b.mu.Lock()
	defer b.mu.Unlock()
	name, _, _ := strings.Cut(t.Name(), "/")
	if b.inUse[name] == nil {
		t.Fatalf("%s must call useBrowser first", name)
	}
	return b.inUse[name]
}

// close ends all browsers, once the last test is over.
func (b *browserPool) close() {
	for _, closer := range b.closers {
		closer()
	}
}

// tab is a page that starts with empty storage. Its test fails if the page calls
// another origin, or if its console gets an error or a CSP report.
type tab struct {
	t     *testing.T
	ctx   context.Context
	close func()

	mayBeRefused atomic.Bool // the test makes requests fail
	requests     await.Buffer
	faults       await.Buffer
}

func openTab(t *testing.T, address string, options ...chromedp.Action[chromedp.Void]) *tab {
	t.Helper()
	p := newTab(t, address)
	p.do(options...)
	p.do(chromedp.Navigate(address))
	p.awaitLink("live")
	return p
}

// newTab returns a blank tab that may call only the server of address.
func newTab(t *testing.T, address string) *tab {
	t.Helper()
	home, err := url.Parse(address)
	must(t, err)
	p := &tab{t: t}
	p.ctx, p.close = chromedp.NewContext(browsers.of(t), chromedp.WithNewWindow(false))
	t.Cleanup(func() {
		p.close()
		if faults := p.faults.String(); faults != "" {
			t.Errorf("the page at %s:\n%s", address, faults)
		}
	})
	must(t, chromedp.Listen(p.ctx, func(event any) { p.watch(home.Host, event) }))
	p.do(chromedp.EmulateViewport(1280, 900), command(page.BringToFront, cdp.Empty{}),
		command(storage.ClearDataForOrigin,
			storage.ClearDataForOriginParams{Origin: "http://" + home.Host, StorageTypes: "local_storage"}))
	return p
}

func (p *tab) watch(home string, event any) {
	request := func(address string) {
		fmt.Fprintln(&p.requests, address)
		if to, err := url.Parse(address); err != nil || to.Host != home && to.Scheme != "data" {
			fmt.Fprintln(&p.faults, "a request left the origin:", address)
		}
	}
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		request(e.Request.URL)
	case *network.EventWebSocketCreated:
		request(e.URL)
	case *runtime.EventExceptionThrown:
		fmt.Fprintln(&p.faults, "exception:", (&chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails}).Error())
	case *runtime.EventConsoleAPICalled:
		if e.Type == "error" || e.Type == "assert" {
			fmt.Fprintln(&p.faults, "the page called console."+e.Type)
		}
	case *log.EventEntryAdded:
		excused := e.Entry.Source == "network" && p.mayBeRefused.Load()
		if e.Entry.Source == "security" || e.Entry.Level == "error" && !excused {
			fmt.Fprintln(&p.faults, "console:", e.Entry.Text, e.Entry.URL)
		}
	}
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	result(p, chromedp.Steps(steps...))
}

func result[T any](p *tab, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, await.Patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	must(p.t, err)
	return value
}

// eval returns the value of a JavaScript expression, given as for fmt.Sprintf.
func eval[T any](p *tab, format string, args ...any) T {
	p.t.Helper()
	return result(p, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
}

func (p *tab) count(selector string) int {
	p.t.Helper()
	return eval[int](p, `document.querySelectorAll(%q).length`, selector)
}

func (p *tab) text(selector string) string {
	p.t.Helper()
	return eval[string](p, `document.querySelector(%q)?.textContent ?? ""`, selector)
}

func (p *tab) awaitElement(selector string) {
	p.t.Helper()
	await.That(p.t, selector, func() bool { return p.count(selector) > 0 })
}

func (p *tab) awaitLink(state string) {
	p.t.Helper()
	p.awaitElement("body[data-link=" + state + "]")
}

func (p *tab) awaitText(selector, want string) {
	p.t.Helper()
	await.Equal(p.t, "the text of "+selector, want, func() string {
		if text := p.text(selector); !strings.Contains(text, want) {
			return text
		}
		return want
	})
}

// page returns the address of the panel's page.
func (r *running) page() string { return strings.Replace(r.api, "/api/v1", "", 1) }

// runOnCable runs a panel whose host is the test.
func runOnCable(t *testing.T, model string, args ...string) (*running, *cable) {
	t.Helper()
	host := newCable(t)
	return run(t, model, append([]string{"--line", host.port}, args...)...), host
}

func (c *cable) say(t *testing.T, bytes string) {
	t.Helper()
	_, err := c.WriteString(bytes)
	must(t, err)
}

// awaitAll waits until want is all that the panel has ever sent.
func (c *cable) awaitAll(t *testing.T, want string) {
	t.Helper()
	await.Equal(t, "what the host has received", want, c.received.String)
}
