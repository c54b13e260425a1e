package serve

import (
	"github.com/faceplate-hmi/faceplate/internal/serve/metrics"
	"github.com/faceplate-hmi/faceplate/internal/ui/mqtt"
)

func (s *Server) startMQTT() {
	keysAllowed := map[string]bool{}
	for _, c := range s.config.Panels {
		keysAllowed[c.Name] = c.MQTTKeys
	}
	acceptsKeys := func(name string) bool { return keysAllowed[name] }
	client := mqtt.Start(*s.config.MQTT, s.views.All(), acceptsKeys, &s.views, s.log)
	s.broker.Store(client)
	_ = s.session.Own(client, nil)
}

// readMQTT adds the state of the broker connection and of other stations' panels to a reading.
func (s *Server) readMQTT(r *metrics.Reading) {
	if s.config.MQTT == nil {
		return
	}
	r.MQTT = new(false)
	if client := s.broker.Load(); client != nil {
		r.MQTT, r.MQTTFault = new(client.Connected()), client.Fault()
	}
	// The directory lists the panels of other stations after this server's own.
	for _, remote := range s.views.All()[len(s.config.Panels):] {
		status, watched := remote.Status(), metrics.Panel{Name: remote.Name()}
		watched.Cautions, watched.LostKeys = status.Cautions, status.LostKeys
		r.Watched = append(r.Watched, watched)
	}
}
