//go:build e2e && unix

package e2e

import (
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

const supervising = "watch = true\nsend_keys = true"

// reports waits until a route, such as "healthz", holds all the texts.
func (s *mqttStation) reports(route string, texts ...string) {
	s.t.Helper()
	for _, text := range texts {
		s.served().awaitAt(s.t, route, text)
	}
}

func (s *mqttStation) served() *serveProcess {
	root, _, _ := strings.Cut(s.api, "api/")
	return &serveProcess{url: root}
}

// firstPress presses a key of hall.oven as soon as the supervisor has a ticket.
func (s *mqttStation) firstPress(key string) {
	s.t.Helper()
	await.That(s.t, "a ticket", func() bool { return s.press("hall.oven", key) == http.StatusOK })
}

func TestMQTTOutcomesAndCautionsUnderTheDocumentedACL(t *testing.T) {
	t.Parallel()
	const rights = "topic read faceplate/#\npattern readwrite faceplate/%u/#\n" +
		"user office\ntopic read faceplate/#\ntopic write faceplate/+/+/keys\nuser guest\ntopic read faceplate/#\n"
	b := startMosquitto(t, anonymous+"\nacl_file "+savedFile(t, rights))
	hall := b.station("hall", "username = 'hall'", "oven mqtt_keys = true")
	office := b.station("office", "username = 'office'\n"+supervising)
	guest := b.station("guest", "username = 'guest'\n"+supervising)
	office.lists("hall.oven")
	guest.lists("hall.oven")
	office.firstPress("1")
	await.That(t, "a key to go to the broker", func() bool { // none does before the first ticket
		if guest.press("hall.oven", "2") == http.StatusOK {
			t.Fatal("a key that the broker refused counts as sent")
		}
		return !strings.Contains(guest.served().get(t, "api/v1/panels"), `"lost_keys":0`)
	})
	guest.reports("api/v1/panels", `"lost_keys":1`, "not authorized")

	must(t, hall.cmd.Process.Signal(syscall.SIGSTOP))
	if status := office.press("hall.oven", "3"); status == http.StatusOK {
		t.Error("a key for a frozen station counts as sent")
	}
	office.lists("hall.oven?")
	must(t, hall.cmd.Process.Signal(syscall.SIGCONT))
	office.firstPress("4")
	await.Equal(t, "what the host got", aptPowerOn+"14", hall.replies.String)

	must(t, hall.host.Close())
	office.reports("api/v1/panels", `"kind":"no-host"`)
	hall.reports("healthz", `"status":"ok"`, `"no-host":1`)
	office.reports("healthz", `"status":"ok"`, `"no-host":1`)
	office.reports("metrics", `faceplate_panel_cautions{kind="no-host",panel="hall.oven"} 1`)
}

func TestMQTTASecondStationOfOneNameStaysAway(t *testing.T) {
	t.Parallel()
	b := startMosquitto(t, anonymous)
	first := b.station("hall", "", "oven mqtt_keys = true")
	first.show("First")
	office := b.station("office", supervising)
	office.lists("hall.oven")
	b.holds("faceplate/hall/oven/snapshot", "First")
	seen := b.follow("faceplate/hall/#")
	seen.Contains(t, "First")

	second := b.station("hall", "", "oven mqtt_keys = true")
	second.stderr.Contains(t, "another station has the name hall")
	second.reports("healthz", `"status":"degraded"`, `"mqtt_connected":false`, "give each its own station")
	first.stderr.Contains(t, "another station has this one's name")
	for range 40 {
		office.press("hall.oven", "1")
	}
	await.Equal(t, "what the first host got", aptPowerOn+strings.Repeat("1", 40), first.replies.String)
	if text := seen.String(); strings.Contains(text, "offline") || strings.Count(text, "snapshot {") != 1 {
		t.Errorf("the second station changed the topics:\n%s", text)
	}

	first.stop(os.Kill)
	restarted := b.station("hall", "", "oven mqtt_keys = true")
	restarted.show("Restarted")
	b.holds("faceplate/hall/oven/snapshot", "Restarted")
	if strings.Contains(restarted.stderr.String(), "cannot connect") || second.replies.String() != aptPowerOn {
		t.Errorf("the second host got %q, and the restart logged:\n%s", &second.replies, &restarted.stderr)
	}
}

func TestMQTTAStationThatDiedWithItsBrokerIsNeverLive(t *testing.T) {
	t.Parallel()
	b := startMosquitto(t, anonymous)
	hall := b.station("hall", "", "oven")
	b.holds("faceplate/hall/online", "online")
	hall.stop(syscall.SIGTERM)
	b.publish("faceplate/hall/online", "online", "-r") // as a broker finds it on its disk
	b.station("yard", "", "gate")
	b.holds("faceplate/yard/online", "online")
	office := b.station("office", "watch = true")
	await.That(t, "the live station", func() bool { return slices.Contains(office.list(), "yard.gate") })
	if got := office.list(); !slices.Contains(got, "hall.oven?") {
		t.Errorf("the list is %s", got)
	}
}

func TestMQTTClearedTopicsComeBack(t *testing.T) {
	t.Parallel()
	b := startMosquitto(t, anonymous)
	hall, office := b.station("hall", "interval = '1h'", "oven mqtt_keys = true"), b.station("office", supervising)
	office.lists("hall.oven")
	hall.show("Hot")
	hall.panel("oven").awaitRow(t, 0, "Hot")
	clearing := b.client("-t", "faceplate/hall/#", "--remove-retained", "-W", "1")
	_ = exec.Command("mosquitto_sub", clearing...).Run() // it ends by its time-out
	b.holds("faceplate/hall/oven/snapshot", "Hot")
	office.lists("hall.oven")
	office.panel("hall.oven").awaitRow(t, 0, "Hot")
	office.firstPress("1")
}

func TestMQTTAPacketLimitIsNamed(t *testing.T) {
	t.Parallel()
	s := startMosquitto(t, anonymous+"\nmax_packet_size 400").station("hall", "", "oven")
	s.reports("healthz", `"status":"degraded"`, `"mqtt_connected":true`, "Maximum Packet Size of 400 bytes")
	s.stderr.Contains(t, "max_packet_size")
	if strings.Contains(s.stderr.String(), "lost the MQTT broker") {
		t.Errorf("the connection did not last:\n%s", &s.stderr)
	}
}

func TestMQTTAnACLThatRefusesWritesDegradesHealthWhileItLasts(t *testing.T) {
	t.Parallel()
	rights := savedFile(t, "topic read #\n")
	b := startMosquitto(t, anonymous+"\nacl_file "+rights)
	allow := func(access string) {
		must(t, os.WriteFile(rights, []byte("topic "+access+" #\n"), 0o600))
		must(t, b.cmd.Process.Signal(syscall.SIGHUP))
	}
	s := b.station("hall", "", "oven")
	s.reports("healthz", "not authorized", `"status":"degraded"`, `"mqtt_connected":true`)
	allow("readwrite")
	s.reports("healthz", `"status":"ok"`)
	b.holds("faceplate/hall/oven/snapshot", "apt1000g")
	allow("read")
	s.reports("healthz", "not authorized")
}
