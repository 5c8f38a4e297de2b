// Package models generates quadratic programs as users write them, in physical units and with inexact data,
// and grades a solver's x against the exact one.
package models

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"

	"github.com/goqp/goqp/ipm"
)

// Call is the solver's method that a model is meant for.
type Call int

// The first model of a sequence is always for Solve.
const (
	Solve     Call = iota
	Resolve        // P and A are those of the model before
	SolveFrom      // the sizes are those of the model before
)

// Model is a problem with its exact answer.
type Model struct {
	Problem *ipm.Problem
	Call    Call
	Start   ipm.Start // for SolveFrom: the exact answer of the model before
	Answer  Answer
	Redraws int // how many draws of its sequence were beyond float64's reach

	curvature       curvature
	manyMultipliers bool // the optimal multipliers need not be unique
}

// scenario writes the next model of a sequence. It is given the exact x of the one before,
// or nil if there is none.
type scenario func(d *draft, previous []float64)

// Kind is a family of models.
type Kind struct {
	Name string
	call Call
	draw func(source) scenario
}

const (
	loopSteps = 8   // enough for limits to come and go, and few enough that a run sees many plants
	maxDraws  = 200 // a kind that is beyond reach this often is drawn from the wrong ranges
)

// Kinds returns every kind.
func Kinds() []Kind {
	return []Kind{
		{"control-cart-pole", Solve, cartPoleControl},
		{"control-tipping", Solve, tippingControl},
		{"control-staged", Solve, stagedControl},
		{"control-runaway", Solve, runawayControl},
		{"control-soft-limits", Solve, heating},
		{"thrusters", Solve, thrusters},
		{"kinematics", Solve, arm},
		{"beside-limit", Solve, once(besideLargeLimit)},
		{"beside-cost", Solve, once(besideLargeCost)},
		{"beside-limit-clash", Solve, once(withClash(besideLargeLimit))},
		{"beside-cost-clash", Solve, once(withClash(besideLargeCost))},
		{"tiny", Solve, once(tiny)},
		{"tiny-clash", Solve, once(withClash(tiny))},
		{"far-isotonic", Solve, once(isotonicTimes)},
		{"far-corridor", Solve, once(corridor)},
		{"far-line-fit", Solve, once(lineFit)},
		{"trajectory", Solve, once(localTrajectory)},
		{"trajectory-on-a-map", Solve, once(mapTrajectory)},
		{"fit-residuals", Solve, once(residualFit)},
		{"fit-normal-equations", Solve, once(normalEquations)},
		{"fit-spline", Solve, once(monotoneSpline)},
		{"fit-absolute", Solve, once(absoluteFit)},
		{"classifier", Solve, once(classifierDual)},
		{"portfolio-dollars", Solve, rebalancing},
		{"portfolio-short-history", Solve, once(shortHistory)},
		{"transport", Solve, once(transport)},
		{"blending", Solve, once(blending)},
		{"dispatch", Solve, dispatch},
		{"shallow-saddle", Solve, once(shallowSaddle)},
		{"pinned-by-bound", Solve, once(pinnedByBounds)},
		{"pinned-by-row", Solve, once(pinnedByRows)},
		{"table-whole-dollars", Solve, once(tableInWholeDollars)},
		{"table-cents", Solve, once(tableInCents)},
		{"index-tracking", Solve, once(indexTracking)},
		{"assignment", Solve, once(assignment)},
		{"blocked-network", Solve, once(blockedNetwork)},
		{"call-prices", Solve, once(callPrices)},
		{"contact-forces", Solve, once(contactForces)},
		{"storage", Solve, once(storage)},
		{"tails-stock-policy", Solve, once(stockPolicy)},
		{"tails-stock-values", Solve, once(stockValues)},
		{"tails-radiotherapy", Solve, once(radiotherapy)},
		{"slope-to-bound", Solve, once(slopeToBound)},
		{"slope-to-row", Solve, once(slopeToRow)},
		{"slope-through-chain", Solve, once(slopeThroughChain)},
		{"vertex-of-wedge", Solve, once(farVertex)},
		{"vertex-of-growth", Solve, once(farGrowth)},
		{"units-polytope", Solve, once(mixedUnits)},
		{"units-packing", Solve, once(mixedUnitsPacking)},
		{"smoother-free", Solve, once(stiffSmoother)},
		{"smoother-limited", Solve, once(limitedSmoother)},
		{"converged-step", Solve, once(convergedStep)},
		{"converged-shooting", Solve, once(convergedShooting)},
		{"bilinear-fixed", Solve, once(bilinearAtFixedPrices)},
		{"bilinear-along-row", Solve, once(bilinearAlongDemand)},
		{"covariance-float32", Solve, once(storedCovariance)},
		{"loop-cart-pole", Resolve, cartPoleControl},
		{"loop-tipping", Resolve, tippingControl},
		{"loop-staged", Resolve, stagedControl},
		{"loop-thrusters", Resolve, thrusters},
		{"loop-dispatch", Resolve, dispatch},
		{"loop-unpinning", Resolve, unpinning},
		{"loop-kinematics", SolveFrom, arm},
		{"loop-portfolio", SolveFrom, rebalancing},
	}
}

// once makes a scenario of a model that has no sequel.
func once(write func(source, *draft)) func(source) scenario {
	return func(r source) scenario {
		return func(d *draft, _ []float64) { write(r, d) }
	}
}

// Generate returns one model, or the steps of a closed loop, all within float64's reach.
// A loop is closed by the exact answers, so it does not depend on the solver under test.
func (k Kind) Generate(seed uint64, answers *Answers) ([]Model, error) {
	name := fnv.New64a()
	name.Write([]byte(k.Name))
	r := source{rand.New(rand.NewPCG(seed, name.Sum64()))}
	for redraws := range maxDraws {
		sequence, err := k.play(k.draw(r), answers)
		if err != nil {
			return nil, fmt.Errorf("%s, seed %d: %w", k.Name, seed, err)
		}
		if sequence != nil {
			sequence[0].Call, sequence[0].Redraws = Solve, redraws
			return sequence, nil
		}
	}
	return nil, fmt.Errorf("%s, seed %d: no draw is within reach", k.Name, seed)
}

// play returns nil if a step is beyond reach.
func (k Kind) play(next scenario, answers *Answers) ([]Model, error) {
	steps := loopSteps
	if k.call == Solve {
		steps = 1
	}
	var sequence []Model
	var last Answer
	for range steps {
		var d draft
		next(&d, last.X)
		answer, err := answers.lookUp(&d)
		if err != nil || answer.Status == beyondReach {
			return nil, err
		}
		start := ipm.Start{X: last.X, Y: last.Y, Z: last.Z}
		sequence = append(sequence, Model{
			Problem: d.problem(), Call: k.call, Start: start, Answer: answer,
			curvature: d.curvature, manyMultipliers: d.manyMultipliers(),
		})
		last = answer
	}
	return sequence, nil
}
