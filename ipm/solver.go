package ipm

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/program"
)

// A Solver solves problems of one size in memory that it takes once. It must not be copied or
// used by two goroutines at a time. Separate solvers share nothing.
type Solver struct {
	engine      engine
	fingerprint fingerprint
}

// Solve solves one problem with [DefaultSettings]. To solve many, keep a [Solver].
func Solve(p *Problem) (*Result, error) {
	if p == nil {
		return nil, p.validateOutline(0, 0)
	}
	n, m := p.size()
	if err := p.validateOutline(n, m); err != nil {
		return nil, err
	}
	s, err := NewSolver(n, m, DefaultSettings())
	if err != nil {
		return nil, err
	}
	result, err := s.Solve(p)
	if result == nil {
		return nil, err
	}
	// A copy lets the workspace be collected while the caller keeps the result.
	kept := *result
	kept.X, kept.Y, kept.Z = append([]float64{}, kept.X...), append([]float64{}, kept.Y...), append([]float64{}, kept.Z...)
	return &kept, err
}

// size takes n from the first field that tells it.
func (p *Problem) size() (n, m int) {
	for _, n = range [...]int{p.P.Rows, p.A.Cols, len(p.Q), len(p.XLower), len(p.XUpper)} {
		if n > 0 {
			break
		}
	}
	return n, max(0, p.A.Rows)
}

// NewSolver returns a solver for n variables and m rows. It allocates [WorkspaceBytes], and
// no call with valid input allocates after that.
func NewSolver(n, m int, settings Settings) (*Solver, error) {
	if err := settings.validate(); err != nil {
		return nil, err
	}
	s := new(Solver)
	need, err := s.measure(n, m)
	if err != nil {
		return nil, err
	}
	room := arena.New(need)
	s.carve(n, m, settings, &room)
	s.engine.allocate()
	return s, nil
}

func (s *Solver) carve(n, m int, settings Settings, room *arena.Arena) {
	s.engine.carve(n, m, settings, room)
	s.fingerprint.carve(n, m, room)

	// A sparse structure gets the indexes for about a tenth of the entries, past which it would not pay.
	const indexesPerNode = 80
	indexes := int64(n+m) * (min(indexesPerNode, 2*int64(n)) + int64(n)*3/4)
	s.engine.pool = room.Split(arena.Size{Floats: 2*arena.Area(n, n) + arena.Area(m, n), Ints: indexes})
}

// Solve solves p from scratch: the result does not depend on earlier calls.
//
// The error is nil only for a verified optimum. For invalid input the result is nil, and the
// error names the field. Otherwise the error is the result's [Status].
func (s *Solver) Solve(p *Problem) (*Result, error) { return s.SolveFrom(p, Start{}) }

// SolveFrom is Solve with a guess at the solution. It suits a sequence of problems whose P or A
// changes. A poor guess costs some time, but not the answer.
func (s *Solver) SolveFrom(p *Problem, start Start) (*Result, error) {
	if err := s.begin(p); err != nil {
		return nil, err
	}
	if err := start.validate(s.engine.given.N, s.engine.given.M); err != nil {
		return nil, err
	}
	if err := s.learn(p); err != nil {
		return nil, err
	}
	s.engine.memory.hint.setStart(&start)
	return s.engine.solve()
}

// Resolve solves a problem that differs from the last one only in Q, Offset and its limits.
// It reuses what it knows of P and A and starts from the last optimum, and its answer is verified
// like any other. It works after any outcome, and with no earlier call.
//
// If P or A has changed after all, it notices and solves from scratch.
func (s *Solver) Resolve(p *Problem) (*Result, error) {
	if err := s.begin(p); err != nil {
		return nil, err
	}
	pMatrix, aMatrix := program.Whole(p.P), program.Whole(p.A)
	if s.engine.settings.textbook || !s.fingerprint.matches(&pMatrix, &aMatrix) {
		return s.Solve(p)
	}
	s.engine.load(p)
	s.engine.memory.hint.dropSlacks()
	return s.engine.solve()
}

func (s *Solver) begin(p *Problem) error {
	if s == nil || s.engine.given.N == 0 {
		return invalid("the solver was not made by NewSolver")
	}
	e := &s.engine
	e.deadline = deadline.After(e.settings.MaxSeconds)
	return p.validateOutline(e.given.N, e.given.M)
}

// learn checks the entries of P and A and, if they are valid, makes p the problem in hand.
func (s *Solver) learn(p *Problem) error {
	largestP, err := validateEntries("P", p.P)
	if err != nil {
		return err
	}
	if _, err := validateEntries("A", p.A); err != nil {
		return err
	}
	if err := validateSymmetry(p.P); err != nil {
		return err
	}
	e := &s.engine
	e.memory.forget()
	e.largestP = largestP
	e.load(p)
	s.fingerprint.take(&e.given.P, &e.given.A, largestP == 0)
	return nil
}
