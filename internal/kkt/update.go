package kkt

import "github.com/goqp/goqp/internal/numeric"

// Sparse factors in float64 can follow a change of a few weights, at a fraction of the cost of a factorization.

// factorShare is about a factorization's part in the cost that package ldl gives with three solves.
const factorShare = 0.6

// updates describes the changes that the factors have followed.
type updates struct {
	made bool    // some, since the last factorization
	cost float64 // of one lately, or 0 before the first on these matrices
}

// Update is Factor after a factorization or an update that succeeded, if only the weights of the listed constraints have changed
// since. It reports false if Factor would cost less, or has become necessary for accuracy. Factor must then follow.
func (s *System) Update(changed []int32) bool {
	if s.factors != &s.sparse || s.precise || s.bends {
		return false
	}
	f, u, g := &s.sparse, &s.updates, s.program
	affordable := factorShare * f.ldl.Cost()
	s.version++
	for done, k := range changed {
		if float64(len(changed)-done)*u.cost > affordable {
			return false
		}
		inverse := numeric.Min(1/s.Weights[k], maxInverse)
		node, diagonal := g.N+int(k), -inverse
		if j := int(k) - g.M; j >= 0 {
			node, diagonal = j, g.P.Diagonal(j)+s.Rho[j]+s.Weights[k]
		} else if s.Weights[k] == 0 {
			f.switchedOff = true
		}
		cost, ok := f.ldl.Modify(node, diagonal, s.shift)
		if !ok {
			return false
		}
		s.Inverses[k] = inverse
		u.made, u.cost = true, runningMean(u.cost, cost)
	}
	return true
}

func runningMean(mean, next float64) float64 {
	const memory = 8 // changes; their paths to the root differ in length
	if mean == 0 {
		return next
	}
	return mean + (next-mean)/memory
}

// Updated reports whether the factors have been updated since they were computed, and so may be less accurate.
func (s *System) Updated() bool { return s.updates.made }
