package asm

import (
	"fmt"
	"math"
	"testing"
)

// drawSides gives each of n constraints an upper limit, an equality or neither, and some a lower limit.
func drawSides(s *space, n int) Sides {
	z := NewSides(s.vector(2 * n / SideLanes * SideWorkFloats))
	for _, sign := range []float64{1, -1} {
		values := s.matrix(3, n).rows
		for first := 0; first < n; first += SideLanes {
			c := z.Add(first, sign)
			for l := range SideLanes {
				k := first + l
				c.Limit[l] = math.Inf(1)
				if k%3 == 0 && sign > 0 {
					c.Limit[l], c.Lambda[l] = values[0][k], values[1][k]
				} else if k%3 == 1 {
					c.Limit[l], c.S[l], c.Lambda[l], c.Elastic[l] = values[0][k], 2+values[1][k], 2+values[2][k], 0.125
				}
			}
		}
	}
	return z
}

// Every kernel runs in turn, and the direction is put into the Newton equations that it should solve.
func TestSidesSolveTheirNewtonEquations(t *testing.T) {
	const give, typical, most = 0.5, 1.5, 1e100
	aim := Aim{Target: 0.25, Trust: 0.75}
	for _, n := range []int{8, 24, SideLanes * (sideRun + 3)} {
		check(t, fmt.Sprint("n=", n), rounding(100), func(s *space) (got, want []float64) {
			z := drawSides(s, n)
			cx, moves, weights, inverses, reduced, dy, y := s.vector(n), s.vector(n), s.vector(n), s.vector(n), s.vector(n), s.vector(n), s.vector(n)
			before := append([]SideChunk{}, z.Chunks...)
			s.readOnly(cx, moves)

			norm, complementarity := z.Residuals(cx)
			z.Weigh(weights, give, typical)
			InvertWeights(inverses, weights, most)
			var d Direction
			var predicted []SideWork
			for _, aim := range []Aim{{}, aim} {
				predicted = predicted[:0]
				for i := range z.Chunks {
					predicted = append(predicted, *z.Work(i))
				}
				z.Reduce(reduced, aim)
				for k := range dy {
					dy[k] = weights[k]*moves[k] - reduced[k]
				}
				d = z.Expand(dy, reduced, inverses, aim)
			}
			change := z.Advance(y, 0.5, 0.25, typical)

			var sums Direction
			var wantNorm, wantComplementarity, wantChange float64
			wantY := make([]float64, n)
			for i := range before {
				old, now := &before[i], &z.Chunks[i]
				first, sign := z.Head(i)
				for l, limit := range old.Limit {
					k, slack, lambda, ds, dLambda := first+l, old.S[l], old.Lambda[l], z.Work(i).DS()[l], z.Work(i).DLambda()[l]
					got, want = append(got, now.S[l], now.Lambda[l]), append(want, slack+0.5*ds, lambda+0.25*dLambda)
					if math.IsInf(limit, 1) {
						got, want = append(got, ds, dLambda), append(want, 0, 0)
						continue
					}
					r := sign*cx[k] + slack - old.Elastic[l]*lambda - limit
					got = append(got, sign*moves[k]+ds-(old.Elastic[l]+give/(math.Abs(lambda)+typical))*dLambda)
					want = append(want, -r)
					if slack > 0 {
						got = append(got, slack*lambda+lambda*ds+slack*dLambda)
						want = append(want, aim.Target-aim.Trust*predicted[i].DS()[l]*predicted[i].DLambda()[l])
						sums = Direction{min(sums.Primal, ds/slack), min(sums.Dual, dLambda/lambda), sums.ByS + ds*lambda, sums.ByLambda + slack*dLambda, sums.ByBoth + ds*dLambda}
					}
					wantNorm, wantChange = max(wantNorm, math.Abs(r)), max(wantChange, math.Abs(dLambda)/(math.Abs(lambda)+typical))
					wantComplementarity += slack * lambda
					wantY[k] += sign * now.Lambda[l]
				}
			}
			count := float64(n)
			got = append(got, norm, change, d.Primal, d.Dual, complementarity/count, d.ByS/count, d.ByLambda/count, d.ByBoth/count)
			want = append(want, wantNorm, wantChange, sums.Primal, sums.Dual, wantComplementarity/count, sums.ByS/count, sums.ByLambda/count, sums.ByBoth/count)
			z.NetMultipliers(dy)
			return flatten(got, y, dy), flatten(want, wantY, wantY)
		})
	}
}

func TestWeightsMatchLoops(t *testing.T) {
	eachLength(func(name string, n int) {
		check(t, name, rounding(4), func(s *space) (got, want []float64) {
			rho, inverses, x := s.vector(n), s.vector(n), s.vector(n)
			want = make([]float64, 2*n)
			for j := range x {
				want[j] = 3 / (math.Abs(x[j]) + 1)
			}
			ProximalWeights(rho, x, 3, 1)
			for j := range x {
				x[j] = math.Abs(x[j]) * truth(j%3 > 0)
				want[n+j] = min(4, 1/x[j])
			}
			InvertWeights(inverses, x, 4)
			return flatten(rho, inverses), want
		})
	})
}
