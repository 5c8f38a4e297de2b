package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/program"
)

// A forecast follows the working set that the iterates point to, and says when to polish on it.
type forecast struct {
	active, previous []program.Activity
	record
}

// A record is what the attempts of one run have shown.
type record struct {
	spent   bool    // polishing has failed on this working set
	follows int     // the working sets that have been followed through in this run
	from    float64 // the distance at which the next is worth trying
	late    int     // the iterates that were near enough, but would not polish
}

// A working set is tried from the distance polishFrom, once no more than the share polishChanges
// of it moves. After a failure the distance must fall by polishBackoff.
const polishFrom, polishChanges, polishBackoff = 3e-2, 0.04, 0.01

// Polishing mends only so many changes, however large the problem: these multiples of the root of the number of sides.
const dueChanges, lateChanges, fewLateChanges = 0.25, 1.0, 4

// forecastFrom, times the distance for polishing, is where the last iterate before that may lie.
const forecastFrom = 100

// maxFollows bounds the slow attempts in one run. A second one starts nearer.
const maxFollows = 2

// An attempt is what an iterate is worth.
type attempt int

const (
	noAttempt attempt = iota
	tryPolish
	tryFollow
)

func (f *forecast) carve(n, m int, room *arena.Arena) {
	f.active, f.previous = room.Ints(m+n), room.Ints(m+n)
}

func (f *forecast) reset() {
	clear(f.active)
	f.record = record{from: polishFrom}
}

// advise takes note of an iterate. A final one is as near as the solve aims to get.
func (f *forecast) advise(it *iteration, final bool) attempt {
	if it.steps == 0 {
		f.reset()
		return noAttempt
	}
	if !final && it.distance > forecastFrom*f.from {
		return noAttempt
	}
	changes := f.update(it)
	f.spent = f.spent && changes == 0
	sides := float64(it.sides.n)
	due := !f.spent && float64(changes) <= min(polishChanges*sides, dueChanges*math.Sqrt(sides)) && it.distance <= f.from
	if final && float64(changes) > fewLateChanges+lateChanges*math.Sqrt(sides) {
		return noAttempt
	}
	switch {
	case final && f.spent && f.late > 0 && f.follows >= maxFollows:
		return noAttempt
	case final && f.spent && f.late > 0:
		return tryFollow
	case final || due:
		f.spent, f.from = true, f.from*polishBackoff
		return tryPolish
	}
	return noAttempt
}

// update activates each limit whose slack is shrinking faster than its multiplier, which needs
// no units. It returns the number of changes since the last iterate.
func (f *forecast) update(it *iteration) (changes int) {
	z, y := &it.sides, it.point.Y
	f.active, f.previous = f.previous, f.active
	clear(f.active)
	for i := range z.Chunks {
		c := &z.Chunks[i]
		first, sign := z.Head(i)
		for l, s := range &c.S {
			if c.DS[l]*c.Lambda[l] < c.DLambda[l]*s && sign*y[first+l] > 0 {
				f.active[first+l] = program.Activity(sign)
			} else if s == 0 && c.W[l] > 0 {
				f.active[first+l] = program.Equality
			}
		}
	}
	it.soft.forecast(z, it.program, &it.point, f.active)
	for k, a := range f.active {
		if a != f.previous[k] {
			changes++
		}
	}
	return changes
}
