// Package release lets a test call the solver of an earlier release, which runs as another program.
// It is compiled against each release too, and so uses only the first one's API.
package release

import (
	"encoding/gob"
	"errors"
	"fmt"
	"io"

	"github.com/goqp/goqp/ipm"
)

// Request is one call of a dense solver with the default tolerances. Gob matches fields by name,
// and leaves out those that a release lacks.
type Request struct {
	Problem ipm.Problem
	Start   ipm.Start
	Fresh   bool    // make a new solver first
	Seconds float64 // the time limit of that solver's calls
	Resolve bool    // call Resolve, and not SolveFrom
}

// Reply is what a call returned.
type Reply struct {
	Result  *ipm.Result
	Refusal string // the error or the panic, if there is no result
}

// Outcome returns the reply as the call returned it.
func (r Reply) Outcome() (*ipm.Result, error) {
	switch {
	case r.Result == nil:
		return nil, errors.New(r.Refusal)
	case r.Result.Status == ipm.Optimal:
		return r.Result, nil
	}
	return r.Result, r.Result.Status
}

// Serve answers requests until they end.
func Serve(requests io.Reader, replies io.Writer) error {
	decoder, encoder := gob.NewDecoder(requests), gob.NewEncoder(replies)
	var s server
	for {
		var request Request
		err := decoder.Decode(&request)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		err = encoder.Encode(s.call(&request))
		if err != nil {
			return err
		}
	}
}

type server struct{ solver *ipm.Solver }

func (s *server) call(request *Request) (reply Reply) {
	defer func() {
		if cause := recover(); cause != nil {
			reply = Reply{Refusal: fmt.Sprint("panic: ", cause)}
		}
	}()
	var err error
	p := &request.Problem
	if request.Fresh {
		settings := ipm.DefaultSettings()
		settings.MaxSeconds = request.Seconds
		s.solver, err = ipm.NewSolver(len(p.Q), p.A.Rows, settings)
	}
	switch {
	case err != nil:
	case request.Resolve:
		reply.Result, err = s.solver.Resolve(p)
	default:
		reply.Result, err = s.solver.SolveFrom(p, request.Start)
	}
	if reply.Result == nil {
		reply.Refusal = err.Error()
	}
	return reply
}

// Client is the other end of [Serve].
type Client struct {
	encoder *gob.Encoder
	decoder *gob.Decoder
}

// NewClient returns a client that writes requests and reads replies.
func NewClient(requests io.Writer, replies io.Reader) *Client {
	return &Client{gob.NewEncoder(requests), gob.NewDecoder(replies)}
}

// Call sends a request and waits for its reply. An error is the pipe's, and never the solver's.
func (c *Client) Call(request Request) (Reply, error) {
	var reply Reply
	err := c.encoder.Encode(request)
	if err == nil {
		err = c.decoder.Decode(&reply)
	}
	return reply, err
}
