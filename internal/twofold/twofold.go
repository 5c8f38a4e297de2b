// Package twofold is arithmetic in twice the precision of float64, on unevaluated sums of two.
// The error of an operation is about 2⁻¹⁰⁴ of its operands' magnitudes.
package twofold

import "math"

// A Float is the number High + Low.
type Float struct{ High, Low float64 }

// Of returns v as a Float.
func Of(v float64) Float { return Float{High: v} }

// Value rounds a to a float64.
func (a Float) Value() float64 { return a.High + a.Low }

// Sum returns a + b exactly.
func Sum(a, b float64) Float {
	total := a + b
	part := total - a
	return Float{total, (a - (total - part)) + (b - part)}
}

// Product returns a·b exactly, unless that underflows.
func Product(a, b float64) Float {
	product := float64(a * b) // the conversion keeps the compiler from fusing it with an addition
	return Float{product, math.FMA(a, b, -product)}
}

// Plus returns a + b. It leaves Low to grow, so a long sum needs Normal before it is multiplied.
func (a Float) Plus(b Float) Float {
	total := a.High + b.High
	part := total - a.High
	return Float{total, (a.High - (total - part)) + (b.High - part) + (a.Low + b.Low)}
}

// Normal returns a with High as its nearest float64.
func (a Float) Normal() Float { return Sum(a.High, a.Low) }

// Negative returns −a.
func (a Float) Negative() Float { return Float{-a.High, -a.Low} }

// Times returns a·b, for normal operands.
func (a Float) Times(b Float) Float {
	product := float64(a.High * b.High)
	return Float{product, math.FMA(a.High, b.High, -product) + (a.High*b.Low + a.Low*b.High)}
}

// Inverse returns 1/a, for a normal a.
func (a Float) Inverse() Float {
	first := 1 / a.High
	return Sum(first, first*(math.FMA(-first, a.High, 1)-first*a.Low))
}
