// Qpsolve solves the convex quadratic or linear program in a QPS or MPS file.
//
// Usage:
//
//	qpsolve [flags] FILE
//
// FILE may be gzipped, and - is standard input. The exit status is 0 for a verified optimum,
// 1 for any other outcome, and 2 for a bad call or file.
// Run qpsolve -h for the flags; docs/qpsolve.md describes the output.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/qps"
)

const (
	exitOptimal = 0
	exitOther   = 1
	exitBadCall = 2
)

// console is what the command has of the outside world.
type console struct {
	in       io.Reader
	out, err io.Writer
	terminal bool   // err is one
	tempDir  string // for the point that Ctrl-C would lose

	// catchInterrupt makes Ctrl-C end the context instead of the process, until release is called.
	catchInterrupt func() (ctx context.Context, release func())
}

func main() {
	info, err := os.Stderr.Stat()
	terminal := err == nil && info.Mode()&os.ModeCharDevice != 0
	os.Exit(run(os.Args[1:], console{os.Stdin, os.Stdout, os.Stderr, terminal, os.TempDir(), catchInterrupt}))
}

func catchInterrupt() (context.Context, func()) {
	ctx, release := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, release) // a second Ctrl-C ends the process without waiting for the iteration
	return ctx, release
}

// run is the whole command. It returns the exit status.
func run(args []string, c console) int {
	o, err := parseOptions(args)
	if errors.Is(err, flag.ErrHelp) {
		printHelp(c.out)
		return exitOptimal
	}
	if err != nil {
		fmt.Fprintf(c.err, "qpsolve: %v\nusage: %s (-h lists the flags)\n", err, usage)
		return exitBadCall
	}
	if o.version {
		printVersion(c.out)
		return exitOptimal
	}
	status, err := solveFile(o, c)
	switch {
	case err != nil:
		fmt.Fprintf(c.err, "qpsolve: %v\n", err)
		return exitBadCall
	case status != ipm.Optimal:
		return exitOther
	}
	return exitOptimal
}

func solveFile(o *options, c console) (ipm.Status, error) {
	if o.kernel != "" {
		if err := asm.Use(o.kernel); err != nil {
			return 0, fmt.Errorf("-kernel: %w", err)
		}
	}
	model, err := readModel(o, c.in)
	var tooLarge *qps.LimitError
	if errors.As(err, &tooLarge) {
		err = fmt.Errorf("%w: raise %s", err, limitFlags[tooLarge.Field])
	}
	if err != nil {
		return 0, err
	}
	for _, warning := range model.Warnings {
		fmt.Fprintf(c.err, "qpsolve: warning: %s: %s\n", o.source(), warning)
	}
	if o.maximize {
		maximize(model)
	}
	plan, err := admit(model, o)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", o.source(), err)
	}
	var file *os.File
	if o.output != "" {
		file, err = createOutput(o)
		if err != nil {
			return 0, err
		}
		defer file.Close() // if the solve is refused
	}
	outcome, err := solve(model, plan, o, c)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", o.source(), err)
	}
	return outcome.Status, outcome.deliver(o, c, file)
}

func readModel(o *options, stdin io.Reader) (*qps.SparseModel, error) {
	if o.file != "-" {
		return o.limits.ReadSparseFile(o.file)
	}
	model, err := o.limits.ReadSparse(stdin)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", o.source(), err)
	}
	return model, nil
}
