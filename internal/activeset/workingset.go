package activeset

import (
	"math"

	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/mat"
)

// A workingSet is a list of linearly independent constraints that are held as equalities.
// With P = LLᵀ, row i of V is L⁻¹cᵢ for the member's row cᵢ of C, and VVᵀ = RRᵀ is the
// Schur complement. A change of one member updates R in O(size²).
type workingSet struct {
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
	k        int32
	activity program.Activity
	norm     float64 // ‖v‖
}

// MemberBytes is what Allocate takes for each variable.
const MemberBytes = 16

// independence is the squared sine of the angle to the members' span below which a constraint
// depends on them. R holds squares, so a smaller one would be mostly rounding.
const independence = 1e-11

func (w *workingSet) carve(n int, room *arena.Arena) {
	w.y, w.rhs, w.entering, w.overlap = room.Floats(n), room.Floats(n), room.Floats(n), room.Floats(n)
	w.forward, w.cosines, w.sines = room.Floats(n), room.Floats(n), room.Floats(n)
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

// independent reports whether the projected constraint is independent of the members.
func (w *workingSet) independent() bool { return w.size < len(w.y) && w.rest > independence*w.norm2 }

// admit adds the projected constraint, which is independent, with the multiplier y.
func (w *workingSet) admit(k int, h program.Activity, y, rhs float64) {
	i, rest, overlap := w.size, w.rest, w.overlap[:w.size]
	copy(w.v.Row(i), w.entering)
	row := w.r.Row(i)
	copy(row, overlap)
	row[i] = math.Sqrt(rest)
	w.members[i], w.y[i], w.rhs[i] = member{int32(k), h, math.Sqrt(w.norm2)}, y, rhs
	w.size++
}

// remove drops member i. The rows of R below it move up, one entry too long, and Givens
// rotations of neighbouring columns make them triangular again.
func (w *workingSet) remove(i int) {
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

// blocking returns the longest step up to most along d that keeps every multiplier's sign,
// and the member that ends it, or −1.
func (w *workingSet) blocking(d []float64, most float64) (step float64, member int) {
	step, member = most, -1
	for i, di := range d {
		h := w.members[i].activity
		if h != program.Equality && float64(h)*di < 0 && math.Abs(w.y[i]) < step*math.Abs(di) {
			step, member = math.Abs(w.y[i]/di), i
		}
	}
	return step, member
}

// move adds step·d to the multipliers, with no sign lost to rounding.
func (w *workingSet) move(d []float64, step float64) {
	for i, di := range d {
		y := w.y[i] + step*di
		h := w.members[i].activity
		if h != program.Equality && float64(h)*y < 0 {
			y = 0
		}
		w.y[i] = y
	}
}

// combine sets dst ← Vᵀy.
func (w *workingSet) combine(dst, y []float64) {
	asm.MulTransVec(dst, w.v.Data, w.v.Stride, y[:w.size])
}
