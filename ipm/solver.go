package ipm

import (
	"math"
	"slices"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/program"
)

// A Solver solves problems of one size in memory that it takes once. It must not be copied or
// used by two goroutines at a time. Separate solvers share nothing.
type Solver struct {
	engine   engine
	ofP, ofA program.Compressor // for matrices that are mostly zeros
}

// Solve solves one problem with [DefaultSettings]. To solve many, keep a [Solver].
func Solve(p *Problem) (*Result, error) {
	if p == nil {
		return nil, errNilProblem
	}
	v := p.vectors()
	n, m := v.variables(p.P.Rows, p.A.Cols), max(0, p.A.Rows)
	if err := p.validateShapes(n, m); err != nil {
		return nil, err
	}
	s, err := NewSolver(n, m, DefaultSettings())
	if err != nil {
		return nil, err
	}
	return detach(s.Solve(p))
}

// detach copies a result, which lets the workspace be collected while the caller keeps that.
func detach(result *Result, err error) (*Result, error) {
	if result == nil {
		return nil, err
	}
	kept := *result
	kept.X, kept.Y, kept.Z = append([]float64{}, kept.X...), append([]float64{}, kept.Y...), append([]float64{}, kept.Z...)
	kept.Violation, kept.XViolation = slices.Clone(kept.Violation), slices.Clone(kept.XViolation)
	return &kept, err
}

// NewSolver returns a solver for n variables and m rows. It allocates [WorkspaceBytes], and
// no call with valid input allocates after that.
func NewSolver(n, m int, settings Settings) (*Solver, error) {
	if err := settings.validate(); err != nil {
		return nil, err
	}
	s := new(Solver)
	need, err := s.measure(n, m, settings.workspaceLimit(maxWorkspace))
	if err != nil {
		return nil, err
	}
	room := arena.New(need)
	s.carve(n, m, settings, &room)
	s.engine.allocate()
	return s, nil
}

func (s *Solver) carve(n, m int, settings Settings, room *arena.Arena) {
	s.engine.dense = true
	s.engine.carve(n, m, settings, room)
	s.engine.carveDense(room)
	s.engine.carvePenalties(room)
	s.ofP.Carve(n, n, mostOfP(n), room)
	s.ofA.Carve(m, n, kkt.MostToCompress(n, m, true), room)
}

// mostOfP returns the most nonzeros at which P is worth compressing.
func mostOfP(n int) int { return int(min(int64(n)*int64(n)/program.SparseShare, math.MaxInt32/2)) }

// Solve solves p from scratch: the result does not depend on earlier calls.
//
// The error is nil only for a verified optimum. For invalid input the result is nil, and the
// error names the field. Otherwise the error is the result's [Status].
func (s *Solver) Solve(p *Problem) (*Result, error) {
	if err := s.begin(p); err != nil {
		return nil, err
	}
	return s.solveAnew(p, &Start{})
}

// SolveFrom is Solve with a guess at the solution. It suits a guess that is better than the
// last optimum, such as that optimum shifted by a stage. A poor guess costs some time, but not the answer.
func (s *Solver) SolveFrom(p *Problem, start Start) (*Result, error) {
	if err := s.begin(p); err != nil {
		return nil, err
	}
	if err := start.validate(s.engine.given.N, s.engine.given.M); err != nil {
		return nil, err
	}
	return s.solveAnew(p, &start)
}

// Resolve solves a problem that is like the last one. It starts from the last optimum, and its answer is verified
// like any other. It works after any outcome, and with no earlier call. After a call that a limit or
// the observer cut short, it goes on from where that was: so a fixed budget for each call converges over calls.
//
// It is fastest when P and A are unchanged, as it then keeps their factors. It notices by itself when they are not.
func (s *Solver) Resolve(p *Problem) (*Result, error) {
	if err := s.begin(p); err != nil {
		return nil, err
	}
	e := &s.engine
	// A goes first: if it is compressed it is not read again, and would only push P out of the cache.
	if !e.mayReuse() || !e.fingerprint.knowsDenseA(&e.given.A, &p.A) || !e.fingerprint.knowsDenseP(&e.given.P, &p.P) {
		return s.solveAnew(p, nil)
	}
	return e.solveAgain()
}

// SetSettings changes the settings for the calls that follow, and keeps the last optimum to start from.
// It does not allocate, and MaxWorkspaceBytes has no effect here. Invalid settings give an error and change nothing.
func (s *Solver) SetSettings(settings Settings) error {
	if s == nil || s.engine.given.N == 0 {
		return errNoSolver
	}
	return s.engine.setSettings(settings)
}

var errNoSolver = invalid("the solver was not made by NewSolver")

// begin checks all but the entries of P and A, and loads the vectors.
func (s *Solver) begin(p *Problem) error {
	if s == nil || s.engine.given.N == 0 {
		return errNoSolver
	}
	s.engine.linearization.forget()
	if p == nil {
		return errNilProblem
	}
	if err := p.validateShapes(s.engine.given.N, s.engine.given.M); err != nil {
		return err
	}
	v := p.vectors()
	return s.engine.begin(&v)
}

func (s *Solver) solveAnew(p *Problem, start *Start) (*Result, error) {
	e := &s.engine
	n, m := e.given.N, e.given.M
	sameP := s.ofP.Compress(&e.given.P, &p.P, mostOfP(n))
	if e.given.P.Compressed {
		i, _ := findUnmirrored(e.given.P.Sparse, e.cursors)
		if i >= 0 {
			e.given.P.SetWhole(&p.P)
		}
	}
	sameA := s.ofA.Compress(&e.given.A, &p.A, kkt.MostToCompress(n, m, e.given.P.Compressed || p.P.Rows == 0))
	if !sameP || !sameA {
		e.memory.analysis = analysis{}
	}
	return e.solveAnew(start)
}
