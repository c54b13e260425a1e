//go:build e2e && unix

package e2e

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

const (
	anonymous  = "allow_anonymous true"
	aptPowerOn = "\xee" // what the panel sends first
)

func TestMQTTSnapshotsRateLimitAndWill(t *testing.T) {
	t.Parallel()
	b := startMosquitto(t, anonymous)
	s := b.station("hall", "interval = '1h'", "oven")
	b.holds("faceplate/hall/online", "online")
	seen := b.follow("faceplate/hall/oven/snapshot")
	seen.Contains(t, `"model":"apt1000g"`)
	for i := range 50 {
		s.show(fmt.Sprintf("\r%02d", i))
		s.panel("oven").awaitRow(t, 0, fmt.Sprintf("%02d", i))
	}
	if status := s.stop(syscall.SIGTERM); status != 0 {
		t.Errorf("exit status %d", status)
	}
	b.holds("faceplate/hall/online", "offline")
	seen.Contains(t, `"rows":["49 `)
	if n := strings.Count(seen.String(), "\n"); n > 2 {
		t.Errorf("%d snapshots, want the first and the last", n)
	}

	s = b.station("hall", "", "oven")
	b.holds("faceplate/hall/online", "online")
	s.show("Baking")
	b.holds("faceplate/hall/oven/snapshot", `"rows":["Baking `)
	b.holds("faceplate/hall/oven/status", `"connected":true`)
	s.stop(os.Kill)
	b.holds("faceplate/hall/online", "offline")
}

func TestMQTTKeys(t *testing.T) {
	t.Parallel()
	const keys, ticket = "faceplate/hall/oven/keys", "faceplate/hall/ticket"
	b := startMosquitto(t, anonymous)
	key := func(name string) string { return fmt.Sprintf(`{"key": %q, "ticket": %q}`, name, b.next(ticket)) }
	b.publish(keys, `{"key": "1", "ticket": "from last week"}`, "-r")
	s := b.station("hall", "", "oven mqtt_keys = true", "saw")
	s.stderr.Contains(t, "retain flag")

	b.publish("faceplate/hall/saw/keys", key("2"))
	s.stderr.Contains(t, "mqtt_keys = true")
	b.publish(keys, key("3"), "-r")

	// The key is fresh when it is sent, and then hangs on its way.
	hanging := key("4")
	must(t, s.cmd.Process.Signal(syscall.SIGSTOP))
	b.publish(keys, hanging)
	time.Sleep(3100 * time.Millisecond)
	must(t, s.cmd.Process.Signal(syscall.SIGCONT))
	s.stderr.Contains(t, "stale")

	b.publish(keys, key("5"), "--repeat", "2")
	s.stderr.Contains(t, "duplicate")
	b.publish(keys, key("6"))
	await.Equal(t, "what the host got", aptPowerOn+"56", s.replies.String)
}

func TestMQTTPasswordAndTLS(t *testing.T) {
	t.Parallel()
	brokerCert, brokerKey := selfSigned(t, "broker")
	cert, key := selfSigned(t, "station")
	passwords := savedFile(t, "")
	must(t, exec.Command("mosquitto_passwd", "-b", passwords, "plant", "right-secret").Run())
	b := startMosquitto(t, fmt.Sprintf(
		"certfile %s\nkeyfile %s\ncafile %s\nrequire_certificate true\npassword_file %s\nacl_file %s",
		brokerCert, brokerKey, cert, passwords, savedFile(t, "user plant\ntopic faceplate/good/#\n")))

	pair := fmt.Sprintf("cert_file = %q\nkey_file = %q", cert, key)
	for _, c := range []struct{ station, password, authority, pair, want string }{
		{"good", "right-secret\r\n", brokerCert, pair, "connected to the MQTT broker"},
		{"wrong-password", "wrong-secret", brokerCert, pair, "Not authorized"},
		{"wrong-authority", "right-secret", cert, pair, "unknown authority"},
		{"no-certificate", "right-secret", brokerCert, "", "cannot connect"},
		{"no-rights", "right-secret", brokerCert, pair, "the broker refused a message"},
	} {
		s := b.station(c.station, fmt.Sprintf("username = 'plant'\npassword_file = %q\nca_file = %q\n%s",
			savedFile(t, c.password), c.authority, c.pair), "oven")
		s.stderr.Contains(t, c.want)
		s.stop(syscall.SIGTERM)
		if strings.Contains(s.stderr.String()+s.stdout.String(), "-secret") {
			t.Errorf("%s: the password is in the log", c.station)
		}
	}
	reader := spawn(t, "mosquitto_sub", b.client("--cafile", brokerCert, "--insecure", "--cert", cert, "--key", key,
		"-u", "plant", "-P", "right-secret", "-t", "faceplate/good/oven/snapshot")...)
	reader.stdout.Contains(t, `"model":"apt1000g"`)
}

func TestMQTTSupervisorThroughARestart(t *testing.T) {
	t.Parallel()
	b := startMosquitto(t, anonymous)
	hall, yard := b.station("hall", "", "oven mqtt_keys = true", "saw"), b.station("yard", "", "gate")
	office := b.station("office", "watch = true\nsend_keys = true")
	office.lists("hall.oven hall.saw yard.gate")
	hall.show("Hot")
	office.panel("hall.oven").awaitRow(t, 0, "Hot")

	office.firstPress("7")
	office.press("hall.oven", "7")
	await.Equal(t, "what the host got", aptPowerOn+"77", hall.replies.String)
	if status := office.press("yard.gate", "7"); status != http.StatusForbidden {
		t.Errorf("a key for a panel that takes none: status %d", status)
	}

	b.publish("faceplate/junk/p/snapshot", `{"model": "kube", "rows": ["\u001b[2J"]}`, "-r")
	b.publish("faceplate/junk/big/snapshot", strings.Repeat("x", 100_000), "-r")
	office.stderr.Contains(t, "2 rows of 20 characters")

	b.stop(os.Kill)
	office.lists("hall.oven? hall.saw? yard.gate?")
	hall.show(" and done")
	hall.panel("oven").awaitRow(t, 0, "Hot and done")
	hall.stderr.Contains(t, "cannot connect")
	b.start()
	office.lists("hall.oven hall.saw yard.gate")
	office.panel("hall.oven").awaitRow(t, 0, "Hot and done")
	b.holds("faceplate/yard/gate/snapshot", "apt1000g")
	if n := strings.Count(office.stderr.String(), "lost the MQTT broker"); n != 1 {
		t.Errorf("the loss was logged %d times", n)
	}

	yard.stop(os.Kill)
	hall.stop(syscall.SIGTERM)
	office.lists("hall.oven? hall.saw? yard.gate?")
	topics := b.follow("faceplate/hall/saw/+")
	topics.Contains(t, "snapshot {")
	b.station("hall", "", "oven")
	office.lists("hall.oven yard.gate?")
	for _, leaf := range []string{"snapshot", "status", "keypad"} {
		topics.Contains(t, leaf+" (null)")
	}
}

func TestMQTTFrozenBroker(t *testing.T) {
	t.Parallel()
	b := startMosquitto(t, anonymous)
	hall, yard := b.station("hall", "", "oven mqtt_keys = true"), b.station("yard", "", "gate")
	office := b.station("office", "watch = true\nsend_keys = true")
	office.lists("hall.oven yard.gate")
	b.next("faceplate/hall/ticket")

	must(t, b.cmd.Process.Signal(syscall.SIGSTOP))
	frozen := time.Now()
	office.press("hall.oven", "1")
	hall.show("Frozen")
	hall.panel("oven").awaitRow(t, 0, "Frozen")
	if status := yard.stop(syscall.SIGTERM); status != 0 {
		t.Errorf("exit status %d", status)
	}
	late := b.station("late", "", "door")
	late.show("Started")
	late.panel("door").awaitRow(t, 0, "Started")
	office.lists("hall.oven? yard.gate?")
	t.Log("stale after", time.Since(frozen))
	hall.stderr.Contains(t, "lost the MQTT broker")

	must(t, b.cmd.Process.Signal(syscall.SIGCONT))
	office.lists("hall.oven late.door yard.gate?")
	office.panel("hall.oven").awaitRow(t, 0, "Frozen")
	office.firstPress("2")
	await.Equal(t, "what the host got", aptPowerOn+"2", hall.replies.String)
}

func TestMQTTAThousandPanels(t *testing.T) {
	b := startMosquitto(t, anonymous)
	panels := make([]string, 1000)
	for i := range panels {
		panels[i] = fmt.Sprint("p", i)
	}
	b.station("farm", "", panels...)
	b.holds("faceplate/farm/online", "online")
	office := b.station("office", "watch = true")
	await.Equal(t, "the live panels", len(panels), func() int {
		time.Sleep(50 * time.Millisecond)
		return len(slices.DeleteFunc(office.list(), func(name string) bool { return strings.HasSuffix(name, "?") }))
	})
}
