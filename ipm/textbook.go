package ipm

import (
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/verify"
)

// A textbookJudge stops the textbook iteration by its own rule, once the point verifies as well.
type textbookJudge struct {
	iteration *iteration
	monitor   *monitor
	best      *best
}

func (j *textbookJudge) judge() ending {
	it, o := j.iteration, j.monitor
	if !numeric.Finite(it.Primal + it.Dual + it.complementarity) {
		return brokeDown
	}
	o.observe(it)
	j.best.point.Set(&it.point)
	j.best.rank.class = classFar
	mu := numeric.Ratio(it.complementarity, float64(it.sides.n))
	if max(it.Dual, it.residual, mu) <= o.settings.AbsTol && o.verifier.Optimum(&it.point, verify.Standard{TolerancesOnly: true}) {
		return foundOptimum
	}
	return o.limitReached(it.count)
}
