//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"
	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// awaitLoss waits until the page reports the lost connection, and then tries its keys.
func (p *tab) awaitLoss(oldText string) {
	p.t.Helper()
	p.awaitLink("lost")
	shown := eval[string](p, `document.body.innerText`)
	if strings.Contains(shown, oldText) || !strings.Contains(shown, "Connection lost") {
		p.t.Errorf("without a server, the page reads:\n%s", shown)
	}
	p.click(keyButton("k33"))
	p.do(chromedp.KeyEvent("2"))
}

func TestBrowserRejoinsARestartedServer(t *testing.T) {
	useBrowser(t)
	address := fmt.Sprint("127.0.0.1:", freePort(t))
	panel, host := runOnCable(t, "qterm2", "--http", address)
	p := openTab(t, panel.page()+"/kiosk")
	p.mayBeRefused.Store(true)
	host.say(t, "Before")
	p.awaitText(screenText, "Before")

	panel.stop(os.Kill)
	p.awaitLoss("Before")

	run(t, "qterm2", "--line", host.port, "--http", address)
	p.awaitLink("live")
	host.say(t, "After")
	p.awaitText(screenText, "After")
	p.click(keyButton("k13"))
	host.awaitAll(t, "7")
}

func TestBrowserNoticesAFrozenServer(t *testing.T) {
	useBrowser(t)
	panel, host := runOnCable(t, "qterm2")
	p := openTab(t, panel.page()+"/kiosk")
	p.mayBeRefused.Store(true)
	host.say(t, "Running")
	p.awaitText(screenText, "Running")

	must(t, panel.cmd.Process.Signal(syscall.SIGSTOP))
	must(t, unix.Waitid(unix.P_PID, panel.cmd.Process.Pid, new(unix.Siginfo), unix.WSTOPPED, nil))
	p.click(keyButton("k31")) // the page may not know yet: this one waits in the socket
	p.awaitLoss("Running")

	must(t, panel.cmd.Process.Signal(syscall.SIGCONT))
	p.awaitLink("live")
	p.awaitText(screenText, "Running")
	p.click(keyButton("k13"))
	host.awaitAll(t, "7")
}

func TestBrowserTokens(t *testing.T) {
	useBrowser(t)
	const (
		operator = "operator/0123456789+abc="
		viewer   = "viewer-0123456789"
		tokenBox = "input[name=token]"
	)
	start := func(t *testing.T) (*running, *cable) {
		panel, host := runOnCable(t, "qterm2",
			"--token-file", savedFile(t, operator), "--view-token-file", savedFile(t, viewer))
		host.say(t, "Recipe 12")
		return panel, host
	}

	t.Run("in the fragment", func(t *testing.T) {
		panel, host := start(t)
		p := openTab(t, panel.page()+"#token="+operator)
		await.Equal(t, "the address bar", panel.page(), func() string { return result(p, chromedp.Location()) })
		p.do(chromedp.Reload())
		p.awaitText(screenText, "Recipe 12")
		p.click(keyButton("k13"))
		host.awaitAll(t, "7")
		if requests := p.requests.String(); strings.Contains(requests, "operator") {
			t.Errorf("the token is in a request's address:\n%s", requests)
		}
	})

	t.Run("in the form", func(t *testing.T) {
		panel, host := start(t)
		p := newTab(t, panel.page())
		p.mayBeRefused.Store(true)
		p.do(chromedp.Navigate(panel.page()), chromedp.WaitVisible(chromedp.CSS(tokenBox)))
		if strings.Contains(p.text("body"), "Recipe") {
			t.Error("the screen shows without a token")
		}
		p.enter(tokenBox, operator)
		p.awaitText(screenText, "Recipe 12")
		p.click(keyButton("k13"))
		host.awaitAll(t, "7")
	})

	t.Run("view-only", func(t *testing.T) {
		panel, host := start(t)
		p := openTab(t, panel.page()+"#token="+viewer)
		p.awaitText(screenText, "Recipe 12")
		p.click(keyButton("k33"))
		p.do(chromedp.KeyEvent("2"))
		const usable = `[...document.querySelectorAll("input[name=send], button[data-action=power]")]
			.filter((node) => !node.disabled && node.checkVisibility()).map((node) => node.outerHTML).join()`
		if controls := eval[string](p, usable); controls != "" {
			t.Errorf("a viewer is offered %s", controls)
		}
		openTab(t, panel.page()+"#token="+operator).click(keyButton("k13"))
		host.awaitAll(t, "7")
	})
}
