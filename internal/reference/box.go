package reference

import (
	"errors"
	"math"

	"github.com/goqp/goqp/internal/qptest"
	"github.com/goqp/goqp/ipm"
)

// MinimizeOverBox returns a global minimum of a problem with finite bounds and no rows, convex or not.
// A cost that bends down has a minimum on a facet, so it searches the facets, in time exponential in n.
// Unique speaks only for the face on which the minimum was found.
func MinimizeOverBox(p *ipm.Problem) (*Solution, error) {
	p = qptest.Explicit(p)
	if p.A.Rows > 0 {
		return nil, errors.New("reference: a box has no rows")
	}
	return searchFaces(p, 0)
}

// searchFaces fixes only variables from first on, so that it visits no face twice.
// It returns nil if none of those faces is convex.
func searchFaces(p *ipm.Problem, first int) (*Solution, error) {
	whole, err := Solve(p)
	if err != nil || whole.Status != ipm.Nonconvex {
		return whole, err
	}
	var best *Solution
	for j := first; j < len(p.Q); j++ {
		for _, bound := range [...]float64{p.XLower[j], p.XUpper[j]} {
			if math.IsInf(bound, 0) {
				return nil, errors.New("reference: a box has finite bounds")
			}
			facet := qptest.Clone(p)
			facet.XLower[j], facet.XUpper[j] = bound, bound
			found, err := searchFaces(facet, j+1)
			if err != nil {
				return nil, err
			}
			if found != nil && (best == nil || found.Objective < best.Objective) {
				best = found
			}
		}
	}
	return best, nil
}
