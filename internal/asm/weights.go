package asm

import "math"

// InvertWeights sets dst to the inverses of weights that are not negative, but to no more than most.
func InvertWeights(dst, weights []float64, most float64) {
	switch {
	case len(weights) != len(dst):
		panic(badLength)
	case active == plainGo:
		invertWeightsGo(dst, weights, most)
	case len(dst) > maxRun:
		h := half(len(dst))
		InvertWeights(dst[:h], weights[:h], most)
		InvertWeights(dst[h:], weights[h:], most)
	default:
		invertWeightsVector(dst, weights, most)
	}
}

func invertWeightsGo(dst, weights []float64, most float64) {
	for k, w := range weights {
		dst[k] = most
		if w*most > 1 {
			dst[k] = 1 / w
		}
	}
}

// ProximalWeights sets ρⱼ ← scale/(|xⱼ| + typical).
func ProximalWeights(rho, x []float64, scale, typical float64) {
	switch {
	case len(x) != len(rho):
		panic(badLength)
	case active == plainGo:
		proximalWeightsGo(rho, x, scale, typical)
	case len(x) > maxRun:
		h := half(len(x))
		ProximalWeights(rho[:h], x[:h], scale, typical)
		ProximalWeights(rho[h:], x[h:], scale, typical)
	default:
		proximalWeightsVector(rho, x, scale, typical)
	}
}

func proximalWeightsGo(rho, x []float64, scale, typical float64) {
	for j, v := range x {
		rho[j] = scale / (math.Abs(v) + typical)
	}
}
