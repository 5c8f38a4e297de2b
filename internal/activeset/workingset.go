package activeset

import (
	"math"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/mat"
)

// A workingSet is a list of linearly independent constraints that are held as equalities.
// With P = LLᵀ, row i of V is L⁻¹cᵢ for the member's row cᵢ of C, and VVᵀ + E = RRᵀ is the
// Schur complement, with the members' elasticities on the diagonal of E. A change of one member updates R in O(size²).
type workingSet struct {
	v, r    mat.Dense
	size    int
	members []member
	y       []float64 // the members' multipliers
	rhs     []float64 // RRᵀy = rhs at the minimum

	// The first solved entries of R⁻¹rhs, which new members leave as they are.
	forward []float64
	solved  int

	// The constraint on its way in.
	candidate         member
	entering, overlap []float64 // its v, and R⁻¹Vv
	norm2             float64   // vᵀv
	rest              float64   // vᵀv − ‖R⁻¹Vv‖²

	cosines, sines []float64
}

// independence is the squared sine of the angle to the members' span below which a constraint
// depends on them. R holds squares, so a smaller one would be mostly rounding.
const independence = 1e-11

func (w *workingSet) carve(n, most int, room *arena.Arena) {
	w.y, w.rhs, w.entering, w.overlap = room.Floats(most), room.Floats(most), room.Floats(n), room.Floats(most)
	w.forward, w.cosines, w.sines = room.Floats(most), room.Floats(most), room.Floats(most)
}

func (w *workingSet) factor() mat.Dense {
	return mat.Dense{Rows: w.size, Cols: w.size, Data: w.r.Data, Stride: w.r.Stride}
}

// present makes stacked constraint k the entering one.
func (w *workingSet) present(g *program.Program, l mat.Dense, k int) {
	if k < g.M {
		g.A.Row(k).CopyTo(w.entering)
		chol.Forward(l, w.entering)
	} else {
		j := k - g.M
		clear(w.entering)
		w.entering[j] = 1
		chol.Forward(l.View(j, j, g.N-j, g.N-j), w.entering[j:])
	}
	w.norm2 = asm.Dot(w.entering, w.entering)
}

// project sets the overlap of the entering constraint with the members.
func (w *workingSet) project() {
	overlap := w.overlap[:w.size]
	w.rest = w.norm2
	if w.size > 0 {
		asm.MulVec(overlap, w.v.Data, w.v.Stride, w.entering)
		chol.Forward(w.factor(), overlap)
		w.rest -= asm.Dot(overlap, overlap)
	}
}

// independent reports whether the projected candidate is independent of the members.
func (w *workingSet) independent() bool {
	if w.rest+w.candidate.elastic <= independence*w.norm2 {
		return false
	}
	rigid := w.size
	for i := 0; rigid >= len(w.entering) && i < w.size; i++ {
		if w.members[i].elastic > 0 {
			rigid--
		}
	}
	return rigid < len(w.entering) || w.candidate.elastic > 0
}

// admit adds the projected candidate, which is independent, with the multiplier y.
func (w *workingSet) admit(y, rhs float64) {
	i, m := w.size, &w.members[w.size]
	*m = w.candidate
	m.norm = math.Sqrt(w.norm2)
	row := w.r.Row(i)
	asm.CopyAbove(w.v.Row(i), w.entering, program.Imperceptible*m.norm)
	asm.CopyAbove(row[:i], w.overlap[:i], program.Imperceptible*m.norm)
	row[i] = math.Sqrt(w.rest + m.elastic)
	w.y[i], w.rhs[i] = y, rhs
	w.size++
}

// remove drops member i.
func (w *workingSet) remove(i int) {
	w.size--
	w.solved = min(w.solved, i)
	for row := i; row < w.size; row++ {
		w.moveUp(row, i)
	}
}

// moveUp fills a row with the next one. In R that is one entry too long, and Givens
// rotations of neighbouring columns, from the first on, make it triangular again.
func (w *workingSet) moveUp(row, first int) {
	w.members[row], w.y[row], w.rhs[row] = w.members[row+1], w.y[row+1], w.rhs[row+1]
	copy(w.v.Row(row), w.v.Row(row+1))
	dst, src := w.r.Row(row)[:row+1], w.r.Row(row + 1)[:row+2]
	copy(dst[:first], src)
	carried := src[first]
	for j := first; j < row; j++ {
		c, s, next := w.cosines[j], w.sines[j], src[j+1]
		dst[j], carried = c*carried+s*next, c*next-s*carried
	}
	dst[row] = w.setRotation(row, carried, src[row+1])
}

// setRotation makes rotation j the one that turns (a, b) into (r, 0), and returns r.
func (w *workingSet) setRotation(j int, a, b float64) float64 {
	r := math.Sqrt(a*a + b*b)
	w.cosines[j], w.sines[j] = a/r, b/r
	return r
}

// soften adds the elasticity of member i to RRᵀ, as one more column that rotations take into the others.
func (w *workingSet) soften(i int) {
	w.solved = min(w.solved, i)
	carried := math.Sqrt(w.members[i].elastic)
	for row := i; row < w.size; row++ {
		r := w.r.Row(row)
		for j := i; j < row; j++ {
			c, s := w.cosines[j], w.sines[j]
			r[j], carried = c*r[j]+s*carried, c*carried-s*r[j]
		}
		r[row], carried = w.setRotation(row, r[row], carried), 0
	}
}

// minimum sets y to the multipliers of the minimum with every member held.
func (w *workingSet) minimum(y []float64) {
	last := w.size - 1
	if w.solved == last {
		row := w.r.Data[last*w.r.Stride:]
		w.forward[last] = (w.rhs[last] - asm.Dot(row[:last], w.forward[:last])) / row[last]
	} else if w.solved < last {
		copy(w.forward, w.rhs[:w.size])
		chol.Forward(w.factor(), w.forward[:w.size])
	}
	w.solved = w.size
	copy(y, w.forward)
	chol.Back(w.factor(), y)
}

// take makes y the multipliers if each is within its range, and reports whether it did.
func (w *workingSet) take(y []float64) bool {
	members := w.members[:len(y)]
	for i, yi := range y {
		if yi < members[i].low || yi > members[i].high {
			return false
		}
	}
	copy(w.y, y)
	return true
}

// blocking returns the longest step up to most along d that keeps every multiplier within its range,
// and the member that ends it, or −1.
func (w *workingSet) blocking(d []float64, most float64) (step float64, member int) {
	step, member = most, -1
	for i, di := range d {
		room := math.Abs(w.members[i].end(di) - w.y[i])
		if room < step*math.Abs(di) {
			step, member = room/math.Abs(di), i
		}
	}
	return step, member
}

// move adds step·d to the multipliers, and lets no rounding take one out of its range.
func (w *workingSet) move(d []float64, step float64) {
	for i, di := range d {
		m := &w.members[i]
		w.y[i] = numeric.Min(numeric.Max(w.y[i]+step*di, m.low), m.high)
	}
}

// combine sets dst ← Vᵀy.
func (w *workingSet) combine(dst, y []float64) {
	asm.MulTransVec(dst, w.v.Data, w.v.Stride, y[:w.size])
}
