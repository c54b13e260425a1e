// Package metrics serves /healthz and /metrics for package serve. It keeps no state:
// each request asks the server for a new [Reading].
package metrics

import (
	"net/http"
	"slices"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

// maxScrapes is how many scrapes may run at once. One more gets 503.
const maxScrapes = 4

// Reading is the state of a server's panels at one moment.
type Reading struct {
	Panels []Panel
	// Watched are the panels of other stations. Only their cautions and lost keys count.
	Watched []Panel
	MQTT    *bool // whether the broker is connected; nil if there is none
	// MQTTFault is why MQTT is not working, or "". It can be set while the broker is connected.
	MQTTFault string
}

func (r Reading) mqttHealthy() bool { return r.MQTTFault == "" && (r.MQTT == nil || *r.MQTT) }

// Panel is one panel in a [Reading].
type Panel struct {
	Name, Model string
	panel.Status
	// Faults are the reasons why the panel is not working, if any.
	Faults []string
}

// countCautions counts the cautions by kind. It includes the kinds with a count of 0, so
// that an alert sees them end.
func countCautions(panels ...Panel) map[panel.CautionKind]int {
	counts := map[panel.CautionKind]int{}
	for _, kind := range panel.CautionKinds {
		counts[kind] = 0
	}
	for _, p := range panels {
		for _, c := range p.Cautions {
			counts[c.Kind]++
		}
	}
	return counts
}

// Routes returns the handlers of /healthz and /metrics, by their patterns.
func Routes(version string, read func() Reading) map[string]http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		collector{version, read},
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
	)
	return map[string]http.Handler{
		"GET /healthz": health(read),
		// Continue on errors, because a sandbox may hide the process's own figures.
		"GET /metrics": promhttp.HandlerFor(registry, promhttp.HandlerOpts{
			MaxRequestsInFlight: maxScrapes, ErrorHandling: promhttp.ContinueOnError,
		}),
	}
}

func describe(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc("faceplate_"+name, help, labels, nil)
}

var (
	buildInfo  = describe("build_info", "Always 1; the label has the version.", "version")
	panelCount = describe("panels", "The panels that this process runs.")
	panelInfo  = describe("panel_info", "Always 1; the labels have the model and the line.",
		"panel", "model", "line")
	mqttConnected = describe("mqtt_connected", "1 while the broker is connected.")
	mqttHealthy   = describe("mqtt_healthy", "0 while the broker is away or /healthz has mqtt_trouble.")
	lostKeys      = describe("lost_keys_total", "Presses that did not reach the host for certain.", "panel")
	panelCautions = describe("panel_cautions", "The reasons why a panel's screen or keys may be wrong.",
		"panel", "kind")
)

var perPanel = []struct {
	desc  *prometheus.Desc
	kind  prometheus.ValueType
	value func(Panel) float64
}{
	{describe("received_bytes_total", "Bytes from the host. On a bus, each panel hears all.", "panel"),
		prometheus.CounterValue, func(p Panel) float64 { return float64(p.Received) }},
	{describe("sent_bytes_total", "Bytes to the host.", "panel"),
		prometheus.CounterValue, func(p Panel) float64 { return float64(p.Sent) }},
	{describe("warnings_total", "What the real panel would have dropped in silence.", "panel"),
		prometheus.CounterValue, func(p Panel) float64 { return float64(p.Warnings) }},
	{describe("line_reconnects_total", "Connections of the line after its first.", "panel"),
		prometheus.CounterValue, func(p Panel) float64 { return float64(p.Line.Reconnects) }},
	{describe("line_connected", "1 while the line has a host, or its serial port is open.", "panel"),
		prometheus.GaugeValue, func(p Panel) float64 { return oneIf(p.Line.Connected) }},
	{describe("panel_healthy", "0 while /healthz lists the panel as in trouble.", "panel"),
		prometheus.GaugeValue, func(p Panel) float64 { return oneIf(len(p.Faults) == 0) }},
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// collector makes Prometheus metrics of one reading for each scrape.
type collector struct {
	version string
	read    func() Reading
}

func (collector) Describe(descs chan<- *prometheus.Desc) {
	fixed := []*prometheus.Desc{buildInfo, panelCount, panelInfo, panelCautions, lostKeys, mqttConnected, mqttHealthy}
	for _, desc := range fixed {
		descs <- desc
	}
	for _, m := range perPanel {
		descs <- m.desc
	}
}

func (c collector) Collect(metrics chan<- prometheus.Metric) {
	emit := func(desc *prometheus.Desc, kind prometheus.ValueType, value float64, labels ...string) {
		m, err := prometheus.NewConstMetric(desc, kind, value, labels...)
		if err != nil { // A label must be UTF-8, and a path may not be.
			m = prometheus.NewInvalidMetric(desc, err)
		}
		metrics <- m
	}
	r := c.read()
	emit(buildInfo, prometheus.GaugeValue, 1, c.version)
	emit(panelCount, prometheus.GaugeValue, float64(len(r.Panels)))
	if r.MQTT != nil {
		emit(mqttConnected, prometheus.GaugeValue, oneIf(*r.MQTT))
		emit(mqttHealthy, prometheus.GaugeValue, oneIf(r.mqttHealthy()))
	}
	for _, p := range r.Panels {
		emit(panelInfo, prometheus.GaugeValue, 1, p.Name, p.Model, p.Line.Address)
		for _, m := range perPanel {
			emit(m.desc, m.kind, m.value(p), p.Name)
		}
	}
	for _, p := range slices.Concat(r.Panels, r.Watched) {
		emit(lostKeys, prometheus.CounterValue, float64(p.LostKeys), p.Name)
		for kind, count := range countCautions(p) {
			emit(panelCautions, prometheus.GaugeValue, float64(count), p.Name, string(kind))
		}
	}
}
