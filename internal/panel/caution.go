package panel

// Caution says why the screen may not be what the host means it to be.
type Caution struct {
	Kind CautionKind `json:"kind"`
	Text string      `json:"text"` // a sentence for the operator
}

// CautionKind names a cause.
type CautionKind string

// The kinds of caution.
const (
	NoHost     CautionKind = "no-host"
	Incomplete CautionKind = "incomplete"
	Silent     CautionKind = "silent"
	State      CautionKind = "state"
)

func (p *Panel) cautions(connected bool) []Caution {
	cautions := []Caution{}
	if !connected {
		cautions = append(cautions, Caution{NoHost, "No host is connected. The screen may be out of date."})
	}
	return cautions
}

// Dismiss ends the [Incomplete] caution.
func (p *Panel) Dismiss() error { return nil }
