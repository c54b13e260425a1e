package metrics

import (
	"encoding/json"
	"net/http"
)

const statusOK, statusDegraded = "ok", "degraded"

type healthReport struct {
	Status  string    `json:"status"`
	Panels  int       `json:"panels"`
	MQTT    *bool     `json:"mqtt_connected,omitempty"`
	Trouble []trouble `json:"trouble"`
}

type trouble struct {
	Panel  string   `json:"panel"`
	Causes []string `json:"causes"`
}

// health answers 200 also when degraded: a restart would cure no dead line, and
// would drop all the good ones.
func health(read func() Reading) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		r := read()
		report := healthReport{Status: statusOK, Panels: len(r.Panels), MQTT: r.MQTT, Trouble: []trouble{}}
		for _, p := range r.Panels {
			if len(p.Troubles) > 0 {
				report.Trouble = append(report.Trouble, trouble{p.Name, p.Troubles})
			}
		}
		if len(report.Trouble) > 0 || r.MQTT != nil && !*r.MQTT {
			report.Status = statusDegraded
		}
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Cache-Control", "no-store")
		_ = json.NewEncoder(w).Encode(report) // a client that has left needs no answer
	}
}
