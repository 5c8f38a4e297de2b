package ipm

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
)

// A Solver solves problems of one size in memory that it takes once. It must not be copied or
// used by two goroutines at a time. Separate solvers share nothing.
type Solver struct {
	settings Settings
	target   float64 // the distance at which a point may be accepted
	began    int64   // nanoseconds
	stopped  bool    // by the observer
	result   Result
	answer   point // the memory behind the result

	// The caller's problem, and what is known of its matrices.
	given         verifier
	known         knowledge
	lastA, probe  []float64 // A·probe, and a fixed vector
	lastP, probeP []float64 // P·probeP, and the fixed vector in P's own units
	candidate     point     // a point in the caller's units, on its way to the verifier
	hint          point     // the last optimum, or the caller's start
	hintSlack     []float64
	ray           []float64

	// pool holds either the working set or the scaled matrices and their factors.
	pool   arena.Arena
	active activeSet

	// The interior-point iteration, on the scaled problem.
	scaling          scaling
	scaled           program
	system           system
	guess            units
	point, direction point
	descent          []float64
	sides            sides
	run              run
	watch            watch
	best             best
	polisher         polisher

	// The search for proofs, and the vectors of the cone program.
	goal                        goal
	zeros, coneLower, coneUpper []float64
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
	need, err := measureWorkspace(n, m)
	if err != nil {
		return nil, err
	}
	s := &Solver{settings: settings, target: max(leastTarget, settings.AbsTol, settings.RelTol)}
	room := arena.New(need)
	s.carve(n, m, &room)
	s.sides.all, s.active.members = make([]side, 2*(m+n)), make([]member, n)
	fillProbe(s.probe)
	s.scaling.given, s.scaling.scaled = &s.given.program, &s.scaled
	s.given.absTol, s.given.relTol = settings.AbsTol, settings.RelTol
	return s, nil
}

func (s *Solver) carve(n, m int, room *arena.Arena) {
	for _, pt := range [...]*point{&s.answer, &s.candidate, &s.hint, &s.point, &s.direction, &s.best.point} {
		pt.carve(n, m, room)
	}
	s.given.carve(n, m, room)
	s.active.carve(n, m, room)
	s.scaling.carve(n, m, room)
	s.scaled.carve(n, m, room)
	s.system.carve(n, m, room)
	s.polisher.carve(n, m, room)
	s.hintSlack, s.ray, s.zeros = room.Floats(m), room.Floats(n), room.Floats(n)
	s.coneLower, s.coneUpper = room.Floats(m+n), room.Floats(m+n)
	s.descent, s.best.scratch = room.Floats(n), room.Floats(n)
	s.lastA, s.probe = room.Floats(m), room.Floats(n)
	s.lastP, s.probeP = room.Floats(n), room.Floats(n)

	// A sparse structure gets the indexes for about a tenth of the entries, past which it would not pay.
	const indexesPerNode = 80
	nodes := int64(n + m)
	s.pool = room.Split(arena.Size{Floats: 2*arena.Area(n, n) + arena.Area(m, n), Ints: nodes * (min(indexesPerNode, 2*int64(n)) + int64(n)*3/4)})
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
	if err := start.validate(s.given.n, s.given.m); err != nil {
		return nil, err
	}
	if err := s.learn(p); err != nil {
		return nil, err
	}
	s.takeHint(&start)
	return s.finish(s.solve())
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
	if s.settings.textbook || !s.remembers(p) {
		return s.Solve(p)
	}
	s.given.load(p)
	s.hintSlack = s.hintSlack[:0]
	return s.finish(s.solve())
}

func (s *Solver) begin(p *Problem) error {
	if s == nil || s.given.n == 0 {
		return invalid("the solver was not made by NewSolver")
	}
	if s.settings.MaxSeconds > 0 {
		s.began = asm.Nanotime()
	}
	return p.validateOutline(s.given.n, s.given.m)
}

func (s *Solver) finish(status Status) (*Result, error) {
	r, m := &s.result, s.given.m
	r.Status, r.X, r.Y, r.Z = status, s.answer.x, s.answer.y[:m:m], s.answer.y[m:]
	if status != Optimal {
		return r, statusErrors[status]
	}
	s.hint.set(&s.answer)
	s.known.hint = true
	return r, nil
}

// statusErrors holds each status as an error, so that returning one never allocates.
var statusErrors = [...]error{
	Infeasible: Infeasible, Unbounded: Unbounded, Nonconvex: Nonconvex, Inaccurate: Inaccurate,
	IterationLimit: IterationLimit, TimeLimit: TimeLimit, NumericalFailure: NumericalFailure, Stopped: Stopped,
}
