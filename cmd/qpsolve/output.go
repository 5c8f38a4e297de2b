package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"

	"github.com/goqp/goqp/ipm"
)

// createOutput creates the file that -output names, so that a bad path shows before a long solve.
func createOutput(o *options) (*os.File, error) {
	input, inputErr := os.Stat(o.file)
	output, outputErr := os.Stat(o.output)
	if inputErr == nil && outputErr == nil && os.SameFile(input, output) {
		return nil, errors.New("-output names the problem's own file")
	}
	file, err := os.Create(o.output)
	if err != nil {
		return nil, fmt.Errorf("-output: %w", err)
	}
	return file, nil
}

// deliver writes the outcome to the screen and to file, which may be nil.
// A result that cannot be saved is printed in full.
func (o *outcome) deliver(opts *options, c console, file *os.File) error {
	var saveErr error
	switch {
	case file != nil:
		saveErr = o.save(file, opts.json)
	case o.Status == ipm.Stopped && !opts.json && !opts.solution && o.isLong():
		saveErr = o.rescue(c.tempDir) // after Ctrl-C it is too late to ask for -output
	}
	out := bufio.NewWriter(c.out) // keeps its first error for Flush
	var err error
	if opts.json && o.savedTo == "" {
		err = o.printJSON(out)
	} else {
		unsavedStop := o.Status == ipm.Stopped && o.savedTo == ""
		o.printText(out, opts.solution || saveErr != nil || unsavedStop)
	}
	if saveErr != nil && file == nil {
		fmt.Fprintf(c.err, "qpsolve: warning: %v\n", saveErr)
		saveErr = nil
	}
	return errors.Join(saveErr, err, out.Flush())
}

// rescue saves the outcome to a new file in dir.
func (o *outcome) rescue(dir string) error {
	file, err := os.CreateTemp(dir, "qpsolve-*.txt")
	if err != nil {
		return notSaved(err)
	}
	return o.save(file, false)
}

// save writes the whole outcome, with every digit, and closes the file.
func (o *outcome) save(file *os.File, asJSON bool) error {
	out := bufio.NewWriter(file)
	var err error
	if asJSON {
		err = o.printJSON(out)
	} else {
		o.printReport(out, textStyle{all: true, digits: everyDigit})
	}
	err = errors.Join(err, out.Flush(), file.Close())
	if err != nil {
		return notSaved(err)
	}
	o.savedTo = file.Name()
	return nil
}

func notSaved(err error) error {
	return fmt.Errorf("the result is printed, since it could not be saved: %w", err)
}
