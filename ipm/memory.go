package ipm

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// memory is all that a solver remembers between calls.
//
//	what       holds until                    so it serves
//	matrices   P or A changes, or Solve       Resolve
//	steps      the same                       Resolve
//	pool       the same, or its other use     Resolve
//	analysis   new zeros, or a working set    any call of a dense solver, which would only find it again
//	hint       Solve or SolveFrom             Resolve after any outcome, and the SolveFrom that gave it
//
// The fingerprint tells whether P or A has changed. The verifier keeps their convexity, and the plan an interrupted solve.
type memory struct {
	matrices bool // P and A have been checked, and the fingerprint is theirs
	steps    stepsMemory
	pool     poolUse
	analysis analysis
	hint     hint
}

// An analysis says what the pool's factors were laid out for, besides the patterns of P and A.
type analysis struct {
	done, hasP bool
	outlook    kkt.Outlook
}

// A poolUse says what the pool holds.
type poolUse int

const (
	poolFree       poolUse = iota
	poolWorkingSet         // of the active-set method
	poolScaled             // the scaled matrices, their structure and their factors
)

// forget is for new matrices.
func (m *memory) forget() {
	m.matrices, m.steps, m.hint.valid = false, stepsMemory{}, false
	m.pool = poolFree
}

// A hint is the last optimum, or the caller's start.
type hint struct {
	valid  bool
	point  program.Point
	slacks []float64 // of the rows, if the caller gave them
}

func (h *hint) carve(n, m int, room *arena.Arena) {
	h.point.Carve(n, m, room)
	h.slacks = room.Floats(m)
}

func (h *hint) setStart(start *Start) {
	h.valid = start.X != nil || start.Y != nil || start.Z != nil || start.Slack != nil
	h.slacks = append(h.slacks[:0], start.Slack...)
	if h.valid {
		m := len(h.point.Y) - len(h.point.X)
		numeric.CopyOrClear(h.point.X, start.X)
		numeric.CopyOrClear(h.point.Y[:m], start.Y)
		numeric.CopyOrClear(h.point.Y[m:], start.Z)
	}
}

func (h *hint) dropSlacks() { h.slacks = h.slacks[:0] }

func (h *hint) setOptimum(pt *program.Point) {
	h.valid = true
	h.point.Set(pt)
}
