// Package mat holds flat row-major matrices, their products, and sparse matrices in compressed rows.
//
// Only [New], [Compress] and a [Builder] allocate. What makes or changes a sparse matrix reports
// bad input as an error. Elsewhere a mismatched shape panics, as an index out of
// range does, before anything is written. A destination must not share
// memory with an operand.
package mat

import (
	"math"
	"math/bits"

	"github.com/goqp/goqp/internal/asm"
)

// Dense is a matrix whose entry (i, j) is Data[i*Stride+j].
//
// The fields and their order are those of gonum's blas64.General,
// so mat.Dense(g.RawMatrix()) converts with no copy and no import.
type Dense struct {
	Rows, Cols int
	Data       []float64
	Stride     int
}

// New returns a rows×cols matrix over data, or over new zeros if data is nil.
// It panics if a size is negative or data does not have rows×cols entries.
func New(rows, cols int, data []float64) Dense {
	if rows < 0 || cols < 0 {
		panic("mat: negative size")
	}
	if hi, lo := bits.Mul(uint(rows), uint(cols)); hi != 0 || lo > math.MaxInt {
		panic("mat: rows×cols overflows an int")
	}
	if data == nil {
		data = make([]float64, rows*cols)
	}
	if len(data) != rows*cols {
		panic("mat: data does not have rows×cols entries")
	}
	return Dense{Rows: rows, Cols: cols, Data: data, Stride: cols}
}

// At returns entry (i, j).
func (a Dense) At(i, j int) float64 {
	if uint(i) >= uint(a.Rows) || uint(j) >= uint(a.Cols) {
		panic("mat: index out of range")
	}
	return a.Data[i*a.Stride+j]
}

// Set sets entry (i, j) to v.
func (a Dense) Set(i, j int, v float64) {
	if uint(i) >= uint(a.Rows) || uint(j) >= uint(a.Cols) {
		panic("mat: index out of range")
	}
	a.Data[i*a.Stride+j] = v
}

// Row returns row i, which shares its memory with a.
func (a Dense) Row(i int) []float64 {
	if uint(i) >= uint(a.Rows) {
		panic("mat: row out of range")
	}
	if a.Cols == 0 {
		return nil
	}
	start := i * a.Stride
	return a.Data[start : start+a.Cols : start+a.Cols]
}

// View returns the rows×cols block that starts at entry (i, j).
// It shares its memory with a.
func (a Dense) View(i, j, rows, cols int) Dense {
	if i|j|rows|cols < 0 || rows > a.Rows-i || cols > a.Cols-j {
		panic("mat: view out of range")
	}
	if rows == 0 || cols == 0 {
		return Dense{Rows: rows, Cols: cols, Stride: a.Stride}
	}
	start := i*a.Stride + j
	end := start + (rows-1)*a.Stride + cols
	return Dense{Rows: rows, Cols: cols, Data: a.Data[start:end:len(a.Data)], Stride: a.Stride}
}

// MirrorLower makes the square matrix a symmetric by copying its lower
// triangle onto the upper one.
func MirrorLower(a Dense) {
	mirror(a, a.Stride, 1)
}

// MirrorUpper makes the square matrix a symmetric by copying its upper
// triangle onto the lower one.
func MirrorUpper(a Dense) {
	mirror(a, 1, a.Stride)
}

// mirror copies Data[i*down+j*across] to Data[j*down+i*across] for j < i.
func mirror(a Dense, down, across int) {
	if a.Rows != a.Cols {
		panic(notSquare)
	}
	asm.CheckMatrix(a.Rows, a.Cols, a.Data, a.Stride)
	for i := 1; i < a.Rows; i++ {
		for j := 0; j < i; j++ {
			a.Data[j*down+i*across] = a.Data[i*down+j*across]
		}
	}
}
