package mpc_test

import (
	"fmt"
	"log"
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

const tickSeconds = 0.05

// A pole is the state of a cart-pole: the cart's position, the angle from upright, and their rates, in SI units.
type pole [4]float64

// rates are those of a cart of 1 kg that carries 0.1 kg on a rod of 0.8 m.
func (x pole) rates(force float64) pole {
	const cart, tip, rod, gravity = 1.0, 0.1, 0.8, 9.81
	sin, cos := math.Sincos(x[1])
	push := (force + tip*sin*(rod*x[3]*x[3]-gravity*cos)) / (cart + tip*sin*sin)
	return pole{x[2], x[3], push, (gravity*sin - push*cos) / rod}
}

func (x pole) plus(scale float64, y pole) pole {
	for i := range x {
		x[i] += scale * y[i]
	}
	return x
}

// next is one step of the classical Runge-Kutta method.
func (x pole) next(force float64) pole {
	const h = tickSeconds
	k1 := x.rates(force)
	k2 := x.plus(h/2, k1).rates(force)
	k3 := x.plus(h/2, k2).rates(force)
	k4 := x.plus(h, k3).rates(force)
	return x.plus(h/6, k1).plus(h/3, k2).plus(h/3, k3).plus(h/6, k4)
}

// linearize sets a stage to the tangent of x.next(force), by central differences.
func linearize(s *mpc.Stage, x pole, force float64) {
	const h = 1e-5
	slope := x.next(force+h).plus(-1, x.next(force-h))
	offset := x.next(force).plus(-force/(2*h), slope)
	for i := range x {
		s.B.Set(i, 0, slope[i]/(2*h))
	}
	for j := range x {
		above, below := x, x
		above[j], below[j] = x[j]+h, x[j]-h
		slope = above.next(force).plus(-1, below.next(force))
		offset = offset.plus(-x[j]/(2*h), slope)
		for i := range x {
			s.A.Set(i, j, slope[i]/(2*h))
		}
	}
	copy(s.Offset, offset[:])
}

// swingUp controls the cart-pole from the state x for some ticks, with at most 20 N and on a track of ±2 m.
func swingUp(x pole, ticks int) (pole, error) {
	inf := math.Inf(1)
	p := mpc.Problem{Horizon: 30, Stages: make([]mpc.Stage, 30), Stage: mpc.Stage{
		Q: mpc.Diag(10, 10, 0.1, 0.1), R: mpc.Diag(0.01), RRate: mpc.Diag(0.01),
		Input: mpc.Limits{Lower: []float64{-20}, Upper: []float64{20}},
		State: mpc.Limits{Lower: []float64{-2, -inf, -inf, -inf}, Upper: []float64{2, inf, inf, inf}, Linear: []float64{1e3, 0, 0, 0}},
	}}
	for k := range p.Stages {
		p.Stages[k] = mpc.Stage{A: mat.New(4, 4, nil), B: mat.New(4, 1, nil), Offset: make([]float64, 4)}
		linearize(&p.Stages[k], x, 0)
	}
	controller, err := mpc.New(&p, mpc.Auto, ipm.DefaultSettings())
	if err != nil {
		return x, err
	}
	for range ticks {
		plan, err := controller.Step(&p, x[:])
		if err != nil {
			return x, err
		}
		x = x.next(plan.Input[0]) // the plant
		for k := range p.Stages { // the next tick's stage k is this one's k + 1
			linearize(&p.Stages[k], pole(plan.X.Row(k+1)), plan.U.At(min(k+1, p.Horizon-1), 0))
		}
	}
	return x, nil
}

// A real-time iteration solves one problem a tick, with the plant linearized along the last plan.
func Example_cartPole() {
	x, err := swingUp(pole{1: math.Pi}, 120)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("after 6 s: %.2f m from the middle, %.2f rad from upright\n", math.Abs(x[0]), math.Abs(x[1]))
	// Output: after 6 s: 0.00 m from the middle, 0.00 rad from upright
}
