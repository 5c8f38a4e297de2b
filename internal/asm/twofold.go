package asm

import "github.com/goqp/goqp/internal/twofold"

// AxpyTwofold sets y ← y + alpha·x in twice the precision, where each vector is a sum of two.
// alpha and x must be normal, and y is left as twofold.Float.Plus leaves a sum.
func AxpyTwofold(alpha twofold.Float, xHigh, xLow, yHigh, yLow []float64) {
	switch n := len(xHigh); {
	case len(xLow) != n || len(yHigh) != n || len(yLow) != n:
		panic(badLength)
	case active == plainGo:
		axpyTwofoldGo(alpha.High, alpha.Low, xHigh, xLow, yHigh, yLow)
	case n > maxRun:
		h := half(n)
		AxpyTwofold(alpha, xHigh[:h], xLow[:h], yHigh[:h], yLow[:h])
		AxpyTwofold(alpha, xHigh[h:], xLow[h:], yHigh[h:], yLow[h:])
	default:
		axpyTwofoldVector(alpha.High, alpha.Low, xHigh, xLow, yHigh, yLow)
	}
}

func axpyTwofoldGo(alphaHigh, alphaLow float64, xHigh, xLow, yHigh, yLow []float64) {
	alpha := twofold.Float{High: alphaHigh, Low: alphaLow}
	for i, high := range xHigh {
		product := alpha.Times(twofold.Float{High: high, Low: xLow[i]})
		y := twofold.Float{High: yHigh[i], Low: yLow[i]}.Plus(product)
		yHigh[i], yLow[i] = y.High, y.Low
	}
}
