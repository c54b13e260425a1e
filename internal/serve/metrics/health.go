package metrics

import (
	"encoding/json"
	"net/http"
	"slices"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

const statusOK, statusDegraded = "ok", "degraded"

type healthReport struct {
	Status    string        `json:"status"`
	Panels    int           `json:"panels"`
	MQTT      *bool         `json:"mqtt_connected,omitempty"`
	MQTTFault string        `json:"mqtt_trouble,omitempty"`
	Faults    []panelFaults `json:"trouble"`

	// These do not affect Status, because a host that is switched off is not a fault of the server.
	Cautions       int                       `json:"cautions"`
	CautionsByKind map[panel.CautionKind]int `json:"cautions_by_kind"`
	LostKeys       int64                     `json:"lost_keys"`
}

type panelFaults struct {
	Panel  string   `json:"panel"`
	Causes []string `json:"causes"`
}

func summarise(r Reading) healthReport {
	shown := slices.Concat(r.Panels, r.Watched)
	report := healthReport{
		Status: statusOK, Panels: len(r.Panels), MQTT: r.MQTT, MQTTFault: r.MQTTFault,
		Faults: []panelFaults{}, CautionsByKind: countCautions(shown...),
	}
	for _, p := range shown {
		if len(p.Faults) > 0 {
			report.Faults = append(report.Faults, panelFaults{p.Name, p.Faults})
		}
		report.Cautions += len(p.Cautions)
		report.LostKeys += p.LostKeys
	}
	if len(report.Faults) > 0 || !r.mqttHealthy() {
		report.Status = statusDegraded
	}
	return report
}

// health answers 200 even when degraded. An error would make a supervisor restart the
// server, which repairs no broken line and interrupts all the working ones.
func health(read func() Reading) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Cache-Control", "no-store")
		_ = json.NewEncoder(w).Encode(summarise(read())) // An error means that the client has gone.
	}
}
