package ipm

import "github.com/goqp/goqp/internal/verify"

// Settings tell a [Solver] when to stop.
// Take them from [DefaultSettings] or [TextbookSettings], and change the fields that you need.
type Settings struct {
	// At an optimum each of the three [Measures] is at most AbsTol + RelTol·scale, and so is the
	// error of each row, bound and variable at its own scale.
	// Neither may be negative, and one must be positive.
	AbsTol, RelTol float64

	// MaxIterations bounds the iterations of one call, and must be positive.
	// It also caps the active-set steps, at as many for each 32 variables. All together they count as one iteration.
	MaxIterations int

	// MaxSeconds bounds the duration of one call, as in (2 * time.Millisecond).Seconds(); zero means
	// no limit. A call can overrun by about one iteration.
	MaxSeconds float64

	// Observer, unless nil, is called after every iteration. It is also called when other work has gone on for
	// a millisecond, and at least once in every solve. If it returns false, the solve ends with the status
	// [Stopped], unless it has its answer. It must not call the solver that it observes.
	Observer func(Progress) bool

	// PredictorCorrectorOnly leaves out the active-set steps that otherwise come first. Those are
	// often faster, but the iteration alone takes a more even time from one problem to the next.
	PredictorCorrectorOnly bool

	// MaxWorkspaceBytes bounds the memory that a new solver takes. Zero means 8 GiB for a [Solver], and
	// 2 GiB for a [SparseSolver], whose factors may fill in. No more than 8 GiB is ever taken, or 1 GiB on a 32-bit target.
	MaxWorkspaceBytes int64

	textbook bool
}

// Progress describes the iterate after one iteration.
type Progress struct {
	Iteration int // counted from 1
	Measures
	Step float64 // the share of the Newton step that was taken

	// Interim says that no iteration has ended since the last call, so the rest is as it was then.
	// Before the first iteration it describes the start.
	Interim bool
}

// DefaultSettings returns tolerances of 1e-8 and a limit of 200 iterations.
func DefaultSettings() Settings {
	return Settings{AbsTol: verify.DefaultTolerance, RelTol: verify.DefaultTolerance, MaxIterations: 200}
}

// TextbookSettings returns the default limits for Mehrotra's method with no safeguard:
// no scaling, regularization, refinement or active-set steps, damping 0.95, each equality
// as two inequalities, and the start x = 0, λ = s = 1 unless [Solver.SolveFrom] gives one.
//
// It stops once ‖r_d‖∞, ‖r_p‖∞ and μ are at most AbsTol and the point verifies as optimal.
// At a limit it returns the last iterate. It is for study: it solves far fewer problems.
func TextbookSettings() Settings {
	settings := DefaultSettings()
	settings.textbook = true
	return settings
}
