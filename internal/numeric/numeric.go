// Package numeric holds the small functions of numbers and vectors that the solver's packages share.
package numeric

import "math"

// Epsilon is the largest relative error of one rounding.
const Epsilon = 0x1p-53

// GoldenRatio is 2⁶⁴ over that ratio. Multiplying by it scatters the bits of an integer.
const GoldenRatio = 0x9e3779b97f4a7c15

// Max is max without the instructions that max spends on NaN: it ignores a NaN in b.
func Max(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// Min is to min as Max is to max.
func Min(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

// Finite reports whether v is neither infinite nor NaN.
func Finite(v float64) bool { return v-v == 0 }

// Ratio returns part/whole, with 0/0 = 0, and +Inf if the part is not finite.
func Ratio(part, whole float64) float64 {
	if part == 0 {
		return 0
	}
	ratio := part / whole
	if Finite(part) && ratio >= 0 {
		return ratio
	}
	return math.Inf(1)
}

// PowerOfTwo returns the power of two nearest to a positive v.
func PowerOfTwo(v float64) float64 {
	const exponentBits = 0x7ff << 52
	return math.Float64frombits(math.Float64bits(v*math.Sqrt2) & exponentBits)
}

// RoughInverseRoot returns a power of two near 1/√|v|, or 1 for zero. A subnormal v counts as the least normal one.
func RoughInverseRoot(v float64) float64 {
	const bias, exponentBits = 1023, 0x7ff
	if v == 0 {
		return 1
	}
	exponent := math.Float64bits(v) >> 52 & exponentBits
	return math.Float64frombits((3*bias - exponent) / 2 << 52)
}

// Fill sets every entry of v.
func Fill(v []float64, value float64) {
	for i := range v {
		v[i] = value
	}
}

// Scale sets v ← alpha·v.
func Scale(alpha float64, v []float64) {
	for i := range v {
		v[i] *= alpha
	}
}

// CopyOrClear copies src, for which nil stands for zeros.
func CopyOrClear(dst, src []float64) {
	copied := copy(dst, src)
	clear(dst[copied:])
}

// AbsDot returns Σ|xⱼyⱼ|.
func AbsDot(x, y []float64) float64 {
	total := 0.0
	for j := range x {
		total += math.Abs(x[j] * y[j])
	}
	return total
}

// SumAbs returns Σ|xⱼ|.
func SumAbs(x []float64) float64 {
	total := 0.0
	for _, v := range x {
		total += math.Abs(v)
	}
	return total
}

// FirstNotFinite returns −1 if every entry is finite.
func FirstNotFinite(v []float64) int {
	for i, x := range v {
		if !Finite(x) {
			return i
		}
	}
	return -1
}
