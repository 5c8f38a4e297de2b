package mpc

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// A record is a copy of the fields that the last Problem gave, by which a tick tells what is new.
// It has a tape for each of the three parts that take different work to load.
type record struct{ matrices, vectors, limits tape }

// A tape holds the fields one after another, each behind a header: its tag, its rows and its length.
type tape struct {
	numbers []float64
	next    int
	changed bool // since the part was last loaded
}

const (
	fieldsPerStage = 16 // the most on one tape, which sets the tags of the stages apart
	header         = 3  // numbers before a field, or before each row of a matrix with gaps
)

// allocate takes room for a problem that gives every field at every stage, and also for all stages.
func (r *record) allocate(l *layout) {
	stages, width, outputs := l.horizon+2, l.nx+l.nu, 2*(l.limitsEnd()-l.outputs[0])
	r.matrices.allocate(stages*(header*(4*l.nx+2*l.nu)+2*l.nx*width+2*l.nu*l.nu) + outputs*(2*header+width))
	r.vectors.allocate(stages * (3*header + l.nx + width))
	r.limits.allocate(4 * (stages*(int(kinds)*header+width+l.nu) + outputs))
}

func (t *tape) allocate(size int) { *t = tape{numbers: make([]float64, size+1), changed: true} }

// compare brings the copy up to date, and marks the parts that differed. It accepts any shapes.
func (r *record) compare(p *Problem) {
	r.compareStage(0, &p.Stage)
	for k := range p.Stages {
		r.compareStage(fieldsPerStage*(k+2), &p.Stages[k])
	}
	t := &p.Terminal
	r.matrices.matrix(fieldsPerStage, &t.Q)
	r.matrices.matrix(fieldsPerStage+1, &t.C)
	r.vectors.vector(fieldsPerStage, t.XRef)
	r.limits.limits(fieldsPerStage, &t.State)
	r.limits.limits(fieldsPerStage+4, &t.Output)
	r.matrices.end()
	r.vectors.end()
	r.limits.end()
}

func (r *record) compareStage(tag int, s *Stage) {
	for i, a := range s.matrices() {
		r.matrices.matrix(tag+i, a)
	}
	r.vectors.vector(tag, s.Offset)
	r.vectors.vector(tag+1, s.XRef)
	r.vectors.vector(tag+2, s.URef)
	r.limits.limits(tag, &s.State)
	r.limits.limits(tag+4, &s.Input)
	r.limits.limits(tag+8, &s.Rate)
	r.limits.limits(tag+12, &s.Output)
}

func (t *tape) limits(tag int, l *Limits) {
	t.vector(tag, l.Lower)
	t.vector(tag+1, l.Upper)
	t.vector(tag+2, l.Linear)
	t.vector(tag+3, l.Quadratic)
}

func (t *tape) vector(tag int, v []float64) {
	if len(v) > 0 {
		t.write(tag, 1, v)
	}
}

func (t *tape) matrix(tag int, a *mat.Dense) {
	switch {
	case !isGiven(*a):
	case !holdsItsShape(*a):
		t.changed = true
	case a.Stride == a.Cols:
		t.write(tag, a.Rows, a.Data[:a.Rows*a.Cols])
	default:
		for i := range a.Rows {
			t.write(tag, 1, a.Row(i))
		}
	}
}

// write takes the numbers of some rows. Those that do not fit, as only a wrong shape can cause, always count as a change.
func (t *tape) write(tag, rows int, v []float64) {
	rest := t.numbers[t.next:]
	if len(rest) <= header+len(v) {
		t.changed = true
		return
	}
	kept := rest[header:][:len(v)]
	if rest[0] != float64(tag) || rest[1] != float64(rows) || rest[2] != float64(len(v)) || !asm.Equal(kept, v) {
		rest[0], rest[1], rest[2], t.changed = float64(tag), float64(rows), float64(len(v)), true
		copy(kept, v)
	}
	t.next += header + len(v)
}

// end closes the tape with a number that is no tag, and rewinds it.
func (t *tape) end() {
	const noTag = -1
	t.changed = t.changed || t.numbers[t.next] != noTag
	t.numbers[t.next], t.next = noTag, 0
}
