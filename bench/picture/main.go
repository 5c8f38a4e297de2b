// Picture runs the README's controller in closed loop through a gust, and draws that as an SVG image.
//
// Usage:
//
//	picture OUT.svg
package main

//go:generate go run . loop.svg

import (
	"fmt"
	"math"
	"os"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/ipm/mpc"
	"github.com/goqp/goqp/mat"
)

const (
	period   = 0.1 // seconds
	ticks    = 60
	gustTick = 15
	gust     = 0.5 // m/s
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: picture OUT.svg")
		os.Exit(2)
	}
	panels, err := closeLoop()
	if err == nil {
		err = os.WriteFile(os.Args[1], []byte(draw(panels)), 0o666)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "picture:", err)
		os.Exit(1)
	}
}

func closeLoop() ([]panel, error) {
	p := mpc.Problem{Horizon: 30, Stage: mpc.Stage{
		A: mat.New(2, 2, []float64{1, 0.1, 0, 1}), // position and speed, every 0.1 s
		B: mat.New(2, 1, []float64{0.005, 0.1}),
		Q: mpc.Diag(10, 1), R: mpc.Diag(0.1), XRef: []float64{3, 0},
		Input: mpc.Limits{Lower: []float64{-1}, Upper: []float64{1}},
		State: mpc.Limits{Upper: []float64{math.Inf(1), 1}, Linear: []float64{0, 1000}}, // soft
	}}
	controller, err := mpc.New(&p, mpc.Auto, ipm.DefaultSettings())
	if err != nil {
		return nil, err
	}
	position := panel{name: "position", unit: "m", low: 0, high: 3.3, marks: []mark{{p.XRef[0], "reference"}}}
	speed := panel{name: "speed", unit: "m/s", low: -0.2, high: 1.6, marks: []mark{{p.State.Upper[1], "soft limit"}}}
	force := panel{name: "force", unit: "N", low: -1.2, high: 1.2, marks: []mark{{p.Input.Lower[0], "hard limit"}, {p.Input.Upper[0], "hard limit"}}}
	x := []float64{0, 0}
	for tick := range ticks {
		if tick == gustTick {
			x[1] += gust
		}
		plan, err := controller.Step(&p, x)
		if err != nil {
			return nil, err
		}
		next := plan.X.Row(1)
		position.add(tick, x[0], next[0])
		speed.add(tick, x[1], next[1])
		force.add(tick, plan.Input[0], plan.Input[0])
		copy(x, next)
	}
	return []panel{position, speed, force}, nil
}
