package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/activeset"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// An engine owns the parts of a solver, and decides which of them runs when.
type engine struct {
	settings Settings
	deadline deadline.Deadline
	memory   memory
	pool     arena.Arena // holds either the working set or the scaled matrices and their factors

	given    program.Program // the caller's problem
	offset   float64
	largestP float64
	columns  []int32 // the nonzeros of one row

	verifier  verify.Verifier
	activeSet activeset.Method
	scaling   scaling.Scaling
	system    kkt.System
	convexity convexity.Test
	iteration iteration
	monitor   monitor
	best      best
	search    search
	textbook  textbookJudge

	answer program.Point // the memory behind the result
	result Result
}

// carve takes room for every part, and tells each which others it works with.
func (e *engine) carve(n, m int, settings Settings, room *arena.Arena) {
	e.settings = settings
	e.given.Carve(n, m, room)
	e.columns = room.Ints(n)
	e.memory.hint.carve(n, m, room)
	e.answer.Carve(n, m, room)
	e.best.point.Carve(n, m, room)

	e.verifier.Carve(&e.given, verify.Tolerances{Abs: settings.AbsTol, Rel: settings.RelTol}, room)
	e.activeSet.Carve(&e.given, &e.verifier, room)
	e.scaling.Carve(&e.given, room)
	e.system.Carve(n, m, room)
	e.convexity.Carve(&e.scaling, &e.system, room)

	e.iteration.parameters = safeguarded
	if settings.textbook {
		e.iteration.parameters = textbook
	}
	e.iteration.carve(n, m, &e.system, room)
	e.monitor = monitor{settings: &e.settings, deadline: &e.deadline, scaling: &e.scaling, verifier: &e.verifier}
	e.monitor.carve(n, m, room)
	e.textbook = textbookJudge{&e.iteration, &e.monitor, &e.best}

	s := &e.search
	s.iteration, s.monitor, s.best, s.scaling, s.verifier = &e.iteration, &e.monitor, &e.best, &e.scaling, &e.verifier
	s.target = max(leastTarget, settings.AbsTol, settings.RelTol)
	s.polisher.Carve(&e.scaling, &e.system, &e.verifier, &e.deadline, room)
	s.variants.Carve(n, m, room)
	s.forecast.carve(n, m, room)
}

// allocate takes the memory that an arena cannot hold.
func (e *engine) allocate() {
	e.iteration.sides.all = make([]side, 2*(e.given.M+e.given.N))
	e.activeSet.Allocate()
}

// load copies the vectors of a valid problem, and refers to its matrices.
func (e *engine) load(p *Problem) {
	g := &e.given
	g.P, g.A, e.offset = program.Whole(p.P), program.Whole(p.A), p.Offset
	numeric.CopyOrClear(g.Q, p.Q)
	loadLimits(g.Lower[:g.M], p.Lower, math.Inf(-1))
	loadLimits(g.Upper[:g.M], p.Upper, math.Inf(1))
	loadLimits(g.Lower[g.M:], p.XLower, math.Inf(-1))
	loadLimits(g.Upper[g.M:], p.XUpper, math.Inf(1))
}

func loadLimits(dst, src []float64, missing float64) {
	if src == nil {
		numeric.Fill(dst, missing)
		return
	}
	for i, limit := range src[:len(dst)] {
		if limit <= -noLimit || limit >= noLimit {
			limit = missing
		}
		dst[i] = limit
	}
}

// solve solves the loaded problem.
func (e *engine) solve() (*Result, error) {
	e.iteration.count = 0
	e.verifier.Reset(e.offset)
	end := e.tryMethods()
	if e.verifier.Claim() == verify.Nothing && end != notConvex {
		end = e.publishBest(end)
	} else {
		e.result.Measures = Measures(e.verifier.Evidence(&e.answer))
	}
	r, m := &e.result, e.given.M
	r.Status, r.Iterations = statusOf(e.verifier.Claim(), end), e.iteration.count
	r.X, r.Y, r.Z = e.answer.X, e.answer.Y[:m:m], e.answer.Y[m:]
	if e.verifier.Claim() == verify.Optimal {
		e.memory.hint.setOptimum(&e.answer)
	}
	return r, statusErrors[r.Status]
}

// bestPoint returns the point to report if nothing is proved, and whether it is near an optimum.
func (e *engine) bestPoint() (pt *program.Point, near bool) {
	settled := e.verifier.Settled()
	if settled != nil {
		return settled, true
	}
	return &e.best.point, e.best.rank.class <= classNear
}

// publishBest ends a solve that stopped short. Under tolerances looser than the defaults,
// a point that the iteration could not improve is optimal after all if it meets them.
func (e *engine) publishBest(end ending) ending {
	pt, near := e.bestPoint()
	e.answer.Clear()
	if numeric.FirstNotFinite(pt.X) < 0 && numeric.FirstNotFinite(pt.Y) < 0 {
		e.answer.Add(1, pt) // unlike a copy, this leaves no −0
	}
	if end.stuck() && near {
		end = stalled
		if e.verifier.Looser() > verify.DefaultTolerance {
			e.verifier.Optimum(&e.answer, verify.Standard{TolerancesOnly: true})
		}
	}
	e.result.Measures = Measures(e.verifier.Measure(&e.answer))
	return end
}
