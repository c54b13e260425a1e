package view

// CautionKinds returns the kind of each caution, for where their texts do not fit.
func (s Status) CautionKinds() []string {
	kinds := make([]string, len(s.Cautions))
	for i, c := range s.Cautions {
		kinds[i] = string(c.Kind)
	}
	return kinds
}
