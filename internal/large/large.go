// Package large generates sparse models of any size, in physical units. They are degenerate as real ones are.
// Each is written around a feasible plan, and its cost is bounded below, so it has an optimum.
package large

import (
	"math"
	"math/rand/v2"

	"github.com/goqp/goqp/ipm"
)

// leastSize gives every kind enough nodes, periods or strikes for its rows.
const leastSize = 50

// Kind is a family of models.
type Kind struct {
	Name string

	// Network tells that A is the incidence matrix of a graph, up to signs. A vertex of the set of
	// multipliers then has no entry above ‖Px + Q‖₁.
	Network bool

	write func(r source, d *draft, size int)
}

// Kinds returns every kind.
func Kinds() []Kind {
	return []Kind{
		{"option-surface", false, optionSurface},
		{"flow-network", true, flowNetwork},
		{"power-flow", false, powerFlow},
		{"dispatch", false, dispatch},
		{"transport", true, transport},
		{"table", true, table},
	}
}

// Generate returns a model with about size variables, and a point that meets its limits up to rounding.
func (k Kind) Generate(size int, seed uint64) (p *ipm.SparseProblem, plan []float64) {
	var d draft
	k.write(source{rand.New(rand.NewPCG(seed, 0))}, &d, max(size, leastSize))
	return d.problem(), d.plan
}

// source draws a model's parameters.
type source struct{ *rand.Rand }

func (r source) between(low, high float64) float64 { return low + (high-low)*r.Float64() }

// decades draws a positive number whose logarithm is uniform.
func (r source) decades(low, high float64) float64 { return low * math.Pow(high/low, r.Float64()) }

func (r source) chance(p float64) bool { return r.Float64() < p }

// hundredths rounds v as a price in dollars and cents is rounded.
func hundredths(v float64) float64 { return math.Round(100*v) / 100 }
