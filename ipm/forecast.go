package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/crossover"
	"github.com/goqp/goqp/internal/program"
)

// A forecast follows the working set that the iterates point to, and says when a crossover is worth trying.
type forecast struct {
	active, previous []program.Activity
	changes          int     // between the two
	tried            float64 // sᵀλ at the last crossover of this run
	spent            int     // the factorizations that its crossovers took
	toleranceMet     int     // the steps that it took to meet loose tolerances, or 0
}

const (
	// A crossover is tried from firstDistance, once the working set has nearly stopped changing: by no more than
	// the share stableShare of the sides, nor stableRoots times the root of their number.
	firstDistance, stableShare, stableRoots = 3e-2, 0.04, 0.25

	// From finalDistance the iteration has little more to tell, and more may change.
	finalDistance = 1e-9

	// backoff is the factor by which sᵀλ must fall after a crossover has failed.
	backoff = 0.01

	// A crossover may take hastyRounds factorizations while the iteration has more to tell, and lastRounds once it is stuck.
	hastyRounds, lastRounds = 6, 200
)

func (f *forecast) carve(n, m int, room *arena.Arena) {
	f.active, f.previous = room.Ints(m+n), room.Ints(m+n)
}

func (f *forecast) reset() {
	clear(f.active)
	f.changes = math.MaxInt
	f.tried, f.spent, f.toleranceMet = math.Inf(1), 0, 0
}

// isDue reports whether to try a crossover from the iterate.
func (f *forecast) isDue(it *iteration, stuck bool) bool {
	if it.steps == 0 || !stuck && it.distance > firstDistance/backoff {
		return false
	}
	changes, sides := float64(f.changes), float64(it.sides.n)
	var due bool
	switch {
	case stuck:
		return it.distance <= near || it.system.Lifted()
	case it.complementarity > backoff*f.tried:
	case it.distance <= finalDistance:
		due = changes <= 2*math.Sqrt(sides)+1
	case it.distance <= firstDistance:
		due = changes <= min(stableShare*sides, stableRoots*math.Sqrt(sides))
	}
	if due {
		f.tried = it.complementarity
	}
	return due
}

// budget lets the crossovers of a run take as many factorizations as its steps have.
func (f *forecast) budget(it *iteration, stuck bool) crossover.Budget {
	switch credit := it.steps - f.spent; {
	case stuck:
		return crossover.Budget{Rounds: lastRounds}
	case it.distance <= finalDistance && credit > hastyRounds:
		return crossover.Budget{Rounds: credit}
	}
	return crossover.Budget{Rounds: hastyRounds, Hasty: true}
}

// update activates each limit whose slack is shrinking faster than its multiplier, which needs
// no units. It must follow the step at once, while the direction is still there.
func (f *forecast) update(it *iteration) {
	z, y := &it.sides, it.point.Y
	f.active, f.previous = f.previous, f.active
	clear(f.active)
	for i := range z.Chunks {
		c := &z.Chunks[i]
		first, sign := z.Head(i)
		ds, dLambda, w := z.Work(i).DS(), z.Work(i).DLambda(), z.Work(i).W()
		for l, s := range &c.S {
			if ds[l]*c.Lambda[l] < dLambda[l]*s && sign*y[first+l] > 0 {
				f.active[first+l] = program.Activity(sign)
			} else if s == 0 && w[l] > 0 {
				f.active[first+l] = program.Equality
			}
		}
	}
	it.soft.forecast(z, it.program, &it.point, f.active)
	f.changes = 0
	for k, a := range f.active {
		if a != f.previous[k] {
			f.changes++
		}
	}
}
