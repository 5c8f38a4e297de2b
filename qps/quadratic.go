package qps

import (
	"fmt"
	"math"
)

// quadratic is the section that gives P. Its entries are in the columns, as written:
// not yet mirrored, and in the file's sense.
type quadratic struct {
	keyword    string // QMATRIX lists both triangles; QUADOBJ and QSECTION list one
	line       int    // of the keyword
	hasEntries bool
}

func (q *quadratic) listsBothTriangles() bool { return q.keyword == "QMATRIX" }

// enterQuadratic refuses a section that is for a constraint. Only after QSECTION must the argument be a row.
func (r *reader) enterQuadratic(keyword, argument string) error {
	if keyword == "QSECTION" && argument != "" || r.isRow(argument) {
		i, err := r.findRow(argument)
		if err != nil {
			return err
		}
		if i != r.objective {
			return fmt.Errorf("%s for row %s, which is not the objective: quadratic constraints are not supported", keyword, quote(argument))
		}
	}
	q := &r.quadratic
	if q.hasEntries {
		return fmt.Errorf("%s: the objective already has a quadratic section, %s on line %d", keyword, q.keyword, q.line)
	}
	q.keyword, q.line = keyword, r.line
	return nil
}

// entry returns the value that the file gives for P[i,j], or nil.
func (r *reader) entry(i, j int) *float64 { return r.columns[i].quadratic.find(j) }

func (r *reader) addQuadratic(rec record) error {
	q := &r.quadratic
	q.hasEntries = true
	for _, p := range rec.pairs[:rec.count] {
		i, j := rec.column, p.index
		if sum := r.entry(i, j); sum != nil {
			r.warn(repeatedQuadratic, func() string { return r.entryName(i, j) + " is repeated: the values are added" })
			*sum += p.value
			if math.IsInf(*sum, 0) {
				return fmt.Errorf("%s is repeated, and its sum is infinite", r.entryName(i, j))
			}
			continue
		}
		mirror := r.entry(j, i)
		switch {
		case i == j:
			r.size.entries++
		case mirror == nil:
			r.size.entries += 2
		case !q.listsBothTriangles():
			if *mirror != p.value {
				return fmt.Errorf("%s is %g but its mirror image is %g: %s takes one triangle", r.entryName(i, j), p.value, *mirror, q.keyword)
			}
			r.warn(bothTriangles, func() string {
				return fmt.Sprintf("%s repeats its mirror image, though %s takes one triangle: the two are not added", r.entryName(i, j), q.keyword)
			})
		}
		r.columns[i].quadratic.add(p)
	}
	return r.checkSize("")
}

func (r *reader) entryName(i, j int) string {
	return fmt.Sprintf("the quadratic entry (%s, %s)", quote(r.columns[i].name), quote(r.columns[j].name))
}

// valueOfP returns P[i,j] in the file's sense.
func (r *reader) valueOfP(i, j int) float64 {
	v := r.entry(i, j)
	if v == nil && !r.quadratic.listsBothTriangles() {
		v = r.entry(j, i)
	}
	if v == nil {
		return 0
	}
	return *v
}

func (r *reader) checkSymmetry() error {
	for i := range r.columns {
		for _, p := range r.columns[i].quadratic.list {
			j := p.index
			mirror := r.valueOfP(j, i)
			if mirror != p.value && asymmetric(p.value, mirror, r.valueOfP(i, i), r.valueOfP(j, j)) {
				r.line = r.quadratic.line
				return fmt.Errorf("%s is not symmetric: %s differs from its mirror image (QMATRIX lists both triangles, QUADOBJ one)",
					r.quadratic.keyword, r.entryName(max(i, j), min(i, j)))
			}
		}
	}
	return nil
}

// symmetryTolerance is the share of an entry's scale by which rounding may part it from its mirror image.
// It is that of package ipm, so that Write takes every P that the solver takes.
const symmetryTolerance = 1e-10

// asymmetric reports whether the mirror images a and b differ beyond rounding, given their two diagonal entries.
func asymmetric(a, b, diagonalA, diagonalB float64) bool {
	scale := math.Sqrt(math.Abs(diagonalA)) * math.Sqrt(math.Abs(diagonalB))
	return math.Abs(a-b) > symmetryTolerance*max(scale, math.Abs(a), math.Abs(b))
}
