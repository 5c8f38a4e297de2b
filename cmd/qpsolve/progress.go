package main

import (
	"fmt"
	"io"
	"time"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/qps"
)

const (
	quietStart = 500 * time.Millisecond // a shorter solve needs no sign of life
	redrawGap  = 100 * time.Millisecond // as fast as the eye follows
)

// progress shows the iterations: as a table for -v, or else as one changing line on a terminal.
type progress struct {
	model       *qps.SparseModel
	table, line io.Writer // nil when not wanted
	headed      bool      // the table has its heading
	width       int       // of the line on the screen
	start, next time.Time // next is the earliest time to draw the line
	spent       time.Duration
}

func newProgress(model *qps.SparseModel, o *options, c console) *progress {
	p := &progress{model: model, start: time.Now()}
	p.next = p.start.Add(quietStart)
	switch {
	case o.verbose && o.json:
		p.table = c.err
	case o.verbose:
		p.table = c.out
	case c.terminal:
		p.line = c.err
	}
	return p
}

func (p *progress) show(it ipm.Progress) {
	if p.table == nil && p.line == nil || p.table != nil && it.Interim {
		return
	}
	now, objective := time.Now(), inFileSense(p.model, it.Objective)
	if p.table != nil {
		if !p.headed {
			fmt.Fprintf(p.table, "%4s %16s %8s %8s %8s %6s\n", "iter", "objective", "primal", "dual", "gap", "step")
			p.headed = true
		}
		fmt.Fprintf(p.table, "%4d %16.8e %8.1e %8.1e %8.1e %6.3f\n", it.Iteration, objective, it.PrimalResidual, it.DualResidual, it.Gap, it.Step)
	} else if !now.Before(p.next) {
		text := fmt.Sprintf("%.1fs iter %d: objective %.6g, primal %.0e, dual %.0e, gap %.0e",
			now.Sub(p.start).Seconds(), it.Iteration, objective, it.PrimalResidual, it.DualResidual, it.Gap)
		p.width, p.next = max(p.width, len(text)), now.Add(redrawGap)
		fmt.Fprintf(p.line, "\r%-*s", p.width, text)
	}
	p.spent += time.Since(now)
}

// clear makes room for the summary. It wipes the line with spaces, which every terminal understands.
func (p *progress) clear() {
	if p.headed {
		fmt.Fprintln(p.table)
	}
	if p.width > 0 {
		fmt.Fprintf(p.line, "\r%*s\r", p.width+len("^C"), "")
	}
}
