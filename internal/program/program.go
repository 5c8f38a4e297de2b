// Package program holds the data of a quadratic program, whole or compressed, and evaluates points on it.
package program

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
)

// A Program is a problem with its rows and bounds stacked into one list of M + N constraints:
//
//	minimize ½xᵀPx + Qᵀx  subject to  Lower ≤ Cx ≤ Upper,  C = [A; I]
//
// A missing limit is an infinity.
type Program struct {
	N, M         int
	P, A         Matrix
	Q            []float64
	Lower, Upper []float64
	Equalities   int  // the pairs of equal limits, as they were loaded
	Free         bool // no variable has a bound; false promises nothing
	Penalties
}

// Carve takes room for the vectors.
func (g *Program) Carve(n, m int, room *arena.Arena) {
	g.N, g.M = n, m
	g.Q, g.Lower, g.Upper = room.Floats(n), room.Floats(m+n), room.Floats(m+n)
}

// Limited returns the number of constraints, from the first on, that may have a limit.
func (g *Program) Limited() int {
	if g.Free {
		return g.M
	}
	return g.M + g.N
}

// MulC sets dst ← Cx.
func (g *Program) MulC(dst, x []float64) {
	g.A.MulVec(dst[:g.M], x)
	copy(dst[g.M:], x)
}

// RowOfC returns row k of C with its zeros, and a column before which it has only those.
// That is either A's own memory, or room.
func (g *Program) RowOfC(k int, room []float64) (row []float64, first int) {
	if d := &g.A.Dense; k < g.M && !g.A.Compressed {
		return d.Data[k*d.Stride:][:d.Cols], 0
	}
	clear(room)
	if k >= g.M {
		room[k-g.M] = 1
		return room, k - g.M
	}
	stored := g.A.Row(k)
	for i, j := range stored.Columns {
		room[j] = stored.Values[i]
	}
	if len(stored.Columns) > 0 {
		first = int(stored.Columns[0])
	}
	return room, first
}

// LargestInRow returns the largest magnitude in row k of C.
func (g *Program) LargestInRow(k int) float64 {
	if k >= g.M {
		return 1
	}
	return asm.MaxAbs(g.A.Row(k).Values)
}

// Distance returns entry k of Cx less a limit, rounded only once.
func (g *Program) Distance(k int, x []float64, limit float64) float64 {
	if k >= g.M {
		return x[k-g.M] - limit
	}
	value := g.A.Row(k).compensatedDot(x, Exact)
	value.add(-limit)
	return value.value()
}

// MulTransC sets dst ← Cᵀy.
func (g *Program) MulTransC(dst, y []float64) {
	g.A.MulTransVec(dst, y[:g.M])
	asm.Axpy(1, y[g.M:], dst)
}

// Limit returns the limit of constraint k that a multiplier of y's sign belongs to.
func (g *Program) Limit(k int, y float64) float64 {
	if y > 0 {
		return g.Upper[k]
	}
	return g.Lower[k]
}

// IsEquality reports whether constraint k has equal limits that may not give way.
func (g *Program) IsEquality(k int) bool { return g.Lower[k] == g.Upper[k] && !g.HasSoftLimit(k) }

// HasInequalities reports whether some limit is not a hard equality.
func (g *Program) HasInequalities() bool {
	for k, lower := range g.Lower {
		if (numeric.Finite(lower) || numeric.Finite(g.Upper[k])) && !g.IsEquality(k) {
			return true
		}
	}
	return false
}

// Clamp puts x within its hard bounds.
func (g *Program) Clamp(x []float64) {
	if g.Free {
		return
	}
	lower, upper := g.Lower[g.M:][:len(x)], g.Upper[g.M:][:len(x)]
	for j, v := range x {
		if (v < lower[j] || v > upper[j]) && !g.Penalty(g.M+j, v-upper[j]).IsSoft() {
			x[j] = numeric.Min(numeric.Max(x[j], lower[j]), upper[j])
		}
	}
}

// CurvatureRounding returns how far rounding alone takes the eigenvalues of P below zero, once its diagonal is scaled to 1.
func (g *Program) CurvatureRounding() float64 { return 16 * numeric.Epsilon * float64(g.N) }

// LimitSize returns the largest finite limit, but at most 1. What would be rounding beside
// ordinary numbers is not when all of them are tiny.
func (g *Program) LimitSize() float64 {
	size := 0.0
	for k, lower := range g.Lower {
		for _, limit := range [...]float64{lower, g.Upper[k]} {
			if numeric.Finite(limit) {
				size = numeric.Max(size, math.Abs(limit))
			}
		}
		if size >= 1 {
			return 1
		}
	}
	return size
}

// Checksum returns a hash of the bits of q, the limits and the penalties.
func (g *Program) Checksum() (sum uint64) {
	vectors := [...][]float64{g.Q, g.Lower, g.Upper, nil, nil}
	if g.Soft {
		vectors[3], vectors[4] = g.Linear, g.Quadratic
	}
	for _, vector := range vectors {
		sum = hash(sum, vector)
	}
	return sum
}

// Checksum returns a hash of the bits of the stored entries.
func (a *Matrix) Checksum() (sum uint64) {
	for i := range a.Rows {
		sum = hash(sum, a.Row(i).Values)
	}
	return sum
}

func hash(sum uint64, values []float64) uint64 {
	for _, v := range values {
		sum = (sum ^ math.Float64bits(v)) * numeric.GoldenRatio
		sum ^= sum >> 29
	}
	return sum
}

// An Activity says which limit of a constraint is in a working set. Its sign is that of the
// constraint's multiplier. It is an alias, so that an arena can hold a list of them.
type Activity = int32

// The activities.
const (
	Inactive Activity = 0
	AtUpper  Activity = 1
	AtLower  Activity = -1
	Equality Activity = 2

	// A soft limit that gives way.
	BeyondUpper Activity = 3
	BeyondLower Activity = -3
)

// Negligible is the share of the largest multiplier or move below which one is taken for zero.
// An interior point at the default tolerances leaves the inactive ones below it.
const Negligible = 1e-7

// ActivityFor returns the activity that suits the multiplier y on constraint k, taken as hard.
func (g *Program) ActivityFor(k int, y float64) Activity {
	switch {
	case g.Lower[k] == g.Upper[k]:
		return Equality
	case y == 0 || !numeric.Finite(g.Limit(k, y)):
		return Inactive
	case y > 0:
		return AtUpper
	}
	return AtLower
}

// ActiveLimit returns the limit at which an active constraint lies.
func (g *Program) ActiveLimit(k int, a Activity) float64 { return g.Limit(k, float64(a)) }

// Beyond returns the activity of a soft limit that gives way to a multiplier of y's sign.
func Beyond(y float64) Activity {
	if y > 0 {
		return BeyondUpper
	}
	return BeyondLower
}

// GivesWay reports whether a is BeyondUpper or BeyondLower.
func GivesWay(a Activity) bool { return a == BeyondUpper || a == BeyondLower }

// OnReaching is ActivityFor with the penalties: a soft limit with no linear one gives way to any multiplier.
func (g *Program) OnReaching(k int, y float64) Activity {
	a := g.ActivityFor(k, y)
	if a != Inactive && g.Penalty(k, y).Linear == 0 {
		return Beyond(y)
	}
	return a
}
