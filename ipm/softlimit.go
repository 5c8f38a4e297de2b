package ipm

import (
	"math"
	"strconv"

	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
)

// A softList is the soft limits of the rows or of the bounds, as the caller gave them.
type softList struct {
	name         string
	limits       []SoftLimit
	first, count int // the stacked constraints that it may name
	lower, upper []float64
}

// signs returns −1 for the lower limit and 1 for the upper, or nothing if s is no side.
func (s Side) signs() []float64 {
	switch s {
	case BothSides:
		return bothSigns[:]
	case Below:
		return bothSigns[:1]
	case Above:
		return bothSigns[1:]
	}
	return nil
}

var bothSigns = [...]float64{-1, 1}

func (s *SoftLimit) isFree() bool { return s.Linear == 0 && s.Quadratic == 0 }

// loadSoftLimits checks the caller's lists, and gives each limit of the program its penalty.
func (e *engine) loadSoftLimits(v *vectors) error {
	g := &e.given
	if !e.maySoften {
		return invalid("the problem has soft limits, but the solver was made for one whose Soft and XSoft were nil")
	}
	if e.settings.textbook {
		return invalid("the problem has soft limits, but the textbook method has none")
	}
	numeric.Fill(g.Linear, math.Inf(1))
	clear(g.Quadratic)
	e.soft[0] = softList{"Soft", v.soft, 0, g.M, v.lower, v.upper}
	e.soft[1] = softList{"XSoft", v.xSoft, g.M, g.N, v.xLower, v.xUpper}
	if err := e.soft[0].load(g); err != nil {
		return err
	}
	return e.soft[1].load(g)
}

// load sets the penalties. A limit that costs nothing to pass is taken out of the program.
func (list *softList) load(g *program.Program) error {
	for i := range list.limits {
		s := &list.limits[i]
		if err := list.validate(i); err != nil {
			return err
		}
		k := list.first + s.Index
		for _, side := range s.Side.signs() {
			if g.Penalty(k, side).IsSoft() {
				return invalid("% names a limit of index % that an earlier entry names too", element(list.name, i), strconv.Itoa(s.Index))
			}
			g.SetPenalty(k, side, program.Penalty{Linear: s.Linear, Quadratic: s.Quadratic})
			if s.isFree() && side < 0 {
				g.Lower[k] = math.Inf(-1)
			} else if s.isFree() {
				g.Upper[k] = math.Inf(1)
			}
		}
	}
	return nil
}

func (list *softList) validate(i int) error {
	switch s := &list.limits[i]; {
	case s.Index < 0 || s.Index >= list.count:
		return invalid("%.Index is %, but must be at least 0 and below %", element(list.name, i), strconv.Itoa(s.Index), strconv.Itoa(list.count))
	case s.Side.signs() == nil:
		return invalid("%.Side is %, but must be BothSides, Below or Above", element(list.name, i), strconv.Itoa(int(s.Side)))
	case !(s.Linear >= 0 && s.Linear <= math.MaxFloat64):
		return invalid("%.Linear is %, but must be finite and not negative", element(list.name, i), number(s.Linear))
	case !(s.Quadratic >= 0 && s.Quadratic <= math.MaxFloat64):
		return invalid("%.Quadratic is %, but must be finite and not negative", element(list.name, i), number(s.Quadratic))
	}
	return nil
}

// addFreeViolations sets how far x passes each limit that load took out of the program.
func (list *softList) addFreeViolations(violation []float64, g *program.Program, x []float64) {
	for i := range list.limits {
		s := &list.limits[i]
		if !s.isFree() {
			continue
		}
		k := list.first + s.Index
		value := g.Distance(k, x, 0)
		if s.Side != Above && list.lower != nil && value < list.lower[s.Index] && list.lower[s.Index] > -noLimit {
			violation[k] = value - list.lower[s.Index]
		}
		if s.Side != Below && list.upper != nil && value > list.upper[s.Index] && list.upper[s.Index] < noLimit {
			violation[k] = value - list.upper[s.Index]
		}
	}
}
