package asm

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

type pieceProduct func(dst, terms, data, x []float64, pieces []int32)

// checkPiece multiplies by a list that holds one piece several times, with its first entry at (2, 1).
func checkPiece(t *testing.T, product pieceProduct, rows, cols int, transposed, diagonal bool) {
	const row, col = 2, 1
	times := 1 + (rows+cols)%2*pieceRun/PieceSize
	for _, withTerms := range []bool{false, true} {
		check(t, fmt.Sprint(rows, cols, transposed, withTerms), rounding(times*times*(rows+cols)), func(s *space) (got, want []float64) {
			a, width := s.matrix(rows, cols), cols
			if diagonal {
				a, width = s.matrix(rows, 1), rows
			}
			lengths := [2]int{row + rows, col + width}
			if transposed {
				lengths[0], lengths[1] = lengths[1], lengths[0]
			}
			dst, x := s.vector(lengths[0]), s.vector(lengths[1])
			var terms []float64
			if withTerms {
				terms = s.vector(len(dst))
			}
			sums, sizes := slices.Clone(dst), slices.Clone(terms)
			var list []int32
			for range times {
				list = append(list, row, int32(rows), col, int32(width), 0, int32(a.stride))
				for i, values := range a.rows {
					for j, v := range values {
						to, from := row+i, col+j
						if diagonal {
							from = col + i
						}
						if transposed {
							to, from = from, to
						}
						sums[to] += v * x[from]
						if withTerms {
							sizes[to] += math.Abs(v * x[from])
						}
					}
				}
			}
			s.readOnly(append(a.rows, x)...)
			product(dst, terms, a.data, x, list)
			return flatten(dst, terms), flatten(sums, sizes)
		})
	}
}

func TestProductsWithPiecesMatchLoops(t *testing.T) {
	for _, rows := range upTo(9, 14, MostSide, MostSide+1)[1:] {
		for _, cols := range upTo(13, 30, MostSide+1)[1:] {
			if testing.Short() && (rows+cols)%3 != 0 {
				continue
			}
			checkPiece(t, AddMulBlocks, rows, cols, false, false)
			checkPiece(t, AddMulTransBlocks, rows, cols, true, false)
		}
		for parity := range 2 {
			checkPiece(t, AddMulDiagonals, rows, parity, false, true)
			checkPiece(t, AddMulTransDiagonals, rows, parity, true, true)
		}
	}
}

func TestProductsPanicOnAPieceOutOfBounds(t *testing.T) {
	const side = 8
	refuses := func(product pieceProduct, p Piece) bool {
		dst, x := make([]float64, side, 2*side), make([]float64, side, 2*side)
		return panics(func() { product(dst, nil, make([]float64, side*side), x, p[:]) })
	}
	forEachSet(t, func() {
		for k, product := range []pieceProduct{AddMulBlocks, AddMulTransBlocks, AddMulDiagonals, AddMulTransDiagonals} {
			if refuses(product, Piece{0, side, 0, side, 0, side}) {
				t.Errorf("%s: product %d refuses a piece that fits", Active(), k)
			}
			for _, p := range []Piece{
				{1, side, 0, side, 0, side}, {0, side, 1, side, 0, side}, {0, side, 0, side, side, side}, {0, side, 0, side, 0, side + 2},
				{-1, side, 0, side, 0, side}, {0, -1, 0, side, 0, side}, {0, side, -1, side, 0, side}, {0, side, 0, side, -1, side}, {0, side, 0, side, 0, -1},
			} {
				if !refuses(product, p) {
					t.Errorf("%s: product %d accepts %v", Active(), k, p)
				}
			}
		}
	})
}
