package verify

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// Tolerances are the caller's.
type Tolerances struct {
	Abs, Rel float64
	Textbook bool // the tolerances are all that the caller asks for, and P must be convex everywhere
}

const (
	// DefaultTolerance is both tolerances, unless the caller sets others.
	DefaultTolerance = 1e-8

	// resolution is the share of the magnitudes in a sum below which float64 holds nothing.
	resolution = 1e-15

	// Data that was computed holds −1e-17 where 0 was meant, and no proof may rest on that.
	// These shares of the default tolerances, or of tighter ones, are taken for such noise in a limit and in Q.
	limitNoise, slopeNoise = 1e-4, 1e-6
)

// Allowed returns what a measure may come to, given its scale and the magnitudes that were summed in it.
func (t Tolerances) Allowed(scale, terms float64) float64 {
	return t.Abs + t.Rel*scale + numeric.Min(t.Rel, resolution)*terms
}

// Looser returns the looser of the two tolerances, for what has no scale.
func (t Tolerances) Looser() float64 { return max(t.Abs, t.Rel) }

// AreLoose reports whether they are looser than the defaults, so that an optimum need not have settled.
func (t Tolerances) AreLoose() bool { return t.Textbook || t.Looser() > DefaultTolerance }

// Excess returns the largest ratio of a measure to its tolerance.
func (t Tolerances) Excess(r *program.Residuals) float64 {
	return max(
		numeric.Ratio(r.Primal, t.Allowed(r.PrimalScale, 0)),
		numeric.Ratio(r.Dual, t.Allowed(r.DualScale, 0)),
		numeric.Ratio(r.Gap, t.Allowed(r.GapScale, 0)))
}

// Tolerances returns those of Reset.
func (v *Verifier) Tolerances() Tolerances { return v.tolerances }

// Leeway returns by how much limits that contradict each other may be missed in an optimum.
func (v *Verifier) Leeway() float64 { return v.tolerances.Looser() * v.given.LimitSize() }

// LimitNoise returns the contradiction below which nothing is proved.
func (v *Verifier) LimitNoise() float64 {
	return limitNoise * min(DefaultTolerance, v.tolerances.Looser()) * v.given.LimitSize()
}

// SlopeNoise returns the slope below which nothing is proved.
func (v *Verifier) SlopeNoise() float64 {
	costSize := asm.MaxAbs(v.given.Q)
	if costSize < 1 {
		costSize = max(costSize, v.given.P.MaxAbs())
	}
	return slopeNoise * min(DefaultTolerance, v.tolerances.Looser()) * min(1, costSize)
}
