package netconfig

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

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// PasswordVariable is the environment variable that holds the broker's password if no file does.
const PasswordVariable = "FACEPLATE_MQTT_PASSWORD"

const (
	defaultPrefix   = "faceplate"
	defaultInterval = 250 * time.Millisecond
	minInterval     = 10 * time.Millisecond
	maxInterval     = time.Hour

	plainPort, tlsPort = "1883", "8883"

	maxCredential = 8 << 10
)

// MQTT is the [mqtt] table of the config file.
type MQTT struct {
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

	checked *MQTTSettings
}

// MQTTSettings are the values that [MQTT.Check] derives from the keys and their files.
type MQTTSettings struct {
	Prefix, Station string
	Broker          *url.URL
	TLS             *tls.Config // nil for plain TCP
	Password        string
	Interval        time.Duration
}

// Settings returns the result of [MQTT.Check], which it calls first if nobody has.
func (c *MQTT) Settings() (_ *MQTTSettings, err error) {
	if c.checked == nil {
		_, err = c.Check("")
	}
	return c.checked, err
}

// Check validates the keys and reads their files, relative to dir. It opens no
// connection. With an error it returns the TOML key that is at fault.
func (c *MQTT) Check(dir string) (key string, err error) {
	s := &MQTTSettings{}
	for _, step := range []struct {
		key   string
		check func(c *MQTT, dir string) error
	}{
		{"broker", s.setBroker}, {"station", s.setStation}, {"prefix", s.setPrefix}, {"interval", s.setInterval},
		{"password_file", s.setPassword}, {"username", s.checkUsername},
		{"ca_file", s.setCA}, {"cert_file", s.checkCertificate}, {"key_file", s.setKeyPair},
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

// setBroker keeps the URL out of its errors, because a user may have put a password in it.
func (s *MQTTSettings) setBroker(c *MQTT, _ string) error {
	const form = "mqtt://HOST[:PORT], or mqtts://HOST[:PORT] for TLS"
	if strings.Contains(c.Broker, "@") {
		return errors.New("the broker's URL cannot hold a user or a password: " +
			"use username, and password_file or $" + PasswordVariable)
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
		s.TLS = &tls.Config{ServerName: u.Hostname(), MinVersion: tls.VersionTLS12}
	default:
		return fmt.Errorf("%.20s:// is not supported: give the broker as %s", u.Scheme, form)
	}
	n, err := strconv.ParseUint(port, 10, 16)
	if err != nil || n == 0 {
		return errors.New("the broker's port must be from 1 to 65535")
	}
	s.Broker = &url.URL{Scheme: u.Scheme, Host: net.JoinHostPort(u.Hostname(), port)}
	return nil
}

func (s *MQTTSettings) setStation(c *MQTT, _ string) error {
	s.Station = c.Station
	if s.Station != "" {
		return CheckStation(s.Station)
	}
	host, _ := os.Hostname() // an empty name is refused below
	s.Station, _, _ = strings.Cut(host, ".")
	if err := CheckStation(s.Station); err != nil {
		return fmt.Errorf("set station, because the machine's name will not do: %w", err)
	}
	return nil
}

func (s *MQTTSettings) setPrefix(c *MQTT, _ string) error {
	s.Prefix = cmp.Or(c.Prefix, defaultPrefix)
	return checkPrefix(s.Prefix)
}

func (s *MQTTSettings) setInterval(c *MQTT, _ string) (err error) {
	s.Interval, err = time.ParseDuration(cmp.Or(c.Interval, defaultInterval.String()))
	if err != nil || s.Interval < minInterval || s.Interval > maxInterval {
		return fmt.Errorf(`the interval is a time from "10ms" to "1h", not %.40q`, c.Interval)
	}
	return nil
}

func (s *MQTTSettings) setPassword(c *MQTT, dir string) error {
	if c.PasswordFile == "" {
		s.Password = os.Getenv(PasswordVariable)
		if len(s.Password) > maxCredential {
			return fmt.Errorf("$%s is longer than %d bytes", PasswordVariable, maxCredential)
		}
		return nil
	}
	text, err := textfile.Read(resolve(dir, c.PasswordFile), maxCredential)
	if err != nil {
		return err
	}
	s.Password = strings.TrimSpace(textfile.FromCodePage(text))
	if s.Password == "" || strings.Contains(s.Password, "\n") {
		return fmt.Errorf("%s must hold the password alone, on one line", c.PasswordFile)
	}
	return nil
}

func (s *MQTTSettings) checkUsername(c *MQTT, _ string) error {
	switch {
	case c.Username == "" && s.Password != "":
		return errors.New("a password, in password_file or $" + PasswordVariable + ", needs a username")
	case len(c.Username) > maxCredential || strings.ContainsFunc(c.Username, unicode.IsControl):
		return fmt.Errorf("a username has up to %d bytes, and no control character", maxCredential)
	}
	return nil
}

func (s *MQTTSettings) setCA(c *MQTT, dir string) (err error) {
	if c.CAFile != "" {
		var pool *x509.CertPool
		pool, err = s.readCertificates(dir, c.CAFile)
		if err == nil {
			s.TLS.RootCAs = pool
		}
	}
	return err
}

func (s *MQTTSettings) checkCertificate(c *MQTT, dir string) error {
	switch {
	case c.CertFile == "":
		return nil
	case c.KeyFile == "":
		return errors.New("cert_file needs key_file")
	}
	_, err := s.readCertificates(dir, c.CertFile)
	return err
}

func (s *MQTTSettings) setKeyPair(c *MQTT, dir string) error {
	switch {
	case c.KeyFile == "":
		return nil
	case c.CertFile == "":
		return errors.New("key_file needs cert_file")
	}
	pair, failure := LoadKeyPair(resolve(dir, c.CertFile), resolve(dir, c.KeyFile))
	switch {
	case failure == nil:
		s.TLS.Certificates = []tls.Certificate{pair}
		return nil
	case failure.Pair != nil:
		return fmt.Errorf("%s is not the unencrypted key of %s: %w", c.KeyFile, c.CertFile, failure.Pair)
	}
	return cmp.Or(failure.Cert, failure.Key)
}

func (s *MQTTSettings) readCertificates(dir, name string) (*x509.CertPool, error) {
	if s.TLS == nil {
		return nil, errors.New("a certificate is of no use without TLS: give the broker as mqtts://HOST")
	}
	text, err := textfile.Read(resolve(dir, name), maxPEMSize)
	if err != nil {
		return nil, err
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM([]byte(text)) {
		return nil, fmt.Errorf("%s holds no certificate in PEM form", name)
	}
	return pool, nil
}

func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

var (
	// A station's name has no dot, so that STATION.NAME can be read in only one way.
	validStation = lazy.Regexp(`^[\pL\pN][\pL\pN_-]{0,62}$`)
	validPrefix  = lazy.Regexp(`^[\pL\pN._-]+(/[\pL\pN._-]+)*$`)
)

const maxPrefix = 200

// CheckStation returns an error unless name can be a station's name in a topic.
func CheckStation(name string) error {
	if !validStation().MatchString(name) {
		return fmt.Errorf("%.80q cannot be a station's name: "+
			"use up to 63 letters, digits, '_' and '-', starting with a letter or digit", name)
	}
	return nil
}

func checkPrefix(prefix string) error {
	if len(prefix) > maxPrefix || !validPrefix().MatchString(prefix) {
		return fmt.Errorf("%.80q cannot be a prefix: "+
			"use up to %d bytes of letters, digits, '.', '_' and '-', with '/' between levels", prefix, maxPrefix)
	}
	return nil
}
