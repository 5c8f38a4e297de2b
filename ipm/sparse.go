package ipm

import (
	"slices"
	"strconv"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/matvec"
	"github.com/goqp/goqp/internal/ordering"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/mat"
)

// A SparseSolver solves problems whose P and A keep one pattern, in memory that grows with their
// nonzeros and those of the factors. It analyzes the pattern and takes that memory once.
// It must not be copied or used by two goroutines at a time.
type SparseSolver struct {
	engine engine
	p, a   pattern
}

// A pattern is a copy of a matrix's offsets and indexes, and the plan of its products.
type pattern struct {
	shape mat.Sparse // with no Data
	plan  matvec.Plan
}

// SolveSparse solves one problem with [DefaultSettings]. To solve many, keep a [SparseSolver].
func SolveSparse(p *SparseProblem) (*Result, error) {
	s, err := NewSparseSolver(p, DefaultSettings())
	if err != nil {
		return nil, err
	}
	return detach(s.Solve(p))
}

// NewSparseSolver returns a solver for problems with the sizes and the patterns of p, whose values
// it does not read. To take soft limits later, p must have a Soft or XSoft that is not nil, if only an empty one.
// The solver keeps [SparseWorkspaceBytes], and no call with valid input allocates after that.
//
// A pattern whose factors would pass [Settings.MaxWorkspaceBytes] gives an error.
func NewSparseSolver(p *SparseProblem, settings Settings) (*SparseSolver, error) {
	if err := settings.validate(); err != nil {
		return nil, err
	}
	s := new(SparseSolver)
	need, err := s.measure(p, settings.workspaceLimit(usualSparseWorkspace))
	if err != nil {
		return nil, err
	}
	room, e := arena.New(need), &s.engine
	s.carve(p, e.given.N, settings, &room)
	s.p.keep(p.P, &room)
	s.a.keep(p.A, &room)
	e.scaling.Scaled.P, e.scaling.Scaled.A = s.p.with(e.scaling.Scaled.P.Sparse.Data), s.a.with(e.scaling.Scaled.A.Sparse.Data)
	if !e.system.CarveSparse(&e.scaling.Scaled, &room) {
		return nil, errTooManyEntries
	}
	e.allocate()
	return s, nil
}

// SparseWorkspaceBytes returns the memory that [NewSparseSolver] keeps for the patterns of p, before the
// Go allocator's rounding. Both analyze the patterns, in further memory that is linear in their nonzeros.
func SparseWorkspaceBytes(p *SparseProblem) (int64, error) {
	s := new(SparseSolver)
	need, err := s.measure(p, maxWorkspace)
	if err != nil {
		return 0, err
	}
	return s.engine.totalBytes(need), nil
}

var errTooManyEntries = tooLarge("the problem is too large: it has more entries than 32-bit indexes can tell apart")

// measure checks and analyzes the patterns, and lays the solver out with no memory, which only counts it.
func (s *SparseSolver) measure(p *SparseProblem, limit int64) (arena.Size, error) {
	if p == nil {
		return arena.Size{}, errNilProblem
	}
	v := p.vectors()
	n, m := v.variables(p.P.Rows, p.A.Cols), p.A.Rows
	if err := validateSize(n, m); err != nil {
		return arena.Size{}, err
	}
	if err := p.validatePatterns(n, m); err != nil {
		return arena.Size{}, err
	}
	var counter arena.Arena
	s.carve(p, n, Settings{}, &counter)
	counter.Split(matvec.Size(p.P))
	counter.Split(matvec.Size(p.A))
	if err := s.engine.checkWorkspace(counter.Used(), limit, "the problem"); err != nil {
		return arena.Size{}, err
	}
	i, j := findUnmirrored(p.P, make([]int32, p.P.Rows))
	if i >= 0 {
		return arena.Size{}, invalid("P is not symmetric: % is stored, but % is not; both triangles are needed", entry("P", i, j), entry("P", j, i))
	}
	a := p.A
	a.Cols = n
	switch s.engine.system.AnalyzeSparse(p.P, a, limit) {
	case ordering.NoRoom:
		return arena.Size{}, errTooManyEntries
	case ordering.TooMuchFill:
		return arena.Size{}, tooMuchFill(n, m, limit)
	}
	counter.Split(s.engine.system.SparseSize())
	return counter.Used(), s.engine.checkWorkspace(counter.Used(), limit, "the fill of the factors")
}

// tooMuchFill is the error of an analysis that stopped early, and so cannot tell the whole need.
func tooMuchFill(n, m int, limit int64) error {
	advice := ""
	if limit < maxWorkspace {
		advice = ", which Settings.MaxWorkspaceBytes sets"
	}
	return tooLarge("the fill of the factors is too large: with n = % and m = % the solver would need more than the limit of %%",
		strconv.Itoa(n), strconv.Itoa(m), amount(limit), advice)
}

func (p *SparseProblem) validatePatterns(n, m int) error {
	if !isAbsent(p.P) {
		if err := validatePattern("P", p.P, n, n); err != nil {
			return err
		}
	}
	if isAbsent(p.A) || m == 0 && p.A.Cols == n && len(p.A.RowStart)+len(p.A.ColIndex)+len(p.A.Data) == 0 {
		return nil
	}
	return validatePattern("A", p.A, m, n)
}

func isAbsent(a mat.Sparse) bool {
	return a.Rows == 0 && a.Cols == 0 && len(a.RowStart) <= 1 && len(a.ColIndex)+len(a.Data) == 0
}

// carve takes room for all but the plans and the factors.
func (s *SparseSolver) carve(p *SparseProblem, n int, settings Settings, room *arena.Arena) {
	s.engine.carve(n, p.A.Rows, settings, room)
	if p.Soft != nil || p.XSoft != nil {
		s.engine.carvePenalties(room)
	}
	s.p.carve(p.P, room)
	s.a.carve(p.A, room)
	scaled := &s.engine.scaling.Scaled
	scaled.P.Sparse.Data, scaled.A.Sparse.Data = room.Floats(len(p.P.ColIndex)), room.Floats(len(p.A.ColIndex))
}

func (t *pattern) carve(a mat.Sparse, room *arena.Arena) {
	t.shape = mat.Sparse{Rows: a.Rows, Cols: a.Cols, RowStart: room.Ints(len(a.RowStart)), ColIndex: room.Ints(len(a.ColIndex))}
}

func (t *pattern) keep(a mat.Sparse, room *arena.Arena) {
	copy(t.shape.RowStart, a.RowStart)
	copy(t.shape.ColIndex, a.ColIndex)
	if a.Rows > 0 {
		t.plan.Init(t.shape, room)
	}
}

// with returns the matrix that has the given values.
func (t *pattern) with(data []float64) program.Matrix {
	if t.shape.Rows == 0 {
		return program.Matrix{}
	}
	a := t.shape
	a.Data = data
	return program.Compressed(a, &t.plan)
}

// check refuses a matrix that does not have the pattern.
func (t *pattern) check(name string, a mat.Sparse) error {
	const advice = "the pattern must stay that which the solver was made for, with zeros stored where needed"
	known := &t.shape
	switch {
	case known.Rows == 0 && a.Rows == 0 && len(a.ColIndex)+len(a.Data) == 0:
		return nil
	case a.Rows != known.Rows || a.Cols != known.Cols:
		return patternChanged("% is %, but was %: %", name, dimensions(a.Rows, a.Cols), dimensions(known.Rows, known.Cols), advice)
	case len(a.Data) == len(known.ColIndex) && sameIndexes(a.RowStart, known.RowStart) && sameIndexes(a.ColIndex, known.ColIndex):
		return nil
	}
	if err := validatePattern(name, a, known.Rows, known.Cols); err != nil {
		return err
	}
	for i := 0; ; i++ {
		columns, _ := a.Row(i)
		if !slices.Equal(columns, known.ColIndex[known.RowStart[i]:known.RowStart[i+1]]) {
			return patternChanged("the pattern of % has changed in row %: %", name, strconv.Itoa(i), advice)
		}
	}
}

// sameIndexes is slices.Equal by way of arrays, which the runtime compares in vectors.
func sameIndexes(a, b []int32) bool {
	const run = 128 // enough to repay a call
	for len(a) >= run && len(b) >= run && *(*[run]int32)(a) == *(*[run]int32)(b) {
		a, b = a[run:], b[run:]
	}
	return slices.Equal(a, b)
}

// Solve is [Solver.Solve]. The values of P and A may have changed.
func (s *SparseSolver) Solve(p *SparseProblem) (*Result, error) { return s.SolveFrom(p, Start{}) }

// SolveFrom is [Solver.SolveFrom].
func (s *SparseSolver) SolveFrom(p *SparseProblem, start Start) (*Result, error) {
	if err := s.begin(p); err != nil {
		return nil, err
	}
	if err := start.validate(s.engine.given.N, s.engine.given.M); err != nil {
		return nil, err
	}
	return s.engine.solveAnew(&start)
}

// Resolve is [Solver.Resolve].
func (s *SparseSolver) Resolve(p *SparseProblem) (*Result, error) {
	if err := s.begin(p); err != nil {
		return nil, err
	}
	e := &s.engine
	if !e.mayReuse() || !e.fingerprint.knowsP(&e.given.P) || !e.fingerprint.knowsA(&e.given.A) {
		return e.solveAnew(nil)
	}
	return e.solveAgain()
}

// SetSettings is [Solver.SetSettings].
func (s *SparseSolver) SetSettings(settings Settings) error {
	if s == nil || s.engine.given.N == 0 {
		return errNoSparseSolver
	}
	return s.engine.setSettings(settings)
}

var errNoSparseSolver = invalid("the solver was not made by NewSparseSolver")

// begin checks all but the values of P and A, and loads the problem.
func (s *SparseSolver) begin(p *SparseProblem) error {
	if s == nil || s.engine.given.N == 0 {
		return errNoSparseSolver
	}
	s.engine.linearization.forget()
	if p == nil {
		return errNilProblem
	}
	e, v := &s.engine, p.vectors()
	if err := s.p.check("P", p.P); err != nil {
		return err
	}
	if err := s.a.check("A", p.A); err != nil {
		return err
	}
	e.given.P, e.given.A = s.p.with(p.P.Data), s.a.with(p.A.Data)
	return e.begin(&v)
}
