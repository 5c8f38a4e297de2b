package ldl

import "github.com/goqp/goqp/internal/asm"

// Solve overwrites the right-hand side (x, y) with the solution, after Factor has succeeded.
func (f *Factors) Solve(x, y []float64) {
	z := f.solution
	f.permute(z, x, y)
	f.forwardScalars(z)
	f.forwardBundles(z)
	for k := range f.panelCount() {
		f.forwardPanel(z, f.panel(k))
	}
	f.divide(z, f.firstPanelColumn, len(z))
	for k := f.panelCount() - 1; k >= 0; k-- {
		f.backPanel(z, f.panel(k))
	}
	f.backBundles(z)
	f.backScalars(z)
	f.unpermute(x, y, z)
}

func (f *Factors) divide(z []float64, from, to int) {
	asm.Mul(z[from:to], z[from:to], f.inverses[from:to])
}
