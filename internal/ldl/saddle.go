package ldl

import (
	"github.com/goqp/goqp/chol"
	"github.com/goqp/goqp/internal/arena"
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/mat"
)

// A saddle is the dense matrix [H Bᵀ; B −G], with H and G positive definite. It is factored as
//
//	H = LLᵀ,  Z = L⁻¹Bᵀ,  G + ZᵀZ = MMᵀ
type saddle struct {
	h, g, z    mat.Dense
	b          mat.Dense // B, then Zᵀ
	ones, work []float64
}

func (s *saddle) carve(variables, rows int, room *arena.Arena) {
	s.h, s.g = room.Matrix(variables, variables), room.Matrix(rows, rows)
	s.b, s.z = room.Matrix(rows, variables), room.Matrix(variables, rows)
	s.ones, s.work = room.Floats(variables), room.Floats(max(variables, rows))
	numeric.Fill(s.ones, 1)
}

// setRow sets row i of the matrix, up to its diagonal.
func (s *saddle) setRow(i int, row []float64) {
	if i < s.h.Rows {
		copy(s.h.Row(i), row)
		return
	}
	i -= s.h.Rows
	g := s.g.Row(i)
	copy(s.b.Row(i), row)
	for j, v := range row[s.h.Rows:] {
		g[j] = -v
	}
}

// factor enlarges the diagonal of G + ZᵀZ by the share shift.
func (s *saddle) factor(shift float64) bool {
	if chol.FactorLeading(s.h) < s.h.Rows {
		return false
	}
	for i := range s.b.Rows {
		row := s.b.Row(i)
		chol.Forward(s.h, row)
		for j, v := range row {
			s.z.Data[j*s.z.Stride+i] = v
		}
	}
	mat.AddGram(s.g, s.z, s.ones)
	for i := range s.g.Rows {
		s.g.Data[i*(s.g.Stride+1)] *= 1 + shift
	}
	return chol.FactorLeading(s.g) == s.g.Rows
}

// solve overwrites a right-hand side with the solution.
func (s *saddle) solve(rhs []float64) {
	x, y := rhs[:s.h.Rows], rhs[s.h.Rows:]
	chol.Forward(s.h, x)
	mat.MulVec(s.work[:len(y)], s.b, x)
	for i := range y {
		y[i] = s.work[i] - y[i]
	}
	chol.Solve(s.g, y)
	mat.MulVec(s.work[:len(x)], s.z, y)
	asm.Axpy(-1, s.work[:len(x)], x)
	chol.Back(s.h, x)
}
