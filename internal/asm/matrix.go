package asm

import "math"

// ScaleCopy sets dstᵢⱼ ← (rᵢ·srcᵢⱼ)·cⱼ for a len(r)×len(c) matrix. dst may be src.
func ScaleCopy(dst []float64, dstStride int, src []float64, srcStride int, r, c []float64) {
	CheckMatrix(len(r), len(c), dst, dstStride)
	CheckMatrix(len(r), len(c), src, srcStride)
	switch {
	case len(c) == 0:
	case active == plainGo:
		scaleCopyGo(dst, dstStride, src, srcStride, r, c)
	case tooLarge(len(r), len(c)):
		h := half(len(r))
		ScaleCopy(dst, dstStride, src, srcStride, r[:h], c)
		ScaleCopy(dst[h*dstStride:], dstStride, src[h*srcStride:], srcStride, r[h:], c)
	default:
		scaleCopyVector(dst, dstStride, src, srcStride, r, c)
	}
}

func scaleCopyGo(dst []float64, dstStride int, src []float64, srcStride int, r, c []float64) {
	for i, ri := range r {
		to, from := row(dst, dstStride, i, len(c)), row(src, srcStride, i, len(c))
		for j, cj := range c {
			to[j] = ri * from[j] * cj
		}
	}
}

// AbsCount sets dstᵢⱼ ← |srcᵢⱼ| for a len(rowCount)×len(colCount) matrix, and adds
// to the counts the number of nonzero or NaN entries in each row and column.
func AbsCount(rowCount, colCount, dst []float64, dstStride int, src []float64, srcStride int) {
	CheckMatrix(len(rowCount), len(colCount), dst, dstStride)
	CheckMatrix(len(rowCount), len(colCount), src, srcStride)
	switch {
	case len(colCount) == 0:
	case active == plainGo:
		absCountGo(rowCount, colCount, dst, dstStride, src, srcStride)
	case tooLarge(len(rowCount), len(colCount)):
		h := half(len(rowCount))
		AbsCount(rowCount[:h], colCount, dst, dstStride, src, srcStride)
		AbsCount(rowCount[h:], colCount, dst[h*dstStride:], dstStride, src[h*srcStride:], srcStride)
	default:
		absCountVector(rowCount, colCount, dst, dstStride, src, srcStride)
	}
}

func absCountGo(rowCount, colCount, dst []float64, dstStride int, src []float64, srcStride int) {
	for i := range rowCount {
		to, count := row(dst, dstStride, i, len(colCount)), 0
		for j, v := range row(src, srcStride, i, len(colCount)) {
			to[j] = math.Abs(v)
			if v != 0 {
				count++
				colCount[j]++
			}
		}
		rowCount[i] += float64(count)
	}
}

// IsSymmetric reports whether aᵢⱼ == aⱼᵢ throughout an n×n matrix.
// A NaN anywhere, the diagonal included, makes it false.
func IsSymmetric(n int, a []float64, stride int) bool {
	CheckMatrix(n, n, a, stride)
	for top := 0; top < n; top += band {
		if asymmetry(top, min(top+band, n), a, stride) != 0 {
			return false
		}
	}
	return true
}

// asymmetry returns zero if rows top to bottom of the lower triangle equal their mirror images.
func asymmetry(top, bottom int, a []float64, stride int) uint64 {
	if active == plainGo {
		return asymmetryGo(top, bottom, a, stride)
	}
	return asymmetryVector(top, bottom, a, stride)
}

func asymmetryGo(top, bottom int, a []float64, stride int) uint64 {
	for i := top; i < bottom; i++ {
		column, at := cursorOf(a).from(i), 0
		for _, v := range row(a, stride, i, i+1) {
			if v != *column.at(at) {
				return 1
			}
			at += stride
		}
	}
	return 0
}

// CopyLower is CopyAbove for the lower triangle of an n×n matrix,
// and perhaps some of the upper one.
func CopyLower(n int, dst []float64, dstStride int, src []float64, srcStride int, least float64) {
	CheckMatrix(n, n, dst, dstStride)
	CheckMatrix(n, n, src, srcStride)
	for top := 0; top < n; top += band {
		copyLower(top, min(top+band, n), dst, dstStride, src, srcStride, least)
	}
}

func copyLower(top, bottom int, dst []float64, dstStride int, src []float64, srcStride int, least float64) {
	if active == plainGo {
		copyLowerGo(top, bottom, dst, dstStride, src, srcStride, least)
	} else {
		copyLowerVector(top, bottom, dst, dstStride, src, srcStride, least)
	}
}

func copyLowerGo(top, bottom int, dst []float64, dstStride int, src []float64, srcStride int, least float64) {
	for i := top; i < bottom; i++ {
		copyAboveGo(row(dst, dstStride, i, i+1), row(src, srcStride, i, i+1), least)
	}
}
