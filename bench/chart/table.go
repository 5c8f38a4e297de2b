package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Numbers must lie in this range, which keeps every ratio and the axes finite.
const smallest, largest = 1e-6, 1e12

type table struct {
	caption string // says what the problems are
	measure string // names the sizes
	sizes   []float64
	solvers []solver // the first is the reference, and has every time
}

type solver struct {
	name  string
	times []float64 // µs at each size; 0 where there is none
}

func readTable(r io.Reader) (table, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return table{}, err
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comment = '#'
	records, err := reader.ReadAll()
	if err != nil {
		return table{}, err
	}
	if len(records) < 3 || len(records[0]) < 3 {
		return table{}, errors.New("want a header, two or more sizes and two or more solvers")
	}
	t := table{caption: captionOf(string(text)), measure: records[0][0]}
	for _, name := range records[0][1:] {
		t.solvers = append(t.solvers, solver{name: name})
	}
	if len(t.solvers) > len(colors) {
		return table{}, fmt.Errorf("%d solvers, and colors for only %d", len(t.solvers), len(colors))
	}
	for _, record := range records[1:] {
		if err := t.add(record); err != nil {
			return table{}, fmt.Errorf("size %s: %w", record[0], err)
		}
	}
	return t, nil
}

// captionOf returns the first line of a table, if that is a comment.
func captionOf(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	caption, isComment := strings.CutPrefix(line, "#")
	if !isComment {
		return ""
	}
	return strings.TrimSpace(caption)
}

func (t *table) add(record []string) error {
	size, err := parse(record[0])
	if err != nil {
		return err
	}
	if len(t.sizes) > 0 && size <= t.sizes[len(t.sizes)-1] {
		return errors.New("the sizes must rise")
	}
	t.sizes = append(t.sizes, size)
	for i, text := range record[1:] {
		s, time := &t.solvers[i], 0.0
		if text != "" || i == 0 {
			if time, err = parse(text); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
		s.times = append(s.times, time)
	}
	return nil
}

func parse(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(smallest <= v && v <= largest) {
		return 0, fmt.Errorf("%q is not a number from %g to %g", text, smallest, largest)
	}
	return v, nil
}

// ratio returns a solver's time at the i-th size over the reference's, or 0 if it has none.
func (t table) ratio(s solver, i int) float64 { return s.times[i] / t.solvers[0].times[i] }
