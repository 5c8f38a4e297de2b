package mpc_test

import (
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

// A cart of 1 kg goes to 3 m, with at most 1 N, and if it can at no more than 1 m/s.
func Example() {
	p := mpc.Problem{Horizon: 30, Stage: mpc.Stage{
		A: mat.New(2, 2, []float64{1, 0.1, 0, 1}), // position and speed, every 0.1 s
		B: mat.New(2, 1, []float64{0.005, 0.1}),
		Q: mpc.Diag(10, 1), R: mpc.Diag(0.1), XRef: []float64{3, 0},
		Input: mpc.Limits{Lower: []float64{-1}, Upper: []float64{1}},
		State: mpc.Limits{Upper: []float64{math.Inf(1), 1}, Linear: []float64{0, 1000}}, // soft
	}}
	controller, err := mpc.New(&p, mpc.Auto, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}

	x := []float64{0, 0}
	for tick := range 61 {
		if tick == 15 {
			x[1] += 0.25 // a gust
		}
		plan, err := controller.Step(&p, x)
		if err != nil {
			log.Fatal(err)
		}
		if tick%15 == 0 {
			fmt.Printf("%.1f s: %.2f m, %v give way\n", 0.1*float64(tick), x[0], plan.Violations)
		}
		copy(x, plan.X.Row(1)) // on a device, apply plan.Input and measure
	}
	// Output:
	// 0.0 s: 0.00 m, [] give way
	// 1.5 s: 1.00 m, [State.Upper[1] at stage 1 State.Upper[1] at stage 2] give way
	// 3.0 s: 2.53 m, [] give way
	// 4.5 s: 3.01 m, [] give way
	// 6.0 s: 3.00 m, [] give way
}

// A room in kelvins and watts. Energy is dear, comfort is soft, and the limit of comfort rises at 6:00.
// The controller sees that coming, and heats in time.
func Example_preview() {
	const capacity, loss, outside, hour = 4e6, 200.0, 273.0, 3600.0 // J/K, W/K, K and s
	a, b, err := mpc.Sample(mpc.Diag(-loss/capacity), mat.New(1, 2, []float64{1 / capacity, outside * loss / capacity}), hour)
	if err != nil {
		log.Fatal(err)
	}
	p := mpc.Problem{Horizon: 12, Stages: make([]mpc.Stage, 12), Stage: mpc.Stage{
		A: a, B: b.View(0, 0, 1, 1), Offset: []float64{b.At(0, 1)},
		R:     mpc.Diag(1e-6),
		Input: mpc.Limits{Lower: []float64{0}, Upper: []float64{6000}},
		Rate:  mpc.Limits{Upper: []float64{1500}},
		State: mpc.Limits{Linear: []float64{1e4}},
	}}
	controller, err := mpc.New(&p, mpc.Auto, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}

	night, day, x := []float64{285}, []float64{293}, []float64{288}
	for now := range 8 {
		for k := range p.Stages {
			p.Stages[k].State.Lower = night
			if now+k >= 6 {
				p.Stages[k].State.Lower = day
			}
		}
		plan, err := controller.Step(&p, x)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d:00 %.1f K %4.0f W\n", now, x[0], plan.Input[0])
		copy(x, plan.X.Row(1))
	}
	// Output:
	// 0:00 288.0 K 1500 W
	// 1:00 286.8 K 3000 W
	// 2:00 287.0 K 3834 W
	// 3:00 287.8 K 4590 W
	// 4:00 289.2 K 5496 W
	// 5:00 291.0 K 6000 W
	// 6:00 293.0 K 4000 W
	// 7:00 293.0 K 4000 W
}

// cart returns a cart of 1 kg with a force of at most 1 N, and a terminal weight.
func cart() mpc.Problem {
	a, b, err := mpc.Sample(mat.New(2, 2, []float64{0, 1, 0, 0}), mat.New(2, 1, []float64{0, 1}), 0.1)
	if err != nil {
		log.Fatal(err)
	}
	p := mpc.Problem{Horizon: 20, Stage: mpc.Stage{
		A: a, B: b, Q: mpc.Diag(10, 1), R: mpc.Diag(0.1),
		Input: mpc.Limits{Lower: []float64{-1}, Upper: []float64{1}},
	}}
	if p.Terminal.Q, err = mpc.Riccati(p.Stage); err != nil {
		log.Fatal(err)
	}
	return p
}

// The cart is too fast to stay behind a gate that is shut at stage 3. The plan tells why, and still has an input to apply.
func ExampleController_Step_conflict() {
	p := cart()
	p.Stages = make([]mpc.Stage, p.Horizon)
	p.Stages[3].State.Upper = []float64{0.25, math.Inf(1)}
	controller, err := mpc.New(&p, mpc.Auto, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	plan, err := controller.Step(&p, []float64{0, 1})
	if errors.Is(err, ipm.Infeasible) {
		for _, limit := range plan.Conflict {
			fmt.Printf("%v, by %.3f\n", limit, limit.Amount)
		}
		fmt.Println("apply", plan.Input)
	}
	// Output:
	// Input.Lower[0] at stage 0, by 0.200
	// Input.Lower[0] at stage 1, by 0.333
	// Input.Lower[0] at stage 2, by 1.000
	// State.Upper[0] at stage 3, by 0.005
	// apply [-1]
}

// Between ticks, a faster loop can follow the state with the gain.
func ExampleController_Gain() {
	p := cart()
	controller, err := mpc.New(&p, mpc.Auto, ipm.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	gain := mat.New(1, 2, nil)
	for _, x := range [][]float64{{0.05, 0}, {0.9, -1.25}, {2, 0}} {
		plan, err := controller.Step(&p, x)
		if err == nil {
			err = controller.Gain(gain)
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("u = %.2f + %.2f·(x − %v)\n", plan.Input[0], gain.Row(0), x)
	}
	// Output:
	// u = -0.38 + [-7.61 -4.58]·(x − [0.05 0])
	// u = -0.05 + [-8.03 -9.83]·(x − [0.9 -1.25])
	// u = -1.00 + [0.00 0.00]·(x − [2 0])
}

func ExampleRiccati() {
	one := mpc.Diag(1)
	p, err := mpc.Riccati(mpc.Stage{A: one, B: one, Q: one, R: one})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", p.At(0, 0))
	// Output: 1.618034
}
