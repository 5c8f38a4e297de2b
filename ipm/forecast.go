package ipm

import (
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/program"
)

// A forecast follows the working set that the iterates point to, and says when to polish on it.
type forecast struct {
	active, previous []program.Activity
	spent            bool    // polishing has failed on this working set
	followed         bool    // one has been followed through in this run
	from             float64 // the distance at which the next is worth trying
	late             int     // the iterates that were near enough, but would not polish
}

// A working set is tried from the distance polishFrom, once no more than the share polishChanges
// of it moves. After a failure the distance must fall by polishBackoff.
const polishFrom, polishChanges, polishBackoff = 3e-2, 0.04, 0.01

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

// advise takes note of an iterate. A final one is as near as the solve aims to get.
func (f *forecast) advise(it *iteration, final bool) attempt {
	if it.steps == 0 {
		clear(f.active)
		f.spent, f.followed, f.from, f.late = false, false, polishFrom, 0
		return noAttempt
	}
	changes := f.update(&it.sides, it.point.Y)
	f.spent = f.spent && changes == 0
	due := !f.spent && float64(changes) <= polishChanges*float64(it.sides.n) && it.distance <= f.from
	switch {
	case final && f.spent && f.late > 0 && f.followed:
		return noAttempt
	case final && f.spent && f.late > 0:
		f.followed = true
		return tryFollow
	case final || due:
		f.spent, f.from = true, f.from*polishBackoff
		return tryPolish
	}
	return noAttempt
}

// update activates each limit whose slack is shrinking faster than its multiplier, which needs
// no units. It returns the number of changes since the last iterate.
func (f *forecast) update(z *sides, y []float64) (changes int) {
	f.active, f.previous = f.previous, f.active
	clear(f.active)
	for i := range z.inequalities() {
		e := &z.all[i]
		if e.ds*e.lambda < e.dlambda*e.s && e.sign*y[e.row] > 0 {
			f.active[e.row] = program.Activity(e.sign)
		}
	}
	for i := range z.equalities() {
		f.active[z.equalities()[i].row] = program.Equality
	}
	for k, a := range f.active {
		if a != f.previous[k] {
			changes++
		}
	}
	return changes
}
