package numeric_test

import (
	"math"
	"testing"

	"github.com/goqp/goqp/internal/numeric"
)

func TestRatioIsNeverNaN(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range [][3]float64{{0, 0, 0}, {1, 4, 0.25}, {1, 0, inf}, {inf, inf, inf}, {math.NaN(), 1, inf}} {
		if got := numeric.Ratio(c[0], c[1]); got != c[2] {
			t.Errorf("Ratio(%v, %v) = %v, want %v", c[0], c[1], got, c[2])
		}
	}
}

func TestPowerOfTwoRoundsInTheLogarithm(t *testing.T) {
	for v, want := range map[float64]float64{1: 1, 1.41: 1, 1.42: 2, 0.3: 0.25, 1000: 1024} {
		if got := numeric.PowerOfTwo(v); got != want {
			t.Errorf("PowerOfTwo(%v) = %v, want %v", v, got, want)
		}
	}
}

func TestRoughInverseRootBringsAnEntryNearOne(t *testing.T) {
	for v, want := range map[float64]float64{0: 1, 1: 1, -16: 0.25, 0x1p1000: 0x1p-500, 0x1p-1074: 0x1p511} {
		if got := numeric.RoughInverseRoot(v); got != want {
			t.Errorf("RoughInverseRoot(%v) = %v, want %v", v, got, want)
		}
	}
}
