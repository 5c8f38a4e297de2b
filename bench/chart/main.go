// Chart draws solvers' times, relative to one of them, as an SVG image.
//
// Usage:
//
//	chart TIMES.csv OUT.svg
//
// The first column of the table holds sizes in rising order, under their name. Each other column is
// headed by a solver's name and holds its times in microseconds, or nothing where it had no
// verified answer. The first solver is the reference. A line that starts with # is a comment,
// and such a first line is the caption.
//
// After a change to dense.csv or horizon.csv, go generate redraws its image.
package main

//go:generate go run . dense.csv dense.svg
//go:generate go run . horizon.csv horizon.svg

import (
	"fmt"
	"os"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: chart TIMES.csv OUT.svg")
		os.Exit(2)
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "chart:", err)
		os.Exit(1)
	}
}

func run(input, output string) error {
	file, err := os.Open(input)
	if err != nil {
		return err
	}
	defer file.Close()
	times, err := readTable(file)
	if err != nil {
		return fmt.Errorf("%s: %w", input, err)
	}
	return os.WriteFile(output, []byte(draw(times)), 0o666)
}
