//go:build !unix

package openfiles

import "math"

func descriptorLimit() uint64 { return math.MaxUint64 }
