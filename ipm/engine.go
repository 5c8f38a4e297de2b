package ipm

import (
	"github.com/goqp/goqp/internal/activeset"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/kkt"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/scaling"
	"github.com/goqp/goqp/internal/verify"
)

// An engine owns the parts of a solver, and decides which of them runs when.
type engine struct {
	settings    Settings
	clock       deadline.Clock
	deadline    deadline.Deadline
	memory      memory
	fingerprint fingerprint

	// A dense engine lays the pool out anew for each problem. A sparse one has no pool, and no active-set steps.
	dense bool
	pool  arena.Arena // holds either the working set or the scaled matrices and their factors

	given    program.Program // the caller's problem
	offset   float64
	largestP float64
	cursors  []int32 // for the test of symmetry

	maySoften bool // there is room for penalties
	soft      [2]softList

	verifier  verify.Verifier
	activeSet activeset.Method
	scaling   scaling.Scaling
	system    kkt.System
	iteration iteration
	monitor   monitor
	best      best
	search    search
	plan      plan

	linearization linearization

	answer    program.Point // the memory behind the result
	violation []float64
	result    Result
}

// carve takes room for every part, and tells each which others it works with.
func (e *engine) carve(n, m int, settings Settings, room *arena.Arena) {
	e.clock = asm.Nanotime
	e.given.Carve(n, m, room)
	e.cursors = room.Ints(n)
	e.fingerprint.carve(n, m, room)
	e.memory.hint.carve(n, m, room)
	e.answer.Carve(n, m, room)
	e.violation = room.Floats(m + n)
	e.best.point.Carve(n, m, room)

	e.scaling.Carve(&e.given, room)
	e.system.Carve(n, m, &e.deadline, room)
	e.verifier.Carve(&e.scaling, &e.system, room)
	e.iteration.carve(n, m, &e.system, room)
	e.monitor = monitor{settings: &e.settings, deadline: &e.deadline, scaling: &e.scaling, verifier: &e.verifier}

	s := &e.search
	s.iteration, s.monitor, s.best, s.scaling, s.verifier, s.deadline = &e.iteration, &e.monitor, &e.best, &e.scaling, &e.verifier, &e.deadline
	s.crossover.Carve(&e.scaling, &e.system, &e.verifier, &e.deadline, room)
	s.variants.Carve(n, m, room)
	s.forecast.carve(n, m, room)
	room.Overlay(e.carveForStep, e.carveBetweenSteps)
	e.applySettings(settings)
}

// carveForStep takes the room that holds something only during a step of the iteration.
func (e *engine) carveForStep(room *arena.Arena) {
	e.system.CarveScratch(room)
	e.iteration.sides.carveWork(e.given.M+e.given.N, room)
}

// carveBetweenSteps takes the room that no step needs.
func (e *engine) carveBetweenSteps(room *arena.Arena) {
	e.search.crossover.CarvePoint(room)
	room.Overlay(e.scaling.CarveScratch, func(room *arena.Arena) {
		// A method keeps what it offers in the first part, and the verifier works in the second.
		room.Overlay(e.search.crossover.CarveScratch, e.monitor.carveScratch, e.carveForDualSteps)
		room.Overlay(e.verifier.CarveScratch, e.search.crossover.CarveEvaluation, func(room *arena.Arena) {
			e.linearization.carveScratch(e, room)
		})
	})
}

// carveForDualSteps takes room that the derivatives read too, for as long as the working set lasts.
func (e *engine) carveForDualSteps(room *arena.Arena) {
	if e.dense {
		e.activeSet.CarveScratch(e.given.N, e.given.M, room)
	}
}

// setSettings changes the settings between calls. What another choice of methods left behind is forgotten.
func (e *engine) setSettings(settings Settings) error {
	if err := settings.validate(); err != nil {
		return err
	}
	if settings.textbook != e.settings.textbook || settings.PredictorCorrectorOnly != e.settings.PredictorCorrectorOnly {
		e.memory.matrices = false
	}
	e.applySettings(settings)
	return nil
}

func (e *engine) applySettings(settings Settings) {
	e.settings = settings
	e.iteration.parameters = safeguarded
	if settings.textbook {
		e.iteration.parameters = textbook
	}
}

// carveDense takes the further room of a dense engine.
func (e *engine) carveDense(room *arena.Arena) {
	n, m := e.given.N, e.given.M
	e.activeSet.Carve(&e.given, &e.verifier, &e.deadline, room)
	e.system.CarveDense(room)

	e.pool = room.Split(arena.Size{Floats: activeset.Room(n, m), Ints: kkt.IndexRoom(n, m)})
}

// carvePenalties takes the further room for soft limits.
func (e *engine) carvePenalties(room *arena.Arena) {
	e.maySoften = true
	e.given.CarvePenalties(room)
	e.scaling.Scaled.CarvePenalties(room)
	e.verifier.CarvePenalties(room)
	e.iteration.soft.carve(e.given.N, e.given.M, room)
}

// allocate takes the memory that an arena cannot hold.
func (e *engine) allocate() {
	e.iteration.sides.Sides = asm.NewSides(e.iteration.sides.work)
	if e.maySoften {
		e.iteration.soft.list = make([]softSide, 0, 2*(e.given.M+e.given.N))
	}
	if e.dense {
		e.activeSet.Allocate()
	}
}

// solveAnew checks the entries of the given P and A, and solves with nothing remembered of them.
// A nil start stands for the last optimum.
func (e *engine) solveAnew(start *Start) (*Result, error) {
	g := &e.given
	hadOptimum := e.memory.hint.valid && !e.settings.textbook
	e.memory.forget()
	e.verifier.Convexity.Forget()
	e.plan.reset()
	largestP, err := validateEntries("P", &g.P)
	if err != nil {
		return nil, err
	}
	if _, err := validateEntries("A", &g.A); err != nil {
		return nil, err
	}
	if g.P.Compressed {
		err = validateSparseSymmetry(&g.P, e.cursors)
	} else {
		err = validateSymmetry(&g.P)
	}
	if err != nil {
		return nil, err
	}
	e.largestP = largestP
	e.fingerprint.take(g, largestP == 0, e.dense)
	e.memory.matrices = true
	if start == nil {
		e.memory.hint.valid = hadOptimum
		return e.solveAgain()
	}
	e.memory.hint.setStart(start)
	return e.solve()
}

// mayReuse reports whether solveAgain is allowed, if P and A are unchanged.
func (e *engine) mayReuse() bool { return e.memory.matrices && !e.settings.textbook }

// solveAgain solves with all that is remembered.
func (e *engine) solveAgain() (*Result, error) {
	e.memory.hint.dropSlacks()
	return e.solve()
}
