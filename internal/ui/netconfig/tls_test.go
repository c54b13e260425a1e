package netconfig

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// writeKeyPair writes a self-signed certificate to NAME.crt and its key to NAME.key.
func writeKeyPair(t *testing.T, name string) {
	t.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	must(t, err)
	cert, err := x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, key.Public(), key)
	must(t, err)
	private, err := x509.MarshalPKCS8PrivateKey(key)
	must(t, err)
	must(t, os.WriteFile(name+".crt", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: cert}), 0o600))
	must(t, os.WriteFile(name+".key", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private}), 0o600))
}

func TestMQTTUsesItsClientCertificate(t *testing.T) {
	dir := t.TempDir()
	writeKeyPair(t, filepath.Join(dir, "a"))
	writeKeyPair(t, filepath.Join(dir, "b"))
	t.Setenv(PasswordVariable, "")
	c := MQTT{Broker: "mqtts://broker.invalid", Station: "s", CertFile: "a.crt", KeyFile: "b.key"}
	key, err := c.Check(dir)
	if key != "key_file" || !strings.HasPrefix(fmt.Sprint(err), "b.key is not the unencrypted key of a.crt") {
		t.Errorf("with another certificate's key: got %s: %v", key, err)
	}
	c.KeyFile = "a.key"
	_, err = c.Check(dir)
	must(t, err)
	settings, err := c.Settings()
	must(t, err)
	if len(settings.TLS.Certificates) != 1 {
		t.Errorf("the client has %d certificates", len(settings.TLS.Certificates))
	}
}

func TestOnlyClearTextBeyondLoopbackGivesAWarning(t *testing.T) {
	for _, test := range []struct {
		HTTP
		warns bool
	}{
		{HTTP{Address: ":8080"}, true},
		{HTTP{Address: ":8080", CertFile: "a.crt"}, false},
		{HTTP{Address: "localhost:8080"}, false},
	} {
		var log strings.Builder
		test.WarnIfUnencrypted(slog.New(slog.NewTextHandler(&log, nil)))
		if strings.Contains(log.String(), "without TLS") != test.warns {
			t.Errorf("%+v: the log has %q", test, log.String())
		}
	}
}
