package ldl

import "github.com/goqp/goqp/internal/asm"

// With Π the order of elimination, K = ΠᵀLDLᵀΠ. All solves need Factor to have succeeded.
// A vector in the order of elimination has an entry for each variable and row.

// Solve overwrites the right-hand side (x, y) with the solution.
func (f *Factors) Solve(x, y []float64) {
	f.Forward(f.solution, x, y)
	f.Back(x, y, f.solution)
}

// Forward is the first half of Solve. It sets z ← D⁻¹L⁻¹Π(x, y).
func (f *Factors) Forward(z, x, y []float64) {
	f.permute(z, x, y)
	f.forwardScalars(z)
	f.divide(z, 0, f.firstPanelColumn)
	f.forwardBundles(z)
	for k := range f.panelCount() {
		f.forwardPanel(z, f.panel(k))
	}
	f.divide(z, f.firstPanelColumn, len(f.column))
}

// Back is the second half of Solve. It sets (x, y) ← ΠᵀL⁻ᵀz, and overwrites z.
func (f *Factors) Back(x, y, z []float64) {
	for k := f.panelCount() - 1; k >= 0; k-- {
		f.backPanel(z, f.panel(k))
	}
	f.backBundles(z)
	f.backScalars(z)
	f.unpermute(x, y, z)
}

// ForwardUnit sets w ← L⁻¹Πe, where e is the unit vector of a node: a variable, or n plus a row.
// It visits only the path from that node to the root of the elimination tree.
func (f *Factors) ForwardUnit(w []float64, node int) {
	clear(w)
	j := int(f.column[node])
	w[j] = 1
	for j < f.firstPanelColumn {
		multiple, parent := w[j], len(w)
		if j >= f.scalars {
			multiple *= f.inverses[j] // a leaf is undivided
		}
		for _, piece := range f.piecesOf(j) {
			for k := range piece.count {
				w[piece.row(k)] -= multiple * f.values[piece.at+k]
				parent = min(parent, piece.row(k))
			}
		}
		j = parent
	}
	for j < len(w) {
		p := f.panel(f.blockOf(j))
		f.forwardPanel(w, p)
		if p.cols() == p.height() {
			return
		}
		j = int(f.rowsOf(p)[p.height()])
	}
}

// InversePivots returns the diagonal of D⁻¹, which the caller must not change.
func (f *Factors) InversePivots() []float64 { return f.inverses }

func (f *Factors) divide(z []float64, from, to int) {
	asm.Mul(z[from:to], z[from:to], f.inverses[from:to])
}

func (f *Factors) permute(z, x, y []float64) {
	scatter(z, f.column[:f.variables], x)
	scatter(z, f.column[f.variables:], y)
}

func (f *Factors) unpermute(x, y, z []float64) {
	gather(x, z, f.column[:f.variables])
	gather(y, z, f.column[f.variables:])
}
