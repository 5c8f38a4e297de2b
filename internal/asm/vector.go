package asm

import "math"

// Dot returns xᵀy.
func Dot(x, y []float64) float64 {
	switch {
	case len(x) != len(y):
		panic(badLength)
	case active == plainGo:
		return dotGo(x, y)
	case len(x) > maxRun:
		h := half(len(x))
		return Dot(x[:h], y[:h]) + Dot(x[h:], y[h:])
	}
	return dotVector(x, y)
}

func dotGo(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0 += x[0] * y[0]
		s1 += x[1] * y[1]
		s2 += x[2] * y[2]
		s3 += x[3] * y[3]
	}
	y = y[:len(x)]
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// Axpy sets y ← y + alpha·x.
func Axpy(alpha float64, x, y []float64) {
	switch {
	case len(x) != len(y):
		panic(badLength)
	case active == plainGo:
		axpyGo(alpha, x, y)
	case len(x) > maxRun:
		h := half(len(x))
		Axpy(alpha, x[:h], y[:h])
		Axpy(alpha, x[h:], y[h:])
	default:
		axpyVector(alpha, x, y)
	}
}

func axpyGo(alpha float64, x, y []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += alpha * v
	}
}

// Mul sets dst to the elementwise product of x and y. It may be either of them.
func Mul(dst, x, y []float64) {
	switch {
	case len(x) != len(dst) || len(y) != len(dst):
		panic(badLength)
	case active == plainGo:
		mulGo(dst, x, y)
	case len(x) > maxRun:
		h := half(len(x))
		Mul(dst[:h], x[:h], y[:h])
		Mul(dst[h:], x[h:], y[h:])
	default:
		mulVector(dst, x, y)
	}
}

func mulGo(dst, x, y []float64) {
	dst, y = dst[:len(x)], y[:len(x)]
	for i, v := range x {
		dst[i] = v * y[i]
	}
}

// CopyAbove copies src, with zero for each entry whose magnitude is below least. dst may be src.
func CopyAbove(dst, src []float64, least float64) {
	switch {
	case len(src) != len(dst):
		panic(badLength)
	case active == plainGo || len(src) > maxRun:
		copyAboveGo(dst, src, least)
	default:
		copyAboveVector(dst, src, least)
	}
}

func copyAboveGo(dst, src []float64, least float64) {
	dst = dst[:len(src)]
	for i, v := range src {
		if math.Abs(v) < least {
			v = 0
		}
		dst[i] = v
	}
}

// Combine sets dst ← alpha·x∘y + beta·z, with the product taken elementwise. dst may be any of them.
func Combine(dst []float64, alpha float64, x, y []float64, beta float64, z []float64) {
	switch n := len(dst); {
	case len(x) != n || len(y) != n || len(z) != n:
		panic(badLength)
	case active == plainGo:
		combineGo(dst, alpha, x, y, beta, z)
	case n > maxRun:
		h := half(n)
		Combine(dst[:h], alpha, x[:h], y[:h], beta, z[:h])
		Combine(dst[h:], alpha, x[h:], y[h:], beta, z[h:])
	default:
		combineVector(dst, alpha, x, y, beta, z)
	}
}

func combineGo(dst []float64, alpha float64, x, y []float64, beta float64, z []float64) {
	x, y, z = x[:len(dst)], y[:len(dst)], z[:len(dst)]
	for i := range dst {
		dst[i] = alpha*x[i]*y[i] + beta*z[i]
	}
}

// MaxAbsProduct returns the largest |xᵢyᵢ|, as MaxAbs would.
func MaxAbsProduct(x, y []float64) float64 {
	switch {
	case len(x) != len(y):
		panic(badLength)
	case active == plainGo:
		return maxAbsProductGo(x, y)
	case len(x) > maxRun:
		h := half(len(x))
		return max(MaxAbsProduct(x[:h], y[:h]), MaxAbsProduct(x[h:], y[h:]))
	}
	return maxAbsProductVector(x, y)
}

func maxAbsProductGo(x, y []float64) float64 {
	var largest uint64
	for i, v := range x {
		largest = max(largest, math.Float64bits(v*y[i])&^signBit)
	}
	return math.Float64frombits(largest)
}

// MaxAbs returns ‖x‖∞, which is NaN if any entry is NaN and 0 if x is empty.
func MaxAbs(x []float64) float64 {
	switch {
	case active == plainGo:
		return maxAbsGo(x)
	case len(x) > maxRun:
		h := half(len(x))
		return max(MaxAbs(x[:h]), MaxAbs(x[h:]))
	}
	return maxAbsVector(x)
}

const signBit = 1 << 63

// maxAbsGo compares magnitudes as integers, where NaN is above them all.
func maxAbsGo(x []float64) float64 {
	var largest uint64
	for _, v := range x {
		largest = max(largest, math.Float64bits(v)&^signBit)
	}
	return math.Float64frombits(largest)
}

// Equal reports whether x and y have the same length and the same bits.
func Equal(x, y []float64) bool {
	switch {
	case len(x) != len(y):
		return false
	case active == plainGo:
		return differingBitsGo(x, y) == 0
	case len(x) > maxRun:
		h := half(len(x))
		return Equal(x[:h], y[:h]) && Equal(x[h:], y[h:])
	}
	return differingBitsVector(x, y) == 0
}

func differingBitsGo(x, y []float64) uint64 {
	var differing uint64
	y = y[:len(x)]
	for i, v := range x {
		differing |= math.Float64bits(v) ^ math.Float64bits(y[i])
	}
	return differing
}

// CountNonzeros returns the number of entries that are nonzero or NaN.
func CountNonzeros(x []float64) int {
	switch {
	case active == plainGo:
		return int(countNonzerosGo(x))
	case len(x) > maxRun:
		h := half(len(x))
		return CountNonzeros(x[:h]) + CountNonzeros(x[h:])
	}
	return int(countNonzerosVector(x))
}

func countNonzerosGo(x []float64) float64 {
	count := 0
	for _, v := range x {
		if v != 0 {
			count++
		}
	}
	return float64(count)
}

// NonzeroIndexes lists in dst, in order, the positions at which x is nonzero or
// NaN, and returns their number. dst must be at least as long as x, and its
// entries from that number up to len(x) are left unspecified.
func NonzeroIndexes(dst []int32, x []float64) int { return nonzeroIndexes(dst, x, 0) }

// nonzeroIndexes counts the positions from first.
func nonzeroIndexes(dst []int32, x []float64, first int) int {
	switch {
	case len(dst) < len(x):
		panic(badLength)
	case active == plainGo:
		return nonzeroIndexesGo(dst, x, first)
	case len(x) > maxRun:
		h := half(len(x))
		count := nonzeroIndexes(dst, x[:h], first)
		return count + nonzeroIndexes(dst[count:], x[h:], first+h)
	}
	return nonzeroIndexesVector(dst, x, first)
}

func nonzeroIndexesGo(dst []int32, x []float64, first int) int {
	count := 0
	for i, v := range x {
		if v != 0 {
			dst[count] = int32(first + i)
			count++
		}
	}
	return count
}
