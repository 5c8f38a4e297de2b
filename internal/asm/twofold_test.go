package asm

import (
	"math"
	"testing"

	"github.com/goqp/goqp/internal/twofold"
)

// lowUnit is the size of the low parts. Divided by it, they are compared as any float64 is.
const lowUnit = 0x1p-53

func TestAxpyTwofoldKeepsWhatRoundingLoses(t *testing.T) {
	alpha := twofold.Float{High: -0.7, Low: 0.3 * lowUnit}
	eachLength(func(name string, n int) {
		check(t, name, rounding(4), func(s *space) (got, want []float64) {
			xHigh, xLow, yHigh, yLow := s.vector(n), s.vector(n), s.vector(n), s.vector(n)
			for i := range n {
				xLow[i] *= lowUnit
				yLow[i] *= lowUnit
				product := float64(alpha.High * xHigh[i])
				sum := twofold.Sum(yHigh[i], product)
				low := sum.Low + math.FMA(alpha.High, xHigh[i], -product) + yLow[i] + alpha.Low*xHigh[i] + alpha.High*xLow[i]
				want = append(want, sum.High, low/lowUnit)
			}
			s.readOnly(xHigh, xLow)
			AxpyTwofold(alpha, xHigh, xLow, yHigh, yLow)
			for i := range n {
				got = append(got, yHigh[i], yLow[i]/lowUnit)
			}
			return got, want
		})
	})
}
