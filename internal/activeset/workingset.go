package activeset

import (
	"math"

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
	v, r            []float64
	stride, rStride int
	size            int
	members         []member
	y               []float64 // the members' multipliers
	rhs             []float64 // RRᵀy = rhs at the minimum

	// The rows of uv are u = L⁻¹q, those of V, and the candidate's v. So one product serves them all.
	uv, u   []float64
	weights []float64 // of those rows

	// The first solved entries of R⁻¹rhs, which new members leave as they are.
	forward []float64
	solved  int

	// The constraint on its way in.
	candidate member
	products  []float64 // of its v with u and the rows of V
	overlap   []float64 // the part of those that becomes R⁻¹Vv
	norm2     float64   // vᵀv
	rest      float64   // vᵀv − ‖R⁻¹Vv‖²

	cosines, sines []float64
}

// independence is the squared sine of the angle to the members' span below which a constraint
// depends on them. R holds squares, so a smaller one would be mostly rounding.
const independence = 1e-11

func (w *workingSet) carve(most int, room *arena.Arena) {
	w.y, w.rhs, w.weights, w.products = room.Floats(most), room.Floats(most), room.Floats(most+1), room.Floats(most+1)
	w.forward, w.cosines, w.sines = room.Floats(most), room.Floats(most), room.Floats(most)
}

// layOut empties the set, and takes room for its matrices.
func (w *workingSet) layOut(n int, room *arena.Arena) {
	most := len(w.y)
	w.stride, w.rStride = arena.Stride(n), arena.Stride(most)
	w.uv, w.r = room.Floats((most+2)*w.stride), room.Floats(most*w.rStride)
	w.size, w.u, w.v, w.overlap = 0, w.uv[:n], w.uv[w.stride:], w.products[1:]
}

// rowOfV returns the candidate's v for i = size.
func (w *workingSet) rowOfV(i int) []float64 { return w.v[i*w.stride:][:len(w.u)] }

// rowOfR ends on the diagonal.
func (w *workingSet) rowOfR(i int) []float64 { return w.r[i*w.rStride:][:i+1] }

// solve sets b ← (RRᵀ)⁻¹b.
func (w *workingSet) solve(b []float64) {
	asm.Forward(b, w.r, w.rStride)
	asm.Back(b, w.r, w.rStride)
}

// present sets the candidate's v to that of stacked constraint k, and projects it.
func (w *workingSet) present(g *program.Program, l *mat.Dense, k int) {
	v := w.rowOfV(w.size)
	c, first := g.RowOfC(k, v)
	w.norm2 = asm.ForwardFrom(v[first:], c[first:], l.Data[first*(l.Stride+1):], l.Stride)
	w.candidate.norm = math.Sqrt(w.norm2)
	w.project()
}

// project sets the overlap of the candidate with the members.
func (w *workingSet) project() {
	asm.MulVec(w.products[:w.size+1], w.uv, w.stride, w.rowOfV(w.size))
	w.rest = w.norm2
	if overlap := w.overlap[:w.size]; w.size > 0 {
		w.rest -= asm.ForwardFrom(overlap, overlap, w.r, w.rStride)
	}
}

// shortDot suits vectors that have just been written an entry at a time, for which a wide load would wait.
func shortDot(x, y []float64) float64 {
	const short = 2 * arena.Line
	if len(x) > short {
		return asm.Dot(x, y)
	}
	sum := 0.0
	for i, v := range y[:len(x)] {
		sum += x[i] * v
	}
	return sum
}

// independent reports whether the projected candidate is independent of the members.
func (w *workingSet) independent() bool {
	if w.rest+w.candidate.elastic <= independence*w.norm2 {
		return false
	}
	rigid := w.size
	for i := 0; rigid >= len(w.u) && i < w.size; i++ {
		if w.members[i].elastic > 0 {
			rigid--
		}
	}
	return rigid < len(w.u) || w.candidate.elastic > 0
}

// admit adds the projected candidate, which is independent, with the multiplier y.
func (w *workingSet) admit(y float64) {
	i, m, c := w.size, &w.members[w.size], &w.candidate
	m.k, m.side, m.limit, m.low, m.high, m.elastic, m.norm = c.k, c.side, c.limit, c.low, c.high, c.elastic, c.norm
	row, v, least := w.rowOfR(i), w.rowOfV(i), program.Imperceptible*m.norm
	for j, entry := range w.overlap[:len(row)-1] {
		if math.Abs(entry) < least {
			entry = 0
		}
		row[j] = entry
	}
	row[i] = math.Sqrt(w.rest + m.elastic)
	w.y[i], w.rhs[i] = y, m.rightSide(w.products[0])
	asm.CopyAbove(v, v, least)
	w.size++
}

// remove drops member i.
func (w *workingSet) remove(i int) {
	w.size--
	w.solved = min(w.solved, i)
	if i == w.size {
		return
	}
	copy(w.members[i:w.size], w.members[i+1:])
	copy(w.y[i:w.size], w.y[i+1:])
	copy(w.rhs[i:w.size], w.rhs[i+1:])
	copy(w.v[i*w.stride:w.size*w.stride], w.v[(i+1)*w.stride:])
	for row := i; row < w.size; row++ {
		w.moveUp(row, i)
	}
}

// moveUp fills a row of R with the next one. That is one entry too long, and Givens
// rotations of neighbouring columns, from the first on, make it triangular again.
func (w *workingSet) moveUp(row, first int) {
	dst, src := w.rowOfR(row), w.rowOfR(row+1)
	copy(dst[:first], src)
	carried, cosines := src[first], w.cosines[first:row]
	sines, to, from := w.sines[first:row], dst[first:row], src[first+1:][:len(cosines)]
	for j, c := range cosines {
		s, next := sines[j], from[j]
		to[j], carried = c*carried+s*next, c*next-s*carried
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
		r := w.rowOfR(row)
		for j := i; j < row; j++ {
			c, s := w.cosines[j], w.sines[j]
			r[j], carried = c*r[j]+s*carried, c*carried-s*r[j]
		}
		r[row], carried = w.setRotation(row, r[row], carried), 0
	}
}

// minimum sets y to the multipliers of the minimum with every member held.
func (w *workingSet) minimum(y []float64) {
	last, forward := w.size-1, w.forward[:w.size]
	if w.solved == last {
		row := w.rowOfR(last)
		forward[last] = (w.rhs[last] - shortDot(row[:last], forward[:last])) / row[last]
	} else if w.solved < last {
		asm.ForwardFrom(forward, w.rhs[:w.size], w.r, w.rStride)
	}
	w.solved = w.size
	asm.BackFrom(y, forward, w.r, w.rStride)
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
	members, y := w.members[:len(d)], w.y[:len(d)]
	for i, di := range d {
		room := math.Abs(members[i].end(di) - y[i])
		if room < step*math.Abs(di) {
			step, member = room/math.Abs(di), i
		}
	}
	return step, member
}

// move adds step·d to the multipliers, and lets no rounding take one out of its range.
func (w *workingSet) move(d []float64, step float64) {
	members, y := w.members[:len(d)], w.y[:len(d)]
	for i, di := range d {
		y[i] = numeric.Min(numeric.Max(y[i]+step*di, members[i].low), members[i].high)
	}
}

// combine sets dst ← −(share·u + Vᵀy).
func (w *workingSet) combine(dst []float64, share float64, y []float64) {
	weights := w.weights[:w.size+1]
	weights[0] = -share
	ofMembers := weights[1:]
	for i, yi := range y[:len(ofMembers)] {
		ofMembers[i] = -yi
	}
	asm.MulTransVec(dst, w.uv, w.stride, weights)
}
