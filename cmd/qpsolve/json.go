package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/ipm"
)

// report is the object that -json prints. A nil pointer is a field that the outcome lacks.
type report struct {
	Status      string  `json:"status"`
	Interrupted bool    `json:"interrupted,omitempty"`
	Iterations  int     `json:"iterations"`
	Seconds     float64 `json:"seconds"`
	Kernel      string  `json:"kernel"`
	Storage     storage `json:"storage"`
	Method      string  `json:"method"`

	Settled        *bool   `json:"settled,omitempty"`
	Objective      *number `json:"objective,omitempty"`
	PrimalResidual *number `json:"primal_residual,omitempty"`
	DualResidual   *number `json:"dual_residual,omitempty"`
	Gap            *number `json:"gap,omitempty"`

	X *[]number `json:"x,omitempty"`
	Y *[]number `json:"y,omitempty"`
	Z *[]number `json:"z,omitempty"`

	RowValues *[]number       `json:"row_values,omitempty"`
	Conflict  *conflictReport `json:"conflict,omitempty"`

	ColumnNames []string `json:"column_names"`
	RowNames    []string `json:"row_names"`
	Warnings    []string `json:"warnings,omitempty"`
}

type conflictReport struct {
	Minimal bool          `json:"minimal"`
	Limits  []limitReport `json:"limits"`
}

type limitReport struct {
	Kind  string `json:"kind"`
	Index int    `json:"index"`
	Name  string `json:"name"`
	Side  string `json:"side"`
	Value number `json:"value"`
}

// number is a float64 that becomes null where JSON has no way to write it.
type number float64

func (v number) MarshalJSON() ([]byte, error) {
	if f := float64(v); !math.IsNaN(f) && !math.IsInf(f, 0) {
		return json.Marshal(f)
	}
	return []byte("null"), nil
}

func scalar(v float64) *number { return (*number)(&v) }

func vector(v []float64) *[]number {
	numbers := make([]number, len(v))
	for i := range v {
		numbers[i] = number(v[i])
	}
	return &numbers
}

func (o *outcome) printJSON(w io.Writer) error {
	r := report{
		Status:      o.Status.String(),
		Iterations:  o.Iterations,
		Seconds:     o.duration.Seconds(),
		Kernel:      asm.Active(),
		Storage:     o.storage,
		Method:      o.Method.String(),
		ColumnNames: o.model.ColumnNames,
		RowNames:    append([]string{}, o.model.RowNames...), // [] when empty, not null
		Warnings:    o.model.Warnings,
	}
	if o.Status == ipm.Stopped {
		r.Status, r.Interrupted = ipm.TimeLimit.String(), true
	}
	if hasPoint(o.Status) {
		r.Settled, r.Objective = &o.Settled, scalar(inFileSense(o.model, o.Objective))
		r.PrimalResidual, r.DualResidual, r.Gap = scalar(o.PrimalResidual), scalar(o.DualResidual), scalar(o.Gap)
		r.RowValues = vector(rowValues(&o.model.Problem, o.X))
	}
	if hasPoint(o.Status) || o.Status == ipm.Unbounded {
		r.X = vector(o.X)
	}
	if hasPoint(o.Status) || o.Status == ipm.Infeasible {
		r.Y, r.Z = vector(o.Y), vector(o.Z)
	}
	if o.Status == ipm.Infeasible {
		r.Conflict = o.conflictReport()
	}
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	_, err = w.Write(append(escapeUnprintable(text), '\n'))
	return err
}

func (o *outcome) conflictReport() *conflictReport {
	r := &conflictReport{Minimal: o.conflict.minimal, Limits: []limitReport{}}
	for _, l := range o.conflict.limits {
		kind, name := l.describe(o.model)
		side := "lower"
		if l.isUpper {
			side = "upper"
		}
		r.Limits = append(r.Limits, limitReport{kind, l.index, name, side, number(*l.in(&o.model.Problem))})
	}
	return r
}

// escapeUnprintable escapes what display would and package json does not, such as the C1 controls.
// In compact JSON such a character can only be inside a string.
func escapeUnprintable(text []byte) []byte {
	escaped := make([]byte, 0, len(text)+1)
	for _, c := range string(text) {
		if unicode.IsPrint(c) {
			escaped = utf8.AppendRune(escaped, c)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, c) {
			escaped = fmt.Appendf(escaped, `\u%04x`, unit)
		}
	}
	return escaped
}
