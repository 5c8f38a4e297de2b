package ipm

import (
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/mat"
)

// A Change has a number for each entry of a [Problem]: the rate at which it changes, or the gradient of a function
// with respect to it. The fields have the sizes of the problem's. One that is left out does not change, or is not asked for.
type Change struct {
	P              mat.Dense // symmetric, both triangles filled
	Q              []float64
	A              mat.Dense
	Lower, Upper   []float64
	XLower, XUpper []float64
}

// A SparseChange is a [Change] of a [SparseProblem]. Its matrices may have any patterns, so they can
// hold just the entries of interest. P needs both triangles.
type SparseChange struct {
	P              mat.Sparse
	Q              []float64
	A              mat.Sparse
	Lower, Upper   []float64
	XLower, XUpper []float64
}

// ErrNoDerivative says that a derivative does not exist, or that the last call left no optimum to take it at.
// Test for it with errors.Is. The error that is returned names the cause, and is not allocated.
var ErrNoDerivative error = &inputError{message: "no derivative"}

func noDerivative(cause string) error {
	return &inputError{message: "no derivative: " + cause, kind: ErrNoDerivative}
}

var (
	errNoOptimum       = noDerivative("the last solve did not return an optimum")
	errUnsettled       = noDerivative("the optimum has not settled, so its active limits are not known")
	errMatricesChanged = noDerivative("P or A has changed since the solve")
	errFlat            = noDerivative("the cost is flat along a direction that the active limits allow")
	errContradiction   = noDerivative("the change makes active limits contradict each other")
	errEqualitySplit   = noDerivative("the change moves the two limits of an equality apart")
	errRankChange      = noDerivative("the change of A ends a dependence among the active limits")
	errIllConditioned  = noDerivative("the equations of the active limits are too ill-conditioned, or overflow")

	// With these two, the values are those of the working set.
	errWeaklyActive = noDerivative("a limit is weakly active, so the values given hold on one side at most")
	errDependent    = noDerivative("active inequalities depend on one another, so the gradient given holds only for changes that move them together")

	errNilChange = invalid("the change is nil")
)

// Derivative sets dx, dy and dz to the rates at which X, Y and Z of the last optimum move when the data moves at the given rates.
// Any of the three may be nil. It takes about one solve with the factors at hand, allocates nothing, and leaves the [Result] as it is.
// P and A must still hold what was solved. The two limits of an equality must move alike.
//
// If there is no derivative, the error is an [ErrNoDerivative]. Where the cause is a weakly active limit, the values
// are those of one adjoining set of active limits. Otherwise they are zeros. Invalid input leaves them untouched.
func (s *Solver) Derivative(change *Change, dx, dy, dz []float64) error {
	var c changes
	if err := s.loadChange(&c, change); err != nil {
		return err
	}
	return s.engine.derivative(&c, dx, dy, dz)
}

// Gradient takes the gradient of a function with respect to X at the last optimum, and sets the fields of gradient that are
// not left out to that function's gradient with respect to the data. Its cost and its errors are those of [Solver.Derivative].
//
// The gradient for P is symmetric. That for an equality goes to the limit that its multiplier presses on, or to the
// only one that is asked for. Lower and Upper may be one slice, which then gets their sum, and so may XLower and XUpper.
// Where equalities are redundant, the gradient holds for the changes that keep them so. Where active inequalities
// depend on one another, that for the limits and A holds only for changes that move them together, and comes with an [ErrNoDerivative].
func (s *Solver) Gradient(slope []float64, gradient *Change) error {
	var c changes
	if err := s.loadChange(&c, gradient); err != nil {
		return err
	}
	return s.engine.gradient(slope, &c)
}

// Derivative is [Solver.Derivative].
func (s *SparseSolver) Derivative(change *SparseChange, dx, dy, dz []float64) error {
	var c changes
	if err := s.loadChange(&c, change); err != nil {
		return err
	}
	return s.engine.derivative(&c, dx, dy, dz)
}

// Gradient is [Solver.Gradient]. It sets the entries that the gradient's matrices store.
func (s *SparseSolver) Gradient(slope []float64, gradient *SparseChange) error {
	var c changes
	if err := s.loadChange(&c, gradient); err != nil {
		return err
	}
	return s.engine.gradient(slope, &c)
}

// changes are what the two forms of a change have in common. The matrices have no plan for their products.
type changes struct {
	p, a                         program.Matrix
	q                            []float64
	lower, upper, xLower, xUpper []float64
}

// limits returns the vectors that hold stacked constraint k of a program with m rows, and its index in them.
func (c *changes) limits(k, m int) (lower, upper []float64, index int) {
	if k < m {
		return c.lower, c.upper, k
	}
	return c.xLower, c.xUpper, k - m
}

// hasConstraints reports whether there is more to it than the cost.
func (c *changes) hasConstraints() bool {
	return c.a.Rows+len(c.lower)+len(c.upper)+len(c.xLower)+len(c.xUpper) > 0
}

// loadChange checks the shapes of the matrices.
func (s *Solver) loadChange(dst *changes, c *Change) error {
	switch {
	case s == nil || s.engine.given.N == 0:
		return errNoSolver
	case c == nil:
		return errNilChange
	}
	n, m := s.engine.given.N, s.engine.given.M
	*dst = changes{program.Whole(c.P), program.Whole(c.A), c.Q, c.Lower, c.Upper, c.XLower, c.XUpper}
	if c.P.Rows != 0 || c.P.Cols != 0 || len(c.P.Data) != 0 {
		if err := validateShape("Change.P", &c.P, n, n); err != nil {
			return err
		}
	}
	if c.A.Rows != 0 || c.A.Cols != 0 || len(c.A.Data) != 0 {
		return validateShape("Change.A", &c.A, m, n)
	}
	return nil
}

// loadChange checks the patterns of the matrices.
func (s *SparseSolver) loadChange(dst *changes, c *SparseChange) error {
	switch {
	case s == nil || s.engine.given.N == 0:
		return errNoSparseSolver
	case c == nil:
		return errNilChange
	}
	n, m := s.engine.given.N, s.engine.given.M
	*dst = changes{program.Compressed(c.P, nil), program.Compressed(c.A, nil), c.Q, c.Lower, c.Upper, c.XLower, c.XUpper}
	if !isAbsent(c.P) {
		if err := validatePattern("Change.P", c.P, n, n); err != nil {
			return err
		}
		if i, j := findUnmirrored(c.P, s.engine.cursors); i >= 0 {
			return invalid("Change.P is not symmetric: % is stored, but % is not; both triangles are needed", entry("P", i, j), entry("P", j, i))
		}
	}
	if isAbsent(c.A) || m == 0 && c.A.Rows == 0 && c.A.Cols == n && len(c.A.RowStart)+len(c.A.ColIndex)+len(c.A.Data) == 0 {
		return nil
	}
	return validatePattern("Change.A", c.A, m, n)
}

// A namedVector is an argument, with the length that it must have unless it is nil.
type namedVector struct {
	name   string
	values []float64
	length int
}

func (c *changes) vectors(n, m int) [5]namedVector {
	return [...]namedVector{
		{"Change.Q", c.q, n}, {"Change.Lower", c.lower, m}, {"Change.Upper", c.upper, m}, {"Change.XLower", c.xLower, n}, {"Change.XUpper", c.xUpper, n},
	}
}

// validateRates checks the arguments of Derivative.
func (e *engine) validateRates(c *changes, dx, dy, dz []float64) error {
	n, m := e.given.N, e.given.M
	for _, v := range c.vectors(n, m) {
		if err := validateVector(v.name, v.values, v.length); err != nil {
			return err
		}
	}
	for _, v := range [...]namedVector{{"dx", dx, n}, {"dy", dy, m}, {"dz", dz, n}} {
		if err := validateLength(v.name, v.values, v.length); err != nil {
			return err
		}
	}
	if _, err := validateEntries("Change.A", &c.a); err != nil {
		return err
	}
	if _, err := validateEntries("Change.P", &c.p); err != nil || c.p.Rows == 0 {
		return err
	}
	var err error
	if c.p.Compressed {
		err = validateSparseSymmetry(&c.p, e.cursors)
	} else {
		err = validateSymmetry(&c.p)
	}
	if fault, ok := err.(*inputError); ok {
		fault.message = "Change." + fault.message
	}
	return err
}

// validateSlope checks the arguments of Gradient.
func (e *engine) validateSlope(slope []float64, c *changes) error {
	n, m := e.given.N, e.given.M
	for _, v := range c.vectors(n, m) {
		if err := validateLength(v.name, v.values, v.length); err != nil {
			return err
		}
	}
	if slope == nil {
		return invalid("slope is nil, but must have an entry for each variable")
	}
	return validateVector("slope", slope, n)
}
