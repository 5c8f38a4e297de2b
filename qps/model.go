// Package qps reads and writes quadratic programs in the QPS format: MPS with a
// section for the quadratic part of the objective. Plain MPS gives a linear program.
// A [Model] holds the matrices in dense storage, and a [SparseModel] in sparse.
//
// The reader takes free and fixed columns, gzip, UTF-8, UTF-16 and Latin-1 without being told
// which. What it cannot represent, such as an integer variable, it refuses with the line
// and the cause. Where other tools, or the two layouts, disagree on a file's meaning,
// it says in [Model.Warnings] what it did. docs/format.md has the details.
package qps

import (
	"math"

	"github.com/goqp/goqp/ipm"
)

// Model is a problem with the names and the objective sense of its file.
type Model struct {
	// Problem is always a minimization. As read, P has both triangles or is the zero value,
	// A has the rows in file order without the N rows, and a missing limit is infinite.
	Problem ipm.Problem

	// Maximize says that the file maximizes. Problem then holds the negated objective
	// (P, Q and Offset), so the file's optimum is the negative of Problem's.
	Maximize bool

	Name          string   // of the problem
	ObjectiveName string   // of the objective's N row
	RowNames      []string // one for each row of A
	ColumnNames   []string // one for each variable

	// Warnings tell where the file may not mean what its author intended.
	// Each starts with a line number. Show them to the user.
	Warnings []string
}

// SparseModel is a [Model] whose matrices are in compressed rows.
type SparseModel struct {
	// Problem is as in Model. As read, it stores the entries that the file gives, zeros included,
	// and in P their mirror images.
	Problem ipm.SparseProblem

	Maximize bool

	Name          string
	ObjectiveName string
	RowNames      []string
	ColumnNames   []string

	Warnings []string
}

// minimized returns a coefficient of the file's objective as one of the objective to minimize.
func (m *SparseModel) minimized(v float64) float64 {
	if m.Maximize {
		return -v
	}
	return v
}

// noLimit is the magnitude from which package ipm takes a limit to be missing.
const noLimit = 1e20

var inf = math.Inf(1)

// asLimit returns v, or the infinity of its sign if v stands for no limit.
func asLimit(v float64) float64 {
	if math.Abs(v) >= noLimit {
		return math.Copysign(inf, v)
	}
	return v
}
