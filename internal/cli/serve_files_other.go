//go:build !unix

package cli

import "math"

func descriptorLimit() uint64 { return math.MaxUint64 }
