//go:build e2e && unix

package e2e

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// mosquitto is a broker on loopback that keeps nothing over a restart.
type mosquitto struct {
	*process
	t      *testing.T
	port   string
	config string
}

func startMosquitto(t *testing.T, settings string) *mosquitto {
	t.Helper()
	me, err := user.Current()
	must(t, err)
	b := &mosquitto{t: t, port: fmt.Sprint(freePort(t))}
	b.config = savedFile(t, fmt.Sprintf("user %s\nlistener %s 127.0.0.1\n%s\n", me.Username, b.port, settings))
	b.start()
	return b
}

func (b *mosquitto) start() {
	b.t.Helper()
	b.process = spawn(b.t, "mosquitto", "-c", b.config)
	b.stderr.Contains(b.t, " running")
}

func (b *mosquitto) client(args ...string) []string {
	return append([]string{"-h", "127.0.0.1", "-p", b.port}, args...)
}

// follow prints "TOPIC PAYLOAD" for each message.
func (b *mosquitto) follow(topic string) *await.Buffer {
	return &spawn(b.t, "mosquitto_sub", b.client("-v", "-t", topic)...).stdout
}

// next returns the retained message of a topic, or else the next one.
func (b *mosquitto) next(topic string) string {
	b.t.Helper()
	out, err := exec.Command("mosquitto_sub", b.client("-C", "1", "-W", "30", "-t", topic)...).Output()
	must(b.t, err)
	return strings.TrimSpace(string(out))
}

func (b *mosquitto) holds(topic, text string) {
	b.t.Helper()
	await.That(b.t, text+" on "+topic, func() bool { return strings.Contains(b.next(topic), text) })
}

func (b *mosquitto) publish(topic, payload string, flags ...string) {
	b.t.Helper()
	must(b.t, exec.Command("mosquitto_pub", b.client(append(flags, "-q", "1", "-t", topic, "-m", payload)...)...).Run())
}

// mqttStation is `faceplate serve`, with a host on the line of its first panel.
type mqttStation struct {
	*process
	t       *testing.T
	api     string
	host    net.Conn
	replies await.Buffer
}

// station starts APT panels, each given as its name and further TOML.
func (b *mosquitto) station(name, settings string, panels ...string) *mqttStation {
	b.t.Helper()
	scheme := "mqtt"
	if strings.Contains(settings, "ca_file") {
		scheme = "mqtts"
	}
	var config strings.Builder
	fmt.Fprintf(&config,
		"http = '127.0.0.1:0'\nstate = 'none'\n[mqtt]\nbroker = '%s://127.0.0.1:%s'\nstation = '%s'\n%s\n",
		scheme, b.port, name, settings)
	for _, p := range panels {
		name, more, _ := strings.Cut(p, " ")
		fmt.Fprintf(&config, "[[panel]]\nname = '%s'\nmodel = 'apt1000g'\nline = 'tcp-listen://127.0.0.1:0'\n%s\n",
			name, more)
	}
	s := &mqttStation{process: spawn(b.t, binary, "serve", savedFile(b.t, config.String())), t: b.t}
	s.api = s.printed(b.t, "http")
	if len(panels) > 0 {
		s.host = dial(b.t, s.printed(b.t, "line"))
		go s.replies.Copy(s.host)
	}
	return s
}

func (s *mqttStation) show(text string) {
	s.t.Helper()
	_, err := io.WriteString(s.host, text)
	must(s.t, err)
}

func (s *mqttStation) panel(name string) *running { return &running{api: s.api + "/" + name} }

// list returns the panels' names. A stale one has a question mark.
func (s *mqttStation) list() (names []string) {
	s.t.Helper()
	response, err := http.Get(s.api)
	must(s.t, err)
	defer response.Body.Close()
	var panels []struct {
		Name string
		view.Status
	}
	must(s.t, json.NewDecoder(response.Body).Decode(&panels))
	for _, p := range panels {
		names = append(names, p.Name+map[bool]string{true: "?"}[p.Stale])
	}
	return names
}

func (s *mqttStation) lists(want string) {
	s.t.Helper()
	await.Equal(s.t, "the list", want, func() string {
		time.Sleep(20 * time.Millisecond)
		return strings.Join(slices.Sorted(slices.Values(s.list())), " ")
	})
}

func (s *mqttStation) press(panel, key string) (status int) {
	s.t.Helper()
	response, err := http.Post(s.api+"/"+panel+"/keys", "application/json", strings.NewReader(`{"key":"`+key+`"}`))
	must(s.t, err)
	response.Body.Close()
	return response.StatusCode
}

// selfSigned writes a certificate for 127.0.0.1 that is its own authority.
func selfSigned(t *testing.T, name string) (certFile, keyFile string) {
	t.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	must(t, err)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
		IsCA: true, BasicConstraintsValid: true,
	}
	cert, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	must(t, err)
	secret, err := x509.MarshalPKCS8PrivateKey(key)
	must(t, err)
	save := func(kind string, der []byte) string {
		path := filepath.Join(t.TempDir(), name+".pem")
		must(t, os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600))
		return path
	}
	return save("CERTIFICATE", cert), save("PRIVATE KEY", secret)
}
