package ipm

import (
	"math"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// A workset is a list of linearly independent constraints that are held as equalities.
// With P = LLᵀ, row i of V is L⁻¹cᵢ for the member's row cᵢ of C, and VVᵀ = RRᵀ is the
// Schur complement. A change of one member updates R in O(size²).
type workset struct {
	v, r    mat.Dense
	size    int
	members []member
	y       []float64 // the members' multipliers
	rhs     []float64 // −(limit + vᵢᵀL⁻¹q), so that VVᵀy = rhs at the minimum

	// The first solved entries of R⁻¹rhs, which new members leave as they are.
	forward []float64
	solved  int

	// The constraint on its way in.
	entering, overlap []float64 // its v, and R⁻¹Vv
	norm2             float64   // vᵀv
	rest              float64   // vᵀv − ‖R⁻¹Vv‖²

	cosines, sines []float64
}

type member struct {
	k    int32
	hold hold
	norm float64 // ‖v‖
}

const memberBytes = 16

// independence is the squared sine of the angle to the members' span below which a constraint
// depends on them. R holds squares, so a smaller one would be mostly rounding.
const independence = 1e-11

func (w *workset) carve(n int, room *arena.Arena) {
	w.y, w.rhs, w.entering, w.overlap = room.Floats(n), room.Floats(n), room.Floats(n), room.Floats(n)
	w.forward, w.cosines, w.sines = room.Floats(n), room.Floats(n), room.Floats(n)
}

func (w *workset) factor() mat.Dense {
	return mat.Dense{Rows: w.size, Cols: w.size, Data: w.r.Data, Stride: w.r.Stride}
}

// present makes stacked constraint k the entering one.
func (w *workset) present(g *program, l mat.Dense, k int) {
	if k < g.m {
		copy(w.entering, g.a.Row(k))
		chol.Forward(l, w.entering)
	} else {
		j := k - g.m
		clear(w.entering)
		w.entering[j] = 1
		chol.Forward(l.View(j, j, g.n-j, g.n-j), w.entering[j:])
	}
	w.norm2 = asm.Dot(w.entering, w.entering)
}

// project sets the overlap of the entering constraint with the members.
func (w *workset) project() {
	overlap := w.overlap[:w.size]
	if w.rest = w.norm2; w.size > 0 {
		asm.MulVec(overlap, w.v.Data, w.v.Stride, w.entering)
		chol.Forward(w.factor(), overlap)
		w.rest -= asm.Dot(overlap, overlap)
	}
}

// admit adds the projected constraint with the multiplier y, unless it depends on the members.
func (w *workset) admit(k int, h hold, y, rhs float64) bool {
	i, rest, overlap := w.size, w.rest, w.overlap[:w.size]
	if i == len(w.y) || !(rest > independence*w.norm2) {
		return false
	}
	copy(w.v.Row(i), w.entering)
	row := w.r.Row(i)
	row[copy(row, overlap)] = math.Sqrt(rest)
	w.members[i], w.y[i], w.rhs[i] = member{int32(k), h, math.Sqrt(w.norm2)}, y, rhs
	w.size++
	return true
}

// remove drops member i. The rows of R below it move up, one entry too long, and Givens
// rotations of neighbouring columns make them triangular again.
func (w *workset) remove(i int) {
	w.size--
	w.solved = min(w.solved, i)
	copy(w.members[i:w.size], w.members[i+1:])
	copy(w.y[i:w.size], w.y[i+1:])
	copy(w.rhs[i:w.size], w.rhs[i+1:])
	copy(w.v.Data[i*w.v.Stride:w.size*w.v.Stride], w.v.Data[(i+1)*w.v.Stride:])
	for row := i; row < w.size; row++ {
		dst, src := w.r.Row(row)[:row+1], w.r.Row(row + 1)[:row+2]
		copy(dst[:i], src)
		carried := src[i]
		for j := i; j < row; j++ {
			c, s, next := w.cosines[j], w.sines[j], src[j+1]
			dst[j], carried = c*carried+s*next, c*next-s*carried
		}
		last := src[row+1]
		dst[row] = math.Sqrt(carried*carried + last*last)
		w.cosines[row], w.sines[row] = carried/dst[row], last/dst[row]
	}
}

// minimum sets y to the multipliers of the minimum with every member held.
func (w *workset) minimum(y []float64) {
	if last := w.size - 1; w.solved == last {
		row := w.r.Data[last*w.r.Stride:]
		w.forward[last] = (w.rhs[last] - asm.Dot(row[:last], w.forward[:last])) / row[last]
	} else if w.solved < last {
		chol.Forward(w.factor(), w.forward[:copy(w.forward, w.rhs[:w.size])])
	}
	w.solved = w.size
	copy(y, w.forward)
	chol.Back(w.factor(), y)
}

// blocking returns the longest step up to most along d that keeps every multiplier's sign,
// and the member that ends it, or −1.
func (w *workset) blocking(d []float64, most float64) (step float64, member int) {
	step, member = most, -1
	for i, di := range d {
		if h := w.members[i].hold; h != atBoth && float64(h)*di < 0 && math.Abs(w.y[i]) < step*math.Abs(di) {
			step, member = math.Abs(w.y[i]/di), i
		}
	}
	return step, member
}

// move adds step·d to the multipliers, with no sign lost to rounding.
func (w *workset) move(d []float64, step float64) {
	for i, di := range d {
		y := w.y[i] + step*di
		if h := w.members[i].hold; h != atBoth && float64(h)*y < 0 {
			y = 0
		}
		w.y[i] = y
	}
}

// combine sets dst ← Vᵀy.
func (w *workset) combine(dst, y []float64) { asm.MulTransVec(dst, w.v.Data, w.v.Stride, y[:w.size]) }
