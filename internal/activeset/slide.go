package activeset

import "github.com/goqp/goqp/internal/numeric"

// A controller's horizon recedes, so a limit that is active at one stage is active a stage earlier in the
// next call. If the constraints are in the order of the stages, the working set then slides toward the
// first of them by the same number of places in every call. Moving it ahead of the steps saves
// one of them for each member. It is only a guess, which the steps correct like any other.

// A slide is that of the constraints from one index up to another: the rows, or the bounds.
type slide struct {
	from, to int
	by       int // the places that their members moved in the last call, or 0
}

const (
	// leastMoved is the number of members that must have moved alike, since one always seems to have.
	leastMoved = 2

	// slideTries is how many earlier multipliers are tried as the origin of a member. Each costs a pass over the members.
	slideTries = 3
)

// precedes reports whether the multipliers y have one on the member's side, the given places after it.
func (d *slide) precedes(m *member, y []float64, by int) bool {
	k := int(m.k) + by
	return k < d.to && y[k]*float64(m.side) > 0
}

// moves reports whether the member is one of those that may slide. An equality is not.
func (d *slide) moves(m *member) bool {
	return d.from <= int(m.k) && int(m.k) < d.to && (m.low >= 0 || m.high <= 0)
}

// explains counts the members that would have come from the multipliers y by the given places.
func (d *slide) explains(members []member, y []float64, by int) (count int) {
	for i := range members {
		if m := &members[i]; d.moves(m) && d.precedes(m, y, by) {
			count++
		}
	}
	return count
}

// find sets the slide that took the multipliers y to the members, if one explains half of those that have moved.
// Where most have stayed, the set as it is makes the surer start: a wrong guess costs two changes.
func (d *slide) find(members []member, y []float64) {
	stayed, moved, first := 0, 0, d.to
	for i := range members {
		switch m := &members[i]; {
		case !d.moves(m):
		case d.precedes(m, y, 0):
			stayed++
		default:
			moved, first = moved+1, min(first, int(m.k))
		}
	}
	if moved < max(leastMoved, stayed) {
		d.by = 0
		return
	}
	enough := stayed + max(leastMoved, (moved+1)/2)
	if d.by > 0 && d.explains(members, y, d.by) >= enough {
		return
	}
	d.by = 0
	for k, tries := nextNonzero(y, first+1), 0; k < d.to && tries < slideTries; k, tries = nextNonzero(y, k+1), tries+1 {
		if count := d.explains(members, y, k-first); count >= enough {
			d.by, enough = k-first, count+1
		}
	}
}

// nextNonzero returns the first index from k on at which y is not zero, or else one past its end.
// Apart from its callers, its loop has the registers to itself.
//
//go:noinline
func nextNonzero(y []float64, k int) int {
	for uint(k) < uint(len(y)) && y[k] == 0 {
		k++
	}
	return k
}

// FindSlide follows Solve. last holds the multipliers of the optimum before, or is nil if either is missing.
func (a *Method) FindSlide(last []float64) {
	for i := range a.slides {
		if d := &a.slides[i]; last == nil || a.changes < leastMoved || d.from >= len(a.lower) {
			d.by = 0
		} else {
			d.find(a.members[:a.size], last)
		}
	}
}

// dropPassed removes the members that the slide leaves behind, given the multipliers of the last optimum.
func (a *Method) dropPassed(d *slide, last []float64) {
	for i := a.size - 1; i >= 0; i-- {
		if m := &a.members[i]; d.moves(m) && !d.precedes(m, last, d.by) {
			a.remove(i)
		}
	}
}

// addReached adds the limits that the slide takes those multipliers to.
func (a *Method) addReached(d *slide, last []float64) {
	g := a.program
	last = last[:d.to]
	for from := nextNonzero(last, d.from+d.by); from < d.to; from = nextNonzero(last, from+1) {
		k, y := from-d.by, last[from]
		limit := a.lower[k] // which is infinite for a member
		if y > 0 {
			limit = a.upper[k]
		}
		if !numeric.Finite(limit) || g.Soft && (a.saturated[k] != 0 || saturates(g, k, y)) || g.IsEquality(from) {
			continue
		}
		if a.seedWith(k, y) {
			a.changes++
		}
	}
}
