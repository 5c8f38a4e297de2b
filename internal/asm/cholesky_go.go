package asm

import "math"

// smallestPivot is the smallest normal number. The reciprocal of one below it may overflow.
const smallestPivot = 0x1p-1022

func goodPivot(d float64) bool { return d >= smallestPivot && d <= math.MaxFloat64 }

// factorCornerGo looks left, two columns at a time. Every sum is then a dot
// product of rows of L, and it needs no copy of Lᵀ.
func factorCornerGo(n int, a []float64, stride int) int {
	j := 0
	for ; j+2 <= n; j += 2 {
		u, v := row(a, stride, j, j+1), row(a, stride, j+1, j+2)
		uu, uv, vv := u[j], v[j], v[j+1]
		for k, uk := range u[:j] {
			uu -= uk * uk
			uv -= uk * v[k]
			vv -= v[k] * v[k]
		}
		if !goodPivot(uu) {
			return j
		}
		u[j] = math.Sqrt(uu)
		// The second pivot does not wait for the first one's root.
		ratio := uv / uu
		vv -= ratio * uv
		if !goodPivot(vv) {
			return j + 1
		}
		v[j], v[j+1] = uv/u[j], math.Sqrt(vv)
		updateColumns(j+2, n, j, j, a, stride, &pivotPair{1 / u[j], ratio, 1 / v[j+1]})
	}
	if j < n {
		u := row(a, stride, j, j+1)
		uu := u[j] - dotGo(u[:j], u)
		if !goodPivot(uu) {
			return j
		}
		u[j] = math.Sqrt(uu)
	}
	return n
}

// tileRows rows of L₂₁ meet a strip together. They stay in the first-level
// cache, and make whole tiles.
const tileRows = 12

// eliminateStripGo solves for the count rows of L₂₁ from row first, if that is top. It then
// takes their products with rows top to bottom out of A₂₂. inverses are those of L₁₁'s diagonal.
func eliminateStripGo(first, count, top, bottom int, a []float64, stride int, inverses []float64) {
	width, end := len(inverses), first+count
	for j := 0; j < width && first == top; j += 2 {
		updateColumns(first, end, j, j, a, stride, &pivotPair{inverses[j], a[(j+1)*stride+j] * inverses[j], inverses[j+1]})
	}
	for i := top; i < bottom; i += tileRows {
		for j := first; j+1 < end; j += 2 {
			updateColumns(max(i, j), min(i+tileRows, bottom), j, width, a, stride, &pivotPair{1, 0, 1})
		}
	}
	// Only the matrix's last strip can be odd.
	if count%2 != 0 {
		last := row(a, stride, end-1, end)
		last[end-1] -= dotGo(last[:width], last)
	}
}

// A pivotPair is a 2×2 diagonal block of L, as 1/l₀₀, l₁₀/l₀₀ and 1/l₁₁.
type pivotPair struct{ first, ratio, second float64 }

// solve returns the two entries of a row below the block, from their updated values.
func (c *pivotPair) solve(x, y float64) (float64, float64) {
	return x * c.first, (y - x*c.ratio) * c.second
}

// updateColumns takes from columns j and j+1 of rows top to bottom the products
// of those rows with rows j and j+1, over depth columns, and solves against c.
// Its tile of 3×2 sums and their products just fits the registers of amd64.
func updateColumns(top, bottom, j, depth int, a []float64, stride int, c *pivotPair) {
	u, v := row(a, stride, j, depth), row(a, stride, j+1, depth)
	at, end := top*stride, bottom*stride
	for ; at+2*stride < end; at += 3 * stride {
		a0, a1, a2 := a[at:][:j+2], a[at+stride:][:j+2], a[at+2*stride:][:j+2]
		u0, v0, u1, v1, u2, v2 := a0[j], a0[j+1], a1[j], a1[j+1], a2[j], a2[j+1]
		b0, b1, b2 := a0[:depth], a1[:depth], a2[:depth]
		for k, x0 := range b0 {
			uk, vk := u[k], v[k]
			u0 -= x0 * uk
			v0 -= x0 * vk
			u1 -= b1[k] * uk
			v1 -= b1[k] * vk
			u2 -= b2[k] * uk
			v2 -= b2[k] * vk
		}
		a0[j], a0[j+1] = c.solve(u0, v0)
		a1[j], a1[j+1] = c.solve(u1, v1)
		a2[j], a2[j+1] = c.solve(u2, v2)
	}
	for ; at < end; at += stride {
		a0 := a[at:][:j+2]
		u0, v0 := a0[j], a0[j+1]
		for k, x0 := range a0[:depth] {
			u0 -= x0 * u[k]
			v0 -= x0 * v[k]
		}
		a0[j], a0[j+1] = c.solve(u0, v0)
	}
}
