package convexity_test

import (
	"testing"

	"github.com/goqp/goqp/internal/convexity"
	"github.com/goqp/goqp/internal/programtest"
)

type vec = []float64

func TestLevelFollowsTheLeastEigenvalueWhereTheEqualitiesHold(t *testing.T) {
	// The eigenvalues are 1 + off along (1, 1), and 1 − off along (1, −1).
	for _, c := range []struct {
		off      float64
		equality vec
		want     convexity.Level
	}{
		{1, nil, convexity.Convex}, {1 + 1e-5, nil, convexity.NearlyConvex}, {2, nil, convexity.Nonconvex},
		{2, vec{1, -1}, convexity.Pinned}, {2, vec{1, 1}, convexity.Nonconvex},
	} {
		g, room := programtest.Projection(), programtest.Room()
		g.P = programtest.Rows(vec{1, c.off}, vec{c.off, 1})
		if c.equality != nil {
			g.A, g.Lower[0] = programtest.Rows(c.equality), g.Upper[0]
		}
		scaled := programtest.Scaled(g, room)
		test := convexity.New(scaled, programtest.System(&scaled.Scaled, room))
		test.CarveScratch(room)
		test.Classify()
		if got := test.Level(); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
