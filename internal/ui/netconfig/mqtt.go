package mqtt

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// PasswordVariable holds the password if no file does.
const PasswordVariable = "FACEPLATE_MQTT_PASSWORD"

const (
	defaultPrefix   = "faceplate"
	defaultInterval = 250 * time.Millisecond
	minInterval     = 10 * time.Millisecond
	maxInterval     = time.Hour

	plainPort, tlsPort = "1883", "8883"

	maxCredential = 8 << 10
	maxPEMSize    = 1 << 20
)

// Config is the table [mqtt].
type Config struct {
	Broker       string `toml:"broker"`
	Station      string `toml:"station"`
	Prefix       string `toml:"prefix"`
	Username     string `toml:"username"`
	PasswordFile string `toml:"password_file"`
	CAFile       string `toml:"ca_file"`
	CertFile     string `toml:"cert_file"`
	KeyFile      string `toml:"key_file"`
	Interval     string `toml:"interval"`  // the least time between two snapshots of a panel
	Watch        bool   `toml:"watch"`     // show the panels of other stations
	SendKeys     bool   `toml:"send_keys"` // and press their keys

	checked *settings
}

// settings are what [Config.Check] makes of a config and its files.
type settings struct {
	topics
	broker   *url.URL
	tls      *tls.Config // nil for plain TCP
	password string
	interval time.Duration
}

// Check reads the files, relative to dir, and opens no connection. With an
// error it returns the TOML key that is at fault.
func (c *Config) Check(dir string) (key string, err error) {
	s := &settings{}
	for _, step := range []struct {
		key   string
		check func(c *Config, dir string) error
	}{
		{"broker", s.setBroker}, {"station", s.setStation}, {"prefix", s.setPrefix}, {"interval", s.setInterval},
		{"password_file", s.setPassword}, {"username", s.checkUsername},
		{"ca_file", s.setAuthority}, {"cert_file", s.checkCertificate}, {"key_file", s.setKeyPair},
	} {
		if err := step.check(c, dir); err != nil {
			return step.key, err
		}
	}
	if c.SendKeys && !c.Watch {
		return "send_keys", errors.New("send_keys is for the panels of other stations, so it needs watch = true")
	}
	c.checked = s
	return "", nil
}

// setBroker never quotes the URL, which may hold a password by mistake.
func (s *settings) setBroker(c *Config, _ string) error {
	const form = "mqtt://HOST[:PORT], or mqtts://HOST[:PORT] for TLS"
	if strings.Contains(c.Broker, "@") {
		return errors.New("the broker's URL cannot hold a user or a password: use username, and password_file or $" + PasswordVariable)
	}
	u, err := url.Parse(strings.TrimSpace(c.Broker))
	if err != nil || u.Hostname() == "" || strings.Trim(u.Path, "/") != "" || u.RawQuery != "" || u.Fragment != "" {
		return errors.New("give the broker as " + form)
	}
	port := cmp.Or(u.Port(), plainPort)
	switch u.Scheme {
	case "mqtt", "tcp":
	case "mqtts", "ssl", "tls":
		port = cmp.Or(u.Port(), tlsPort)
		s.tls = &tls.Config{ServerName: u.Hostname(), MinVersion: tls.VersionTLS12}
	default:
		return fmt.Errorf("%.20s:// is not supported: give the broker as %s", u.Scheme, form)
	}
	if n, err := strconv.ParseUint(port, 10, 16); err != nil || n == 0 {
		return errors.New("the broker's port must be from 1 to 65535")
	}
	s.broker = &url.URL{Scheme: u.Scheme, Host: net.JoinHostPort(u.Hostname(), port)}
	return nil
}

func (s *settings) setStation(c *Config, _ string) error {
	if s.station = c.Station; s.station != "" {
		return checkStation(s.station)
	}
	host, _ := os.Hostname() // an empty name is refused below
	s.station, _, _ = strings.Cut(host, ".")
	if err := checkStation(s.station); err != nil {
		return fmt.Errorf("set station, because the machine's name will not do: %w", err)
	}
	return nil
}

func (s *settings) setPrefix(c *Config, _ string) error {
	s.prefix = cmp.Or(c.Prefix, defaultPrefix)
	return checkPrefix(s.prefix)
}

func (s *settings) setInterval(c *Config, _ string) (err error) {
	s.interval, err = time.ParseDuration(cmp.Or(c.Interval, defaultInterval.String()))
	if err != nil || s.interval < minInterval || s.interval > maxInterval {
		return fmt.Errorf(`the interval is a time from "10ms" to "1h", not %.40q`, c.Interval)
	}
	return nil
}

func (s *settings) setPassword(c *Config, dir string) error {
	if c.PasswordFile == "" {
		if s.password = os.Getenv(PasswordVariable); len(s.password) > maxCredential {
			return fmt.Errorf("$%s is longer than %d bytes", PasswordVariable, maxCredential)
		}
		return nil
	}
	text, err := readFile(dir, c.PasswordFile, maxCredential)
	if err != nil {
		return err
	}
	if s.password = strings.TrimSpace(textfile.FromCodePage(text)); s.password == "" || strings.Contains(s.password, "\n") {
		return fmt.Errorf("%s must hold the password alone, on one line", c.PasswordFile)
	}
	return nil
}

func (s *settings) checkUsername(c *Config, _ string) error {
	switch {
	case c.Username == "" && s.password != "":
		return errors.New("a password, in password_file or $" + PasswordVariable + ", needs a username")
	case len(c.Username) > maxCredential || strings.ContainsFunc(c.Username, unicode.IsControl):
		return fmt.Errorf("a username has up to %d bytes, and no control character", maxCredential)
	}
	return nil
}

func (s *settings) setAuthority(c *Config, dir string) (err error) {
	if c.CAFile != "" {
		var pool *x509.CertPool
		if pool, err = s.readCertificates(dir, c.CAFile); err == nil {
			s.tls.RootCAs = pool
		}
	}
	return err
}

func (s *settings) checkCertificate(c *Config, dir string) error {
	switch {
	case c.CertFile == "":
		return nil
	case c.KeyFile == "":
		return errors.New("cert_file needs key_file")
	}
	_, err := s.readCertificates(dir, c.CertFile)
	return err
}

func (s *settings) setKeyPair(c *Config, dir string) error {
	switch {
	case c.KeyFile == "":
		return nil
	case c.CertFile == "":
		return errors.New("key_file needs cert_file")
	}
	cert, certErr := readFile(dir, c.CertFile, maxPEMSize)
	key, keyErr := readFile(dir, c.KeyFile, maxPEMSize)
	if err := cmp.Or(certErr, keyErr); err != nil {
		return err
	}
	pair, err := tls.X509KeyPair([]byte(cert), []byte(key))
	if err != nil {
		return fmt.Errorf("%s is not the unencrypted key of %s: %w", c.KeyFile, c.CertFile, err)
	}
	s.tls.Certificates = []tls.Certificate{pair}
	return nil
}

func (s *settings) readCertificates(dir, name string) (*x509.CertPool, error) {
	if s.tls == nil {
		return nil, errors.New("a certificate is of no use without TLS: give the broker as mqtts://HOST")
	}
	text, err := readFile(dir, name, maxPEMSize)
	if err != nil {
		return nil, err
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM([]byte(text)) {
		return nil, fmt.Errorf("%s holds no certificate in PEM form", name)
	}
	return pool, nil
}

func readFile(dir, path string, limit int64) (string, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	return textfile.Read(path, limit)
}
