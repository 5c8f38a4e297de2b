package mpctest

import (
	"math"
	"math/rand/v2"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

// Kinds are those of the plants that [NewLoop] draws.
var Kinds = []string{
	"stable",
	"unstable",    // it grows by up to 1e10 over the horizon, and may run away from its limits
	"varying",     // every matrix, reference and limit differs by stage and by tick
	"mixed-units", // those of the states, the inputs, the outputs and the cost span twelve decades
	"far",         // the states are up to 1e7 from zero
	"stiff",       // the weights span twelve decades, and the inputs act nearly alike
	"lopsided",    // one weight is up to 1e16 times the others, or one reference is that much lighter and further off
}

// A Loop is a problem with a plant to control.
type Loop struct {
	mpc.Problem
	X            []float64 // the state
	XUnit, UUnit []float64 // about the size of each state's motion, and of each input

	*rand.Rand
	nx, nu        int
	yUnit         []float64
	origin        []float64 // of the states
	costUnit      float64
	growth        float64
	cross, rate   bool
	weightDecades float64
	inputsApart   float64
}

// NewLoop draws a problem of one of the [Kinds], with up to so many stages.
func NewLoop(kind string, seed uint64, mostStages int) *Loop {
	l := &Loop{Rand: qptest.Random(seed), growth: 0.9, inputsApart: 1}
	l.nx, l.nu, l.Horizon = 1+l.IntN(4), 1+l.IntN(3), 1+l.IntN(mostStages)
	l.cross, l.rate = l.chance(0.3), l.chance(0.5)
	decades := 0.0
	l.origin = make([]float64, l.nx)
	switch kind {
	case "unstable":
		l.growth = math.Pow(10, 10*l.Float64()/float64(mostStages))
	case "mixed-units":
		decades, l.growth = 12, 1.2
	case "far":
		l.origin = l.normal(l.powers(l.nx, 4), 1e5)
	case "stiff":
		l.weightDecades, l.inputsApart, l.growth = 12, math.Pow(10, -6*l.Float64()), 1.1
	}
	l.XUnit, l.UUnit, l.yUnit, l.costUnit = l.powers(l.nx, decades), l.powers(l.nu, decades), l.powers(l.IntN(3), decades), l.powers(1, decades)[0]
	l.Stage, l.X = l.drawStage(), l.nearOrigin(2)
	if l.chance(0.5) {
		l.Terminal.Q = l.weight(l.XUnit)
	}
	if l.chance(0.2) {
		l.Terminal.C = l.matrix(ones(1), inverses(l.XUnit), 1)
		l.Terminal.Output = l.limits(times(l.Terminal.C, l.origin), ones(1), 1, 0.7)
	}
	for k := 0; k < l.Horizon && kind == "varying"; k++ {
		l.Stages = append(l.Stages, l.drawStage())
	}
	if kind == "lopsided" {
		l.skew(math.Pow(10, 16*l.Float64()))
	}
	return l
}

func (l *Loop) skew(factor float64) {
	l.Terminal.Q = l.weight(l.XUnit)
	i := l.IntN(l.nx)
	switch l.IntN(4) {
	case 0:
		l.Q.Row(i)[i] *= factor
	case 1:
		l.R.Data[0] *= factor
	case 2:
		l.Terminal.Q.Row(i)[i] *= factor
	default:
		l.Terminal.Q, l.Terminal.XRef = mat.New(l.nx, l.nx, nil), l.nearOrigin(1)
		l.Terminal.XRef[i] = factor
		l.Terminal.Q.Set(i, i, 1/factor)
	}
}

// Advance applies an input and a disturbance, and sometimes changes the problem.
func (l *Loop) Advance(u []float64) {
	s := StageAt(&l.Problem, 0)
	l.X = sum(times(s.A, l.X), times(s.B, u), s.Offset, l.normal(l.XUnit, 0.2))
	switch {
	case len(l.Stages) > 0:
		l.Stages = append(l.Stages[1:], l.drawStage())
	case l.chance(0.2):
		l.XRef = l.nearOrigin(1)
	case l.chance(0.2):
		l.Input = l.limits(make([]float64, l.nu), l.UUnit, 1, 0.1)
	case l.chance(0.2) && !l.cross:
		l.Q = l.weight(l.XUnit)
	}
}

func (l *Loop) drawStage() (s mpc.Stage) {
	s.A = l.matrix(l.XUnit, inverses(l.XUnit), l.growth/math.Sqrt(float64(l.nx)))
	s.B = l.matrix(l.XUnit, inverses(l.UUnit), 1)
	for i := range l.nx {
		for j, row := 1, s.B.Row(i); j < l.nu; j++ {
			row[j] = l.inputsApart*row[j] + (1-l.inputsApart)*row[0]
		}
	}
	s.Offset = sum(l.origin, scaled(-1, times(s.A, l.origin)), l.normal(l.XUnit, 0.1))
	s.Q, s.R, s.XRef = l.weight(l.XUnit), l.weight(l.UUnit), l.nearOrigin(1)
	if l.cross {
		// Adding the square of a random row keeps the cost convex.
		onX, onU := l.normal(inverses(l.XUnit), 1), l.normal(inverses(l.UUnit), 1)
		s.S = mat.New(l.nx, l.nu, nil)
		addOuter(s.Q, l.costUnit, onX, onX)
		addOuter(s.R, l.costUnit, onU, onU)
		addOuter(s.S, l.costUnit, onX, onU)
		mat.MirrorLower(s.Q)
		mat.MirrorLower(s.R)
	}
	if l.chance(0.5) {
		s.URef = l.normal(l.UUnit, 0.5)
	}
	s.Input = l.limits(make([]float64, l.nu), l.UUnit, 1, 0.1)
	if l.chance(0.7) {
		s.State = l.limits(l.origin, l.XUnit, 2, 0.8)
	}
	if l.rate {
		s.RRate, s.Rate = l.weight(l.UUnit), l.limits(make([]float64, l.nu), l.UUnit, 0.7, 0.2)
	}
	if len(l.yUnit) > 0 {
		s.C, s.D = l.matrix(l.yUnit, inverses(l.XUnit), 1), l.matrix(l.yUnit, inverses(l.UUnit), 1)
		if l.chance(0.5) {
			clear(s.D.Row(0))
		}
		s.Output = l.limits(times(s.C, l.origin), l.yUnit, 3, 0.8)
	}
	return s
}

// limits lie about so many units from the centre. A share of them is soft, and some sides have none.
func (l *Loop) limits(centre, units []float64, width, soft float64) (limits mpc.Limits) {
	for i, unit := range units {
		lower, upper := centre[i]-width*unit*(0.3+l.Float64()), centre[i]+width*unit*(0.3+l.Float64())
		linear, quadratic := 0.0, 0.0
		if l.chance(0.15) {
			lower = math.Inf(-1)
		}
		if l.chance(0.15) {
			upper = math.Inf(1)
		}
		if isSoft := l.chance(soft); isSoft && l.chance(0.5) {
			linear, quadratic = 30*l.costUnit/unit*l.Float64(), float64(l.IntN(2))*l.costUnit/unit/unit
		} else if isSoft {
			quadratic = 100 * l.costUnit / unit / unit * l.Float64()
		}
		limits.Lower, limits.Upper = append(limits.Lower, lower), append(limits.Upper, upper)
		limits.Linear, limits.Quadratic = append(limits.Linear, linear), append(limits.Quadratic, quadratic)
	}
	return limits
}

// weight is positive definite.
func (l *Loop) weight(units []float64) mat.Dense {
	n := len(units)
	w, roots := mat.New(n, n, nil), l.powers(n, l.weightDecades/2)
	for i := range roots {
		roots[i] /= units[i]
		w.Set(i, i, l.costUnit*roots[i]*roots[i]*(0.05+l.Float64()))
	}
	if l.chance(0.5) {
		row := l.normal(roots, 1)
		addOuter(w, l.costUnit, row, row)
		mat.MirrorLower(w)
	}
	return w
}

func (l *Loop) matrix(rows, cols []float64, scale float64) mat.Dense {
	var data []float64
	for _, row := range rows {
		data = append(data, l.normal(cols, scale*row)...)
	}
	return mat.New(len(rows), len(cols), data)
}

func (l *Loop) nearOrigin(spread float64) []float64 { return sum(l.origin, l.normal(l.XUnit, spread)) }

func (l *Loop) chance(p float64) bool { return l.Float64() < p }

func (l *Loop) normal(units []float64, scale float64) []float64 {
	v := scaled(scale, units)
	for i := range v {
		v[i] *= l.NormFloat64()
	}
	return v
}

// powers span so many decades around 1.
func (l *Loop) powers(n int, decades float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = math.Pow(10, decades*(l.Float64()-0.5))
	}
	return v
}
