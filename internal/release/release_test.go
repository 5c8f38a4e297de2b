package release

import (
	"errors"
	"io"
	"math"
	"testing"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

func TestCallsPassThroughThePipe(t *testing.T) {
	requestsOut, requestsIn := io.Pipe()
	repliesOut, repliesIn := io.Pipe()
	served := make(chan error)
	go func() { served <- Serve(requestsOut, repliesIn) }()
	client := NewClient(requestsIn, repliesOut)

	// ½x² + price·x, with 1 ≤ 2x and a bound above.
	solve := func(request Request, price, bound float64) (*ipm.Result, error) {
		request.Problem = ipm.Problem{
			P: mat.New(1, 1, []float64{1}), Q: []float64{price},
			A: mat.New(1, 1, []float64{2}), Lower: []float64{1}, XUpper: []float64{bound},
		}
		reply, err := client.Call(request)
		if err != nil {
			t.Fatal(err)
		}
		return reply.Outcome()
	}
	if r, err := solve(Request{Fresh: true}, -3, math.Inf(1)); err != nil || math.Abs(r.X[0]-3) > 1e-9 {
		t.Errorf("off the limits: %+v, %v", r, err)
	}
	if r, err := solve(Request{Resolve: true}, 0, 9); err != nil || math.Abs(r.X[0]-0.5) > 1e-9 || math.Abs(r.Y[0]+0.25) > 1e-9 {
		t.Errorf("on the row: %+v, %v", r, err)
	}
	if r, err := solve(Request{Resolve: true}, 0, 0); r == nil || !errors.Is(err, ipm.Infeasible) {
		t.Errorf("with limits that clash: %+v, %v", r, err)
	}
	if r, err := solve(Request{}, math.NaN(), 9); r != nil || err.Error() == "" {
		t.Errorf("with invalid input: %+v, %v", r, err)
	}
	if err := errors.Join(requestsIn.Close(), <-served); err != nil {
		t.Error(err)
	}
}
