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

// dotGo reads as much of y as x has.
func dotGo(x, y []float64) (sum float64) {
	y = y[:len(x)]
	i := 0
	for whole := len(x) &^ 3; i < whole; i += 4 {
		p, q := cursorOf(x).four(i), cursorOf(y).four(i)
		sum += p[0]*q[0] + p[1]*q[1] + p[2]*q[2] + p[3]*q[3]
	}
	for ; i < len(x); i++ {
		sum += x[i] * y[i]
	}
	return sum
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
	i := 0
	for whole := len(x) &^ 3; i < whole; i += 4 {
		p, q := cursorOf(x).four(i), cursorOf(y).four(i)
		q[0] += alpha * p[0]
		q[1] += alpha * p[1]
		q[2] += alpha * p[2]
		q[3] += alpha * p[3]
	}
	for ; i < len(x); i++ {
		y[i] += alpha * x[i]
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
	n := len(x)
	dst, x, y = dst[:n:n], x[:n:n], y[:n:n]
	for i := 0; i < n-3; i += 4 {
		d, p, q := four(dst, i), four(x, i), four(y, i)
		d[0], d[1], d[2], d[3] = p[0]*q[0], p[1]*q[1], p[2]*q[2], p[3]*q[3]
	}
	for i := n &^ 3; i < n; i++ {
		dst[i] = x[i] * y[i]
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
	copy(dst, src)
	if !(least > 0) {
		return
	}
	bound, entries, i := math.Float64bits(least)<<1, cursorOf(dst[:len(src)]), 0
	for whole := len(src) &^ 3; i < whole; i += 4 {
		p := entries.four(i)
		clearBelow(&p[0], bound)
		clearBelow(&p[1], bound)
		clearBelow(&p[2], bound)
		clearBelow(&p[3], bound)
	}
	for ; i < len(src); i++ {
		clearBelow(entries.at(i), bound)
	}
}

// clearBelow sets *p to zero if its magnitude is below bound.
func clearBelow(p *float64, bound uint64) {
	if magnitude(p) < bound {
		*p = 0
	}
}

func zeroBelow(v, least float64) float64 {
	if math.Abs(v) < least {
		return 0
	}
	return v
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
	y = y[:len(x)]
	for i, v := range x {
		largest = max(largest, math.Float64bits(v*y[i])<<1)
	}
	return fromMagnitude(largest)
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

// magnitude returns the bits of *p, shifted past its sign. As integers they are in the order of |*p|, with NaN above all.
func magnitude(p *float64) uint64 { return bitsAt(p) << 1 }

func fromMagnitude(m uint64) float64 { return math.Float64frombits(m >> 1) }

func maxAbsGo(x []float64) float64 {
	var largest uint64
	n := len(x)
	x = x[:n:n]
	for i := 0; i < n-3; i += 4 {
		p := four(x, i)
		largest = max(largest, max(magnitude(&p[0]), magnitude(&p[1]), magnitude(&p[2]), magnitude(&p[3])))
	}
	for i := n &^ 3; i < n; i++ {
		largest = max(largest, magnitude(&x[i]))
	}
	return fromMagnitude(largest)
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

func differingBitsGo(x, y []float64) (differing uint64) {
	n := len(x)
	x, y = x[:n:n], y[:n:n]
	for i := 0; i < n-7; i += 8 {
		p, q := eight(x, i), eight(y, i)
		differing |= xor(&p[0], &q[0]) | xor(&p[1], &q[1]) | xor(&p[2], &q[2]) | xor(&p[3], &q[3]) |
			xor(&p[4], &q[4]) | xor(&p[5], &q[5]) | xor(&p[6], &q[6]) | xor(&p[7], &q[7])
	}
	for i := n &^ 7; i < n; i++ {
		differing |= xor(&x[i], &y[i])
	}
	return differing
}

func xor(a, b *float64) uint64 { return bitsAt(a) ^ bitsAt(b) }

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

// countNonzerosGo skips eight zeros at a time, since it mostly sees sparse matrices in dense storage.
func countNonzerosGo(x []float64) float64 {
	count, entries, whole := 0, cursorOf(x), len(x)&^7
	for i := skipZeros(entries, 0, whole); i < whole; i = skipZeros(entries, i+8, whole) {
		p := entries.bits(i)
		count += isNonzero(p[0]) + isNonzero(p[1]) + isNonzero(p[2]) + isNonzero(p[3]) +
			isNonzero(p[4]) + isNonzero(p[5]) + isNonzero(p[6]) + isNonzero(p[7])
	}
	for i := whole; i < len(x); i++ {
		count += nonzero(&x[i])
	}
	return float64(count)
}

// skipZeros returns the start of the first eight entries from i on that are not all zero, or else end.
//
//go:noinline
func skipZeros(entries cursor, i, end int) int {
	for ; i < end; i += 8 {
		if p := entries.bits(i); (p[0]|p[1]|p[2]|p[3]|p[4]|p[5]|p[6]|p[7])<<1 != 0 {
			break
		}
	}
	return i
}

// isNonzero is nonzero for the bits of an entry. Added to all ones, any magnitude but zero carries.
func isNonzero(bits uint64) int { return int((bits&math.MaxInt64 + math.MaxInt64) >> 63) }

// nonzero returns 0 for a zero of either sign, and otherwise 1.
func nonzero(p *float64) int {
	if magnitude(p) != 0 {
		return 1
	}
	return 0
}

// union returns the bits that are set in any of the entries.
func union(p *[4]float64) uint64 {
	return bitsAt(&p[0]) | bitsAt(&p[1]) | bitsAt(&p[2]) | bitsAt(&p[3])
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
	count, n := 0, len(x)
	x = x[:n:n]
	for i := 0; i < n-3; i += 4 {
		if p := four(x, i); union(p)<<1 != 0 {
			d, at, k := (*[4]int32)(dst[count:count+4]), int32(first+i), nonzero(&p[0])
			d[0] = at
			d[k], k = at+1, k+nonzero(&p[1])
			d[k], k = at+2, k+nonzero(&p[2])
			d[k], k = at+3, k+nonzero(&p[3])
			count += k
		}
	}
	for i := n &^ 3; i < n; i++ {
		dst[count] = int32(first + i)
		count += nonzero(&x[i])
	}
	return count
}
