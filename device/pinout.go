package device

// Pinout says how a serial adapter is wired in a panel's place.
type Pinout struct {
	// Warnings are whole sentences, to be read before any wire is touched.
	Warnings []string `json:"warnings"`
	// Connectors has one entry for each connector and interface that the panel was made with.
	// It is empty if the pins are not known.
	Connectors []Connector `json:"connectors,omitempty"`
	Source     string      `json:"source"` // the place in the maker's manual
}

// Connector is one of a panel's connectors, with one interface such as RS-232.
type Connector struct {
	Name string `json:"name"`
	Pins []Pin  `json:"pins"`
}

// Pin is a pin of a panel's connector.
type Pin struct {
	Number  string `json:"number"`           // such as "3" or "1, 2"; "?" if it is not known
	Signal  string `json:"signal"`           // as seen from the panel
	Adapter string `json:"adapter"`          // where the machine's wire to this pin goes instead
	Supply  bool   `json:"supply,omitempty"` // the wire carries power, and must not reach the adapter
}
