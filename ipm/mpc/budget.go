package mpc

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/ipm"
)

// A budget shares the limits of the settings among the solves of one tick.
type budget struct {
	settings   ipm.Settings
	clock      func() int64 // nanoseconds
	start      int64
	iterations int
}

func newBudget(settings ipm.Settings) budget { return budget{settings: settings, clock: asm.Nanotime} }

func (b *budget) open() {
	b.iterations = 0
	if b.settings.MaxSeconds > 0 {
		b.start = b.clock()
	}
}

// left returns the settings for the next solve. One that comes too late gets the least that ipm takes, so that it still gains ground.
func (b *budget) left() ipm.Settings {
	const nanosecond = 1e-9
	s := b.settings
	s.MaxIterations = max(1, s.MaxIterations-b.iterations)
	if s.MaxSeconds > 0 {
		s.MaxSeconds = math.Max(nanosecond, s.MaxSeconds-nanosecond*float64(b.clock()-b.start))
	}
	return s
}

func (b *budget) spend(result *ipm.Result) {
	if result != nil {
		b.iterations += result.Iterations
	}
}
