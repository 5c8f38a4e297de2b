package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/bytesize"
	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/qps"
)

const usage = "qpsolve [flags] FILE"

// defaultMemory fits a dense problem and its solver up to some 4,000 variables and as many rows.
const defaultMemory = 1 << 30

// limitFlags are the flags that set the fields of qps.Limits.
var limitFlags = map[string]string{"Memory": "-max-memory", "Text": "-max-text", "Line": "-max-line"}

type options struct {
	timeLimit               time.Duration
	file, output, kernel    string
	json, verbose, solution bool
	maximize, version       bool
	storage                 storage
	settings                ipm.Settings
	limits                  qps.Limits // Memory covers the solver's workspace too
}

// source names the input in messages.
func (o *options) source() string {
	if o.file == "-" {
		return "standard input"
	}
	return o.file
}

func printHelp(w io.Writer) {
	defaults := ipm.DefaultSettings()
	fmt.Fprintf(w, `usage: %s

Solves the convex quadratic or linear program in FILE, which is QPS or MPS
(free or fixed, plain or gzipped). A FILE of - is standard input.

The problem:
  -maximize         maximize the objective, for a file that gives no sense

Output:
  -solution         list the variables and rows by name, with their multipliers
  -json             print one JSON object, with the solution, instead of text
  -output FILE      save the whole result (with -json, as JSON), and print a summary
  -v                print a row for each iteration (with -json, to standard error)
  -version          print the version and exit

When to stop:
  -abs T            absolute tolerance (default %g)
  -rel T            relative tolerance (default %g); one of the two may be 0
  -max-iter N       iteration limit (default %d)
  -time-limit D     time limit for the solve, such as 30s, 200ms or 1.5 (default none)
  Ctrl-C stops after the current iteration and prints or saves the best point so far.

Method:
  -storage KIND     dense, sparse or auto, which takes the cheaper (default auto)
  -predictor-corrector-only
                    leave out the active-set steps that otherwise come first
  -textbook         Mehrotra's method with no safeguard, for study
  -kernel NAME      go, avx2, avx512 or neon (this machine runs: %s)

What to refuse as too large:
  -max-memory SIZE  the problem and the solver together (default %s)
  -max-text SIZE    the file after unzipping (default 256 MiB)
  -max-line SIZE    one line (default 64 KiB)

Exit status: 0 optimal, 1 any other outcome, 2 a bad call or file.

Examples:
  qpsolve -solution examples/portfolio.qps
  qpsolve -json -abs 1e-9 -rel 0 -time-limit 10s model.mps.gz
`, usage, defaults.AbsTol, defaults.RelTol, defaults.MaxIterations, strings.Join(asm.Available(), ", "), bytesize.Format(defaultMemory))
}

func parseOptions(args []string) (*options, error) {
	o := &options{storage: automatic, limits: qps.Limits{Memory: defaultMemory}}
	chosen := ipm.DefaultSettings()
	flags := flag.NewFlagSet("qpsolve", flag.ContinueOnError)
	flags.SetOutput(io.Discard) // printHelp describes the flags, in groups
	var textbook bool
	flags.BoolFunc("maximize", "", switchFlag(&o.maximize))
	flags.BoolFunc("solution", "", switchFlag(&o.solution))
	flags.BoolFunc("json", "", switchFlag(&o.json))
	flags.Func("output", "", pathFlag(&o.output))
	flags.BoolFunc("v", "", switchFlag(&o.verbose))
	flags.BoolFunc("version", "", switchFlag(&o.version))
	flags.Func("abs", "", toleranceFlag(&chosen.AbsTol))
	flags.Func("rel", "", toleranceFlag(&chosen.RelTol))
	flags.Func("max-iter", "", countFlag(&chosen.MaxIterations))
	flags.Func("time-limit", "", durationFlag(&o.timeLimit))
	flags.BoolFunc("textbook", "", switchFlag(&textbook))
	flags.BoolFunc("predictor-corrector-only", "", switchFlag(&chosen.PredictorCorrectorOnly))
	flags.Func("storage", "", storageFlag(&o.storage))
	flags.StringVar(&o.kernel, "kernel", "", "")
	flags.Func("max-memory", "", sizeFlag(&o.limits.Memory))
	flags.Func("max-text", "", sizeFlag(&o.limits.Text))
	flags.Func("max-line", "", sizeFlag(&o.limits.Line))

	files, err := parseInterleaved(flags, args)
	switch {
	case err != nil:
		return nil, err
	case o.version:
		return o, nil
	case len(files) == 0:
		return nil, errors.New("name a file, or - for standard input")
	case len(files) > 1:
		return nil, fmt.Errorf("want one file, got %q", files)
	case chosen.AbsTol == 0 && chosen.RelTol == 0:
		return nil, errors.New("-abs and -rel cannot both be 0")
	case chosen.AbsTol == 0 && textbook:
		return nil, errors.New("-textbook stops on -abs, which cannot be 0 with it")
	case chosen.MaxIterations < 1:
		return nil, errors.New("-max-iter must be at least 1")
	}
	o.file, o.settings = files[0], ipm.DefaultSettings()
	if textbook {
		o.settings = ipm.TextbookSettings()
	}
	o.settings.AbsTol, o.settings.RelTol = chosen.AbsTol, chosen.RelTol
	o.settings.MaxIterations, o.settings.MaxSeconds = chosen.MaxIterations, o.timeLimit.Seconds()
	o.settings.PredictorCorrectorOnly = chosen.PredictorCorrectorOnly
	return o, nil
}

// parseInterleaved parses flags before and after the file names, up to a "--".
func parseInterleaved(flags *flag.FlagSet, args []string) (files []string, err error) {
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		rest := flags.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			return append(files, rest...), nil
		}
		files, args = append(files, rest[0]), rest[1:]
	}
}

func switchFlag(target *bool) func(string) error {
	return func(text string) (err error) {
		*target, err = strconv.ParseBool(text)
		if err != nil {
			return errors.New("want true, false or no value")
		}
		return nil
	}
}

func pathFlag(target *string) func(string) error {
	return func(text string) error {
		if text == "" || text[0] == '-' { // more likely a forgotten name than a file's
			return errors.New("want the name of a file")
		}
		*target = text
		return nil
	}
}

func storageFlag(target *storage) func(string) error {
	return func(text string) error {
		*target = storage(text)
		if *target != automatic && *target != dense && *target != sparse {
			return errors.New("want dense, sparse or auto")
		}
		return nil
	}
}

func countFlag(target *int) func(string) error {
	return func(text string) error {
		n, err := strconv.ParseInt(text, 0, strconv.IntSize)
		if err != nil && !errors.Is(err, strconv.ErrRange) { // beyond the range, n is the nearest int
			return errors.New("want a whole number, such as 500")
		}
		*target = int(n)
		return nil
	}
}

func toleranceFlag(target *float64) func(string) error {
	return func(text string) (err error) {
		*target, err = strconv.ParseFloat(text, 64)
		if err != nil || !(*target >= 0) || math.IsInf(*target, 0) {
			return errors.New("want a finite number from 0 up, such as 1e-6")
		}
		return nil
	}
}

// durationFlag takes Go's durations, and a bare number as seconds.
func durationFlag(target *time.Duration) func(string) error {
	return func(text string) (err error) {
		if seconds, err := strconv.ParseFloat(text, 64); err == nil {
			text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
			if 0 < seconds && seconds < 1e-9 {
				text = "1ns" // it would round to 0, which is no limit
			}
		}
		*target, err = time.ParseDuration(text)
		if err != nil || *target < 0 {
			return errors.New("want a duration such as 30s or 200ms, or a number of seconds")
		}
		return nil
	}
}

func sizeFlag(target *int64) func(string) error {
	return func(text string) (err error) {
		*target, err = bytesize.Parse(text)
		return err
	}
}
