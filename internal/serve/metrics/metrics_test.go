package metrics

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/line"
)

func get(t *testing.T, path string, r Reading) string {
	t.Helper()
	w := httptest.NewRecorder()
	Routes("v1", func() Reading { return r })["GET "+path].ServeHTTP(w, httptest.NewRequest(http.MethodGet, path, nil))
	if w.Code != http.StatusOK {
		t.Fatalf("%s: status %d", path, w.Code)
	}
	return w.Body.String()
}

var (
	good = Panel{Name: "till", Model: "kube", Status: panel.Status{
		Line:   line.Status{Address: `C:\"x"`, Connected: true, Reconnects: 2},
		Counts: panel.Counts{Received: 30, Sent: 4, Warnings: 5},
	}}
	bad = Panel{Name: "press", Model: "qterm2", Faults: []string{"line: gone"}}
)

func TestMetrics(t *testing.T) {
	text := get(t, "/metrics", Reading{Panels: []Panel{good, bad}, MQTT: new(true)})
	for _, want := range []string{
		`faceplate_build_info{version="v1"} 1`, `faceplate_panels 2`, `faceplate_mqtt_connected 1`,
		`faceplate_panel_info{line="C:\\\"x\"",model="kube",panel="till"} 1`,
		`faceplate_received_bytes_total{panel="till"} 30`, `faceplate_sent_bytes_total{panel="till"} 4`,
		`faceplate_warnings_total{panel="till"} 5`, `faceplate_line_reconnects_total{panel="till"} 2`,
		`faceplate_line_connected{panel="till"} 1`, `faceplate_line_connected{panel="press"} 0`,
		`faceplate_panel_healthy{panel="till"} 1`, `faceplate_panel_healthy{panel="press"} 0`,
		`# TYPE go_goroutines gauge`,
	} {
		if !strings.Contains(text, want+"\n") {
			t.Errorf("the metrics lack %s", want)
		}
	}
	if strings.Contains(get(t, "/metrics", Reading{}), "mqtt") {
		t.Error("there is a metric of a broker that is not configured")
	}
}

func TestHealth(t *testing.T) {
	const noCautions = `,"cautions":0,` +
		`"cautions_by_kind":{"incomplete":0,"keys-unconfirmed":0,"no-host":0,"silent":0,"state":0},"lost_keys":0}`
	for want, r := range map[string]Reading{
		`{"status":"ok","panels":0,"trouble":[]}`: {},
		`{"status":"ok","panels":1,"mqtt_connected":true,"trouble":[]}`: {
			Panels: []Panel{good}, MQTT: new(true),
		},
		`{"status":"degraded","panels":0,"mqtt_connected":false,"trouble":[]}`: {
			MQTT: new(false),
		},
		`{"status":"degraded","panels":2,"trouble":[{"panel":"press","causes":["line: gone"]}]}`: {
			Panels: []Panel{good, bad},
		},
	} {
		want = strings.TrimSuffix(want, "}") + noCautions
		if got := strings.TrimSpace(get(t, "/healthz", r)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func reports(t *testing.T, r Reading, wanted ...string) {
	t.Helper()
	text := get(t, "/healthz", r) + get(t, "/metrics", r)
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("neither health nor the metrics have %s", want)
		}
	}
}

func TestCautionsAndLostKeysAreCountedAndDegradeNothing(t *testing.T) {
	oven, saw := Panel{Name: "oven"}, Panel{Name: "saw"}
	oven.Cautions, oven.LostKeys = []panel.Caution{{Kind: panel.NoHost}, {Kind: panel.Incomplete}}, 2
	saw.Cautions, saw.LostKeys = []panel.Caution{{Kind: panel.NoHost}}, 5
	reports(t, Reading{Panels: []Panel{oven, saw}}, `"status":"ok"`,
		`"cautions":3,"cautions_by_kind":{"incomplete":1,"keys-unconfirmed":0,"no-host":2,"silent":0,"state":0},`+
			`"lost_keys":7`,
		`faceplate_panel_cautions{kind="incomplete",panel="oven"} 1`,
		`faceplate_panel_cautions{kind="incomplete",panel="saw"} 0`,
		`faceplate_lost_keys_total{panel="saw"} 5`, `faceplate_panel_healthy{panel="oven"} 1`)
}

func TestAFaultWithAConnectedBrokerDegrades(t *testing.T) {
	reports(t, Reading{MQTT: new(true)}, "faceplate_mqtt_healthy 1")
	reports(t, Reading{MQTT: new(true), MQTTFault: "refused"}, `"status":"degraded"`,
		`"mqtt_connected":true,"mqtt_trouble":"refused"`, "faceplate_mqtt_connected 1", "faceplate_mqtt_healthy 0")
}
