package cli

import (
	"github.com/faceplate-hmi/faceplate/internal/serve/metrics"
	"github.com/faceplate-hmi/faceplate/internal/ui/mqtt"
)

func (p *plant) joinBroker() {
	keyed := map[string]bool{}
	for _, c := range p.config.Panels {
		keyed[c.Name] = c.MQTTKeys
	}
	client := mqtt.Start(*p.config.MQTT, p.views.All(), func(name string) bool { return keyed[name] }, &p.views, p.log)
	p.broker.Store(client)
	p.opened = append(p.opened, client)
}

// readBroker adds what there is to say about MQTT to a reading.
func (p *plant) readBroker(r *metrics.Reading) {
	if p.config.MQTT == nil {
		return
	}
	r.MQTT = new(false)
	if client := p.broker.Load(); client != nil {
		r.MQTT, r.MQTTTrouble = new(client.Connected()), client.Trouble()
	}
	for _, remote := range p.views.All()[len(p.config.Panels):] { // they are listed after our own
		status, watched := remote.Status(), metrics.Panel{Name: remote.Name()}
		watched.Cautions, watched.LostKeys = status.Cautions, status.LostKeys
		r.Watched = append(r.Watched, watched)
	}
}
