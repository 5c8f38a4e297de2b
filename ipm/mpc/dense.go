package mpc

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/mat"
)

// multiply sets dst ← AB.
func multiply(dst, a, b mat.Dense) {
	for i := range dst.Rows {
		asm.MulTransVec(dst.Row(i), b.Data, b.Stride, a.Row(i))
	}
}

// addProduct adds AB to dst.
func addProduct(dst, a, b mat.Dense) {
	for i := range dst.Rows {
		asm.AddMulTransVec(dst.Row(i), b.Data, b.Stride, a.Row(i))
	}
}

// transpose sets dst ← Aᵀ.
func transpose(dst, a mat.Dense) {
	for i := range a.Rows {
		for j, v := range a.Row(i) {
			dst.Data[j*dst.Stride+i] = v
		}
	}
}

// addBlock adds scale·B to the block of dst that starts at (i, j).
func addBlock(dst mat.Dense, i, j int, scale float64, b mat.Dense) {
	for r := range b.Rows {
		to := dst.Row(i + r)[j:]
		for c, v := range b.Row(r) {
			to[c] += scale * v
		}
	}
}

// addSymmetric adds scale·B at (i, j) and its transpose at (j, i). A symmetric dst stays so to the last bit.
func addSymmetric(dst mat.Dense, i, j int, scale float64, b mat.Dense) {
	for r := range b.Rows {
		for c, v := range b.Row(r) {
			dst.Data[(i+r)*dst.Stride+j+c] += scale * v
			dst.Data[(j+c)*dst.Stride+i+r] += scale * v
		}
	}
}

// setBeside sets dst ← [A B], where A has the given columns. Either may be left out.
func setBeside(dst mat.Dense, cols int, a, b mat.Dense) {
	clear(dst.Data)
	addBlock(dst, 0, 0, 1, a)
	addBlock(dst, 0, cols, 1, b)
}

// subtract sets dst ← a − b, over the length of dst.
func subtract(dst, a, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}

// copyOr copies src, or else fills dst if that is left out.
func copyOr(dst, src []float64, missing float64) {
	if len(src) == 0 {
		numeric.Fill(dst, missing)
	}
	copy(dst, src)
}

// forwardRows sets B ← L⁻¹B.
func forwardRows(l, b mat.Dense) {
	for i := range b.Rows {
		for j, v := range l.Row(i)[:i] {
			asm.Axpy(-v, b.Row(j), b.Row(i))
		}
		numeric.Scale(1/l.At(i, i), b.Row(i))
	}
}

// backRows sets B ← L⁻ᵀB.
func backRows(l, b mat.Dense) {
	for i := b.Rows - 1; i >= 0; i-- {
		numeric.Scale(1/l.At(i, i), b.Row(i))
		for j, v := range l.Row(i)[:i] {
			asm.Axpy(-v, b.Row(i), b.Row(j))
		}
	}
}

func identity(n int) mat.Dense {
	a := mat.New(n, n, nil)
	for i := range n {
		a.Set(i, i, 1)
	}
	return a
}
