package qps

import (
	"bufio"
	"errors"
	"io"
	"math"
	"strconv"

	"github.com/goqp/goqp/mat"
)

// banner names the version of what Write produces. Every later release reads every earlier version.
const banner = "* goqp QPS format 2"

// freeMark ends the NAME line. Without it CLP takes short records to be in fixed columns.
const freeMark = "FREE"

// Write writes m in free QPS, so that [Read] gives back the same problem.
//
// Only m.Problem needs to be filled in. Coefficients, bounds and one-sided limits come back to
// the bit. The format gives a two-sided row as one limit and a width, so the limit of
// larger magnitude may come back as the next float64. Names that are missing, repeated
// or would break the format are replaced by safe ones.
//
// Soft limits are saved as an equivalent problem. Its further variables are slacks that carry
// the penalties, named as their row or variable with "_below" or "_above". A variable's soft bounds
// become a further row, named with "_bounds". The model's own rows and variables keep their places.
//
// For a model that no file can hold (NaN, an infinite coefficient, a negative weight, a wrong length,
// an asymmetric P, a row whose limits no value meets), Write writes nothing, and its error names
// the field and index. It never changes m.
func Write(w io.Writer, m *Model) error {
	if w == nil || m == nil {
		return errNil
	}
	p, err := compress("P", m.Problem.P)
	if err != nil {
		return err
	}
	a, err := compress("A", m.Problem.A)
	if err != nil {
		return err
	}
	return WriteSparse(w, m.withSparse(p, a))
}

var errNil = errors.New("the writer or the model is nil")

// WriteSparse is [Write] for sparse matrices, in time and memory that grow with their entries.
// The same problem gives the same bytes from either, so a stored zero is left out unless it is negative.
func WriteSparse(w io.Writer, m *SparseModel) error {
	if w == nil || m == nil {
		return errNil
	}
	columns, rows, err := m.check()
	if err != nil {
		return err
	}
	out := writer{Writer: bufio.NewWriter(w), model: *m, names: safeNames(m, columns, rows)}
	p := &out.model.Problem
	*p = harden(*p, &out.names)
	out.rows = make([]row, len(out.names.rows))
	for i := range out.rows {
		out.rows[i] = rowFor(limitsAt(p.Lower, p.Upper, i))
	}
	out.writeHead()
	out.writeColumns()
	out.writeRowValues()
	out.writeBounds()
	out.writeQuadratic()
	out.WriteString("ENDATA\n")
	return out.Flush() // a bufio.Writer keeps its first error
}

type writer struct {
	*bufio.Writer
	model   SparseModel // with no soft limits
	names   names
	rows    []row
	heading string // of a section that is written only if it gets a record
}

// record writes a line of data with no value.
func (w *writer) record(words ...string) {
	w.words(words)
	w.WriteByte('\n')
}

// valued writes a line of data that ends with v, in the fewest digits that give back its bits.
func (w *writer) valued(v float64, words ...string) {
	w.words(words)
	w.WriteByte(' ')
	w.Write(strconv.AppendFloat(w.AvailableBuffer(), v, 'g', -1, 64))
	w.WriteByte('\n')
}

func (w *writer) words(words []string) {
	w.WriteString(w.heading)
	w.heading = ""
	for _, word := range words {
		w.WriteByte(' ')
		w.WriteString(word)
	}
}

// isDefault reports whether the file can leave v out. A negative zero is written, to keep its bits.
func isDefault(v float64) bool { return math.Float64bits(v) == 0 }

func (w *writer) writeHead() {
	w.WriteString(banner + "\nNAME " + w.names.problem + " " + freeMark + "\n")
	if w.model.Maximize {
		w.WriteString("OBJSENSE\n MAX\n")
	}
	w.WriteString("ROWS\n")
	w.record("N", w.names.objective)
	for i, row := range w.rows {
		w.record(string(rune(row.kind)), w.names.rows[i])
	}
}

func (w *writer) writeColumns() {
	p := &w.model.Problem
	byColumn := gather(len(w.names.columns), len(w.rows), stored(p.A).transposed())
	w.WriteString("COLUMNS\n")
	for j, name := range w.names.columns {
		w.valued(w.model.minimized(valueAt(p.Q, j)), name, w.names.objective) // even a zero, which declares the column
		rows, values := byColumn.Row(j)
		for k, v := range values {
			if !isDefault(v) {
				w.valued(v, name, w.names.rows[rows[k]])
			}
		}
	}
}

func (w *writer) writeRowValues() {
	w.WriteString("RHS\n")
	if offset := w.model.Problem.Offset; !isDefault(offset) {
		w.valued(-w.model.minimized(offset), w.names.set, w.names.objective)
	}
	for i, row := range w.rows {
		if !isDefault(row.rhs.value) {
			w.valued(row.rhs.value, w.names.set, w.names.rows[i])
		}
	}
	w.heading = "RANGES\n"
	for i, row := range w.rows {
		if row.width.value != 0 {
			w.valued(row.width.value, w.names.set, w.names.rows[i])
		}
	}
}

// writtenInfinity is no limit to every reader, some of which do not know "Inf".
const writtenInfinity = 1e30

// rowFor returns the row whose limits come closest to lower ≤ upper.
func rowFor(lower, upper float64) row {
	switch {
	case lower == upper:
		return row{kind: 'E', rhs: given{value: lower}}
	case lower == -inf: // a row with no limit is an L row too, because an N row would be dropped
		return row{kind: 'L', rhs: given{value: min(upper, writtenInfinity)}}
	case upper == inf:
		return row{kind: 'G', rhs: given{value: lower}}
	}
	// The smaller limit is the right-hand side, so that the width's rounding falls on the larger.
	candidate := row{kind: 'G', rhs: given{value: lower}}
	if math.Abs(upper) < math.Abs(lower) {
		candidate = row{kind: 'L', rhs: given{value: upper}}
	}
	var best row
	least, width := inf, upper-lower
	for _, w := range [...]float64{width, math.Nextafter(width, 0), math.Nextafter(width, inf)} {
		candidate.width = given{value: w, line: 1}
		l, u := candidate.limits()
		if miss := math.Abs(l-lower) + math.Abs(u-upper); miss < least {
			best, least = candidate, miss
		}
	}
	return best
}

func (w *writer) writeBounds() {
	p, set := &w.model.Problem, w.names.set
	w.heading = "BOUNDS\n"
	for j, name := range w.names.columns {
		lower, upper := limitsAt(p.XLower, p.XUpper, j)
		switch {
		case lower == -inf && upper == inf:
			w.record("FR", set, name)
		case math.Float64bits(lower) == math.Float64bits(upper):
			w.valued(lower, "FX", set, name)
			continue
		case lower == -inf:
			w.record("MI", set, name)
		case !isDefault(lower) || upper < 0: // left out, it would be taken for −Inf under a negative upper bound
			w.valued(lower, "LO", set, name)
		}
		if upper < inf {
			w.valued(upper, "UP", set, name)
		}
	}
}

// writeQuadratic writes one triangle of P, or both if rounding has left them different.
func (w *writer) writeQuadratic() {
	p := w.model.Problem.P
	oneTriangle := sameTriangles(p)
	w.heading = "QMATRIX\n"
	if oneTriangle {
		w.heading = "QUADOBJ\n"
	}
	stored(p)(func(i, j int, v float64) {
		if !isDefault(v) && (j >= i || !oneTriangle) {
			w.valued(w.model.minimized(v), w.names.columns[i], w.names.columns[j])
		}
	})
}

func sameTriangles(p mat.Sparse) bool {
	same := true
	stored(p)(func(i, j int, v float64) {
		same = same && math.Float64bits(v) == math.Float64bits(p.At(j, i))
	})
	return same
}

// valueAt returns v[i], where an empty v stands for zeros.
func valueAt(v []float64, i int) float64 {
	if len(v) == 0 {
		return 0
	}
	return v[i]
}

// limitsAt returns the i-th pair of limits as package ipm understands them, with a missing one infinite.
func limitsAt(lowers, uppers []float64, i int) (lower, upper float64) {
	lower, upper = -inf, inf
	if len(lowers) > 0 {
		lower = asLimit(lowers[i])
	}
	if len(uppers) > 0 {
		upper = asLimit(uppers[i])
	}
	return lower, upper
}
