package ipm

import (
	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/crossover"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/verify"
)

// solve solves the loaded problem. It makes the first attempt that suits what is known so far,
// and then the next, until the verifier has a claim, the caller's limits are reached or none is left.
func (e *engine) solve() (*Result, error) {
	e.open()
	plan, end := &e.plan, running
	for e.verifier.Claim() == verify.Nothing {
		if plan.current == nil && !plan.chooseNext(e) {
			break
		}
		end = e.pursue(plan.current)
		if end == interrupted {
			break
		}
		plan.record(end)
	}
	return e.publish(end == interrupted)
}

// An ending is how an attempt ended. None is a status: what has been proved is the verifier's to say.
type ending int

const (
	running     ending = iota
	done               // it has found what it looked for, or does not apply
	stalled            // the iteration has stopped making progress
	brokeDown          // the arithmetic has failed
	interrupted        // by the caller's limits; the next call can go on with it
)

// A plan is how far a solve has come through the attempts. It outlasts a call that is interrupted.
type plan struct {
	current   *attempt
	begun     bool   // current has its start
	made      uint32 // a bit for each attempt
	suspended bool   // the last call was interrupted
	moved     bool   // the vectors changed at the start of this call
	stale     bool   // they have changed since the first attempt

	changes int    // that the dual steps have made on these vectors. Their budget is for all calls together.
	stuck   ending // how the last run for the optimum got stuck, or running
}

// open starts a call, which goes on with the last one if that was interrupted.
func (e *engine) open() {
	plan, tolerances := &e.plan, verify.Tolerances{Abs: e.settings.AbsTol, Rel: e.settings.RelTol, Textbook: e.settings.textbook}
	e.iteration.count, e.scaling.Current = 0, false
	if plan.suspended {
		plan.suspended, plan.moved = false, !e.verifier.Resume(tolerances, e.offset)
		plan.stale = plan.stale || plan.moved
		e.deadline.Defer()
	} else {
		plan.reset()
		e.verifier.Reset(tolerances, e.offset)
	}
	if plan.current == nil || plan.moved {
		e.best.reset()
		plan.changes = 0
	}
	e.monitor.open(&e.memory.hint, &e.answer)
}

func (p *plan) reset() { *p = plan{} }

// chooseNext makes the first suitable attempt the current one, and reports whether there is one.
func (p *plan) chooseNext(e *engine) bool {
	for i := range attempts {
		if p.made&(1<<i) == 0 && attempts[i].suits(e) {
			p.current, p.begun, p.moved, p.made = &attempts[i], false, false, p.made|1<<i
			return true
		}
	}
	if p.stale { // what failed on earlier vectors may work on these
		p.reset()
		return p.chooseNext(e)
	}
	return false
}

func (p *plan) record(end ending) {
	if end != done && p.current.goal == goalOptimum && p.current.start != iterateFromHint { // the fault may lie with the hint
		p.stuck = end
	}
	p.current = nil
}

// pursue starts an attempt or goes on with it.
func (e *engine) pursue(a *attempt) ending {
	e.result.Method = a.method()
	if e.plan.stuck != running { // whatever follows only finishes that run
		e.result.Method = PredictorCorrector
	}
	if a.start == byDualSteps { // they work on the caller's own data
		return e.runDualSteps()
	}
	if end := e.prepare(); end != running {
		return end
	}
	plan := &e.plan
	if plan.begun && plan.moved {
		plan.begun = a.method() == PredictorCorrector && e.search.takeNewVectors()
	}
	if !plan.begun {
		if e.deadline.Passed() {
			return interrupted
		}
		if end := e.setOut(a); end != running {
			return end
		}
	}
	plan.begun, plan.moved = true, false
	switch {
	case a.start == byTextbook:
		return e.runTextbook()
	case a.method() == PredictorCorrector:
		return e.search.run()
	case e.search.crossover.Run() == crossover.Interrupted:
		return interrupted
	}
	return done
}

// prepare readies the scaled program, and has its convexity judged. It returns running unless that ends the attempt.
func (e *engine) prepare() ending {
	test := &e.verifier.Convexity
	if e.memory.pool != poolScaled {
		if e.deadline.Passed() {
			return interrupted
		}
		e.scaleAndAnalyze()
		e.deadline.Progress()
	}
	if !e.scaling.Current {
		e.scaling.ScaleVectors()
	}
	if test.Level() == convexity.Unknown && !e.deadline.Passed() {
		test.Classify()
	}
	switch {
	case test.Level() == convexity.Unknown:
		return interrupted
	case e.verifier.Claim() != verify.Nothing || !e.settings.textbook && e.search.findViolatedEmptyRow(e.verifier.Leeway):
		return done
	}
	e.system.MayBend(test.Level() < convexity.Convex)
	return running
}

// scaleAndAnalyze scales the matrices. A dense engine first lays them and their factors out in the pool.
func (e *engine) scaleAndAnalyze() {
	g, known := &e.scaling.Scaled, &e.memory
	if e.dense {
		room := e.pool
		g.P = program.Matrix{}
		if e.largestP > 0 {
			g.P = e.given.P.Like(&room)
		}
		g.A = e.given.A.Like(&room)
		wanted := analysis{done: true, hasP: e.largestP > 0, outlook: e.outlook()}
		if known.analysis != wanted {
			e.system.Analyze(g, &room, wanted.outlook)
			known.analysis = wanted
		}
	}
	e.scaling.Balance()
	e.system.Use(g)
	known.pool = poolScaled
}

func (e *engine) outlook() kkt.Outlook {
	switch {
	case e.settings.textbook:
		return kkt.DenseOnly
	case e.given.HasInequalities():
		return kkt.Iterating
	}
	return kkt.OneStep
}
