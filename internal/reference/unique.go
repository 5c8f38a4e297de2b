package reference

import (
	"math"
	"math/rand/v2"

	"github.com/goqp/goqp/ipm"
)

// unique reports whether the optimum at which the tableau stands is the only one.
//
// Another lies along a direction with no curvature that moves only quantities whose multiplier is zero,
// and passes no limit that is met already. Those directions form a cone. It is more than the origin
// exactly if a random linear cost, or else its negative, is unbounded on it.
func (t *tableau) unique(random *rand.Rand) (unique, decided bool) {
	cone := t.optimalCone()
	if cone.n == 0 {
		return true, true
	}
	for range cone.n {
		cone.q = append(cone.q, t.from(1+random.Float64()))
	}
	for range 2 {
		end := newTableau(t.arithmetic, cone).follow(random)
		if !(certifier{t.arithmetic, cone, end}).holds() {
			return false, false
		}
		if end.status != ipm.Optimal {
			return false, end.status == ipm.Unbounded
		}
		for j, cost := range cone.q {
			cone.q[j] = t.neg(cost)
		}
	}
	return true, true
}

// optimalCone returns a program with no linear cost, whose variables are the movable quantities with a
// zero multiplier, and whose rows are the released quantities that lie on a limit.
func (t *tableau) optimalCone() *program {
	values, multipliers := t.point()
	var variables, rows []int
	onLimit := func(k int, s side) bool {
		return !t.limit(k, s).IsInf() && t.sub(values[k], t.limit(k, s)).Sign() == 0
	}
	for k, held := range t.held {
		switch {
		case t.movable(k) && multipliers[k].Sign() == 0:
			variables = append(variables, k)
		case !held && (onLimit(k, lowerSide) || onLimit(k, upperSide)):
			rows = append(rows, k)
		}
	}
	coneLimit := func(k int, s side) number {
		if onLimit(k, s) {
			return t.zero
		}
		return t.from(math.Inf(int(s)))
	}
	members := append(variables, rows...)
	cone := &program{n: len(variables), kkt: t.principal(members)}
	for i, k := range members {
		for l := cone.n; l <= i; l++ {
			cone.kkt[i][l] = t.zero
		}
		cone.lower = append(cone.lower, coneLimit(k, lowerSide))
		cone.upper = append(cone.upper, coneLimit(k, upperSide))
	}
	return cone
}
