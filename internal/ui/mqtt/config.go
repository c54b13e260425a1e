package mqtt

import (
	"crypto/tls"
	"net/url"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
)

// Config is the [mqtt] table of the config file.
type Config = netconfig.MQTT

// settings are what the client needs of a checked [Config].
type settings struct {
	topics
	broker   *url.URL
	tls      *tls.Config // nil for plain TCP
	password string
	interval time.Duration
}

func settingsOf(config Config) (*settings, error) {
	s, err := config.Settings()
	if err != nil {
		return nil, err
	}
	return &settings{topics{s.Prefix, s.Station}, s.Broker, s.TLS, s.Password, s.Interval}, nil
}
