package asm

import "math"

// Balance sets each factor to count/sum, within 1/most and most, or to 1 where the count is zero. A NaN gives 1/most.
// It reports whether each is less than change times what it was, and the reverse.
func Balance(factors, counts, sums []float64, most, change float64) (settled bool) {
	switch n := len(factors); {
	case len(counts) != n || len(sums) != n:
		panic(badLength)
	case active == plainGo:
		return balanceGo(factors, counts, sums, most, change) == 0
	case n > maxRun:
		h := half(n)
		first, second := Balance(factors[:h], counts[:h], sums[:h], most, change), Balance(factors[h:], counts[h:], sums[h:], most, change)
		return first && second
	}
	return balanceVector(factors, counts, sums, most, change) == 0
}

func balanceGo(factors, counts, sums []float64, most, change float64) (moved float64) {
	counts, sums = counts[:len(factors)], sums[:len(factors)]
	least := 1 / most
	for k, old := range factors {
		factor := counts[k] / sums[k]
		switch {
		case counts[k] == 0:
			factor = 1
		case factor > most:
			factor = most
		case !(factor >= least):
			factor = least
		}
		factors[k] = factor
		if !(factor < change*old && old < change*factor) {
			moved++
		}
	}
	return moved
}

// LeastPositive returns the least entry above zero, or +Inf if there is none.
func LeastPositive(x []float64) float64 {
	switch {
	case active == plainGo:
		return leastPositiveGo(x)
	case len(x) > maxRun:
		h := half(len(x))
		return min(LeastPositive(x[:h]), LeastPositive(x[h:]))
	}
	return leastPositiveVector(x)
}

// leastPositiveGo compares bits. Less one, those of zero are the largest, and those of NaN and of negative numbers are above infinity's.
func leastPositiveGo(x []float64) float64 {
	least := math.Float64bits(math.Inf(1)) - 1
	for _, v := range x {
		least = min(least, math.Float64bits(v)-1)
	}
	return math.Float64frombits(least + 1)
}

// SumExponents returns the sum of ⌊log₂|xₖ|⌋ over the entries with least·scalesₖ < |xₖ| ≤ most, and their number.
// A subnormal one counts as 2⁻¹⁰²³.
func SumExponents(x, scales []float64, least, most float64) (sum, count float64) {
	switch n := len(x); {
	case len(scales) != n:
		panic(badLength)
	case active == plainGo:
		return sumExponentsGo(x, scales, least, most)
	case n > maxRun:
		h := half(n)
		sum, count = SumExponents(x[:h], scales[:h], least, most)
		restSum, restCount := SumExponents(x[h:], scales[h:], least, most)
		return sum + restSum, count + restCount
	}
	return sumExponentsVector(x, scales, least, most)
}

func sumExponentsGo(x, scales []float64, least, most float64) (sum, count float64) {
	const fractionBits, bias = 52, 1023
	var biased, counted int64
	scales = scales[:len(x)]
	for k, v := range x {
		if size := math.Abs(v); size <= most && size > least*scales[k] {
			biased += int64(math.Float64bits(size) >> fractionBits)
			counted++
		}
	}
	return float64(biased - bias*counted), float64(counted)
}
