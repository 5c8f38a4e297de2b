package activeset

import (
	"math"
	"testing"

	"github.com/goqp/goqp/internal/deadline"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/programtest"
	"github.com/goqp/goqp/mat"
)

// underflows counts the entries whose squares are subnormal or lost.
func underflows(v []float64) (count int) {
	for _, entry := range v {
		if entry != 0 && math.Abs(entry) < 0x1p-511 {
			count++
		}
	}
	return count
}

func TestFactorsOfADecayingPHoldNothingThatUnderflows(t *testing.T) {
	const n = 150
	for name, entry := range map[string]func(distance float64) float64{
		"P decays":           func(distance float64) float64 { return math.Pow(0.005, distance) },
		"its inverse decays": func(distance float64) float64 { return map[float64]float64{0: 1, 1: 0.005}[distance] },
	} {
		g, p, room := new(program.Program), mat.New(n, n, nil), programtest.Room()
		g.Carve(n, 0, room)
		g.P = program.Whole(p)
		for i := range n {
			g.Q[i], g.Lower[i], g.Upper[i] = -1, -2, 2
			for j := range n {
				p.Set(i, j, entry(math.Abs(float64(i-j))))
			}
		}
		g.Upper[0], g.Upper[n-1] = 0.5, 0.5
		a := new(Method)
		a.Carve(g, programtest.Verifier(g, room), new(deadline.Deadline), room)
		a.CarveScratch(g.N, g.M, room)
		a.Allocate()
		if !a.Factor() {
			t.Fatalf("%s: not factored", name)
		}
		a.Start(*room, nil)
		if outcome, _ := a.Solve(10, 10); outcome != Proved || a.size != 2 {
			t.Fatalf("%s: got %v with %d members", name, outcome, a.size)
		}
		count := underflows(a.rowOfV(0)) + underflows(a.rowOfV(1)) + underflows(a.rowOfR(1))
		for i := range n {
			count += underflows(a.l.Row(i)[:i])
		}
		if count > 0 {
			t.Errorf("%s: %d entries would underflow", name, count)
		}
	}
}
