package models

import (
	"math"
	"math/rand/v2"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/internal/reference"
	"github.com/goqp/goqp/ipm"
)

const (
	noiseDraws = 4    // with both signs each; that all miss the sensitive direction by 20 times is a chance of 3e-6
	jumpShare  = 0.01 // of its unit: a variable that rounding moves this far has gone along a tie, unless that was predicted
	jumpFactor = 10   // a change of the working set alone seldom multiplies a predicted movement by more
)

// movement is the furthest that each variable moves when the data is disturbed by noiseUlps.
type movement struct {
	predicted []float64 // to first order, on the working set
	resolved  []float64 // by full solves where the working set changes; nil if it never does
}

func measureMovement(p *ipm.Problem, exact *reference.Solution, wholeEntries bool) (movement, error) {
	m := movement{predicted: make([]float64, len(exact.X))}
	sensitivity := exact.Sensitivity()
	for draw := range uint64(noiseDraws) {
		for _, size := range [...]float64{noiseUlps * ulp, -noiseUlps * ulp} {
			nearby := disturbed(p, draw, size)
			if wholeEntries {
				restoreWholeNumbers(nearby.A.Data, p.A.Data)
			}
			change, holds := sensitivity.Predict(nearby)
			widen(m.predicted, change)
			if holds {
				continue
			}
			moved, err := solveNearby(p, nearby)
			if err != nil {
				return movement{}, err
			}
			if m.resolved == nil {
				m.resolved = make([]float64, len(exact.X))
			}
			if moved.Status == ipm.Optimal {
				widen(m.resolved, combined(moved.X, -1, exact.X))
			}
		}
	}
	return m, nil
}

func restoreWholeNumbers(disturbed, given []float64) {
	for k, v := range given {
		if v == math.Trunc(v) {
			disturbed[k] = v
		}
	}
}

func widen(furthest, change []float64) {
	for j := range change {
		furthest[j] = max(furthest[j], math.Abs(change[j]))
	}
}

// solveNearby takes back the disturbance of P if that bends it down, and that of the constraints if they then clash.
func solveNearby(p, nearby *ipm.Problem) (*reference.Solution, error) {
	moved, err := reference.Solve(nearby)
	if err == nil && moved.Status == ipm.Nonconvex {
		nearby.P = p.P
		moved, err = reference.Solve(nearby)
	}
	if err == nil && moved.Status == ipm.Infeasible {
		costOnly := *p
		costOnly.Q = nearby.Q
		return reference.Solve(&costOnly)
	}
	return moved, err
}

// allowedDistances returns nil if x jumps, for then only the rounding of a tie makes it unique.
func (m movement) allowedDistances(variables []variable, x []float64) []float64 {
	within := make([]float64, len(x))
	for j, v := range variables {
		unit := v.unit
		if v.relative {
			unit = max(unit, math.Abs(x[j]))
		}
		within[j] = max(readable*unit, m.predicted[j])
		if m.resolved != nil && m.resolved[j] > max(jumpShare*unit, jumpFactor*m.predicted[j]) {
			return nil
		}
	}
	widen(within, m.resolved)
	return within
}

// disturbed changes each number by a share of half to all of size, up or down. Zeros stay zero,
// P stays symmetric, and the two limits of a row or variable move together.
func disturbed(p *ipm.Problem, seed uint64, size float64) *ipm.Problem {
	r := source{rand.New(rand.NewPCG(seed, 0))}
	factor := func() float64 { return 1 + size*r.sign()*r.between(0.5, 1) }
	c := qptest.Clone(p)
	for j := range c.Q {
		c.Q[j] *= factor()
		for k := range j + 1 {
			c.P.Row(j)[k] *= factor()
			c.P.Row(k)[j] = c.P.Row(j)[k]
		}
	}
	for k := range c.A.Data {
		c.A.Data[k] *= factor()
	}
	for _, limits := range [...][2][]float64{{c.Lower, c.Upper}, {c.XLower, c.XUpper}} {
		for k := range limits[0] {
			shared := factor()
			limits[0][k] *= shared
			limits[1][k] *= shared
		}
	}
	return c
}
