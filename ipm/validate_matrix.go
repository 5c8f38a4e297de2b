package ipm

import (
	"math"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/internal/sparse"
)

// asymmetryTolerance bounds |Pᵢⱼ − Pⱼᵢ| as a share of √(PᵢᵢPⱼⱼ). It allows the rounding of
// a long product with cancellation, and stays well below the default tolerances.
const asymmetryTolerance = 1e-10

// validateEntries returns the largest magnitude in a, and an error if it is not finite.
func validateEntries(name string, a *program.Matrix) (float64, error) {
	largest := a.MaxAbs()
	if numeric.Finite(largest) {
		return largest, nil
	}
	for i := 0; ; i++ {
		row := a.Row(i)
		k := numeric.FirstNotFinite(row.Values)
		if k >= 0 {
			return 0, invalid("% is %", entry(name, i, row.Column(k)), number(row.Values[k]))
		}
	}
}

// validateSymmetry refuses a finite whole P whose triangles differ by more than rounding.
func validateSymmetry(p *program.Matrix) error {
	if asm.IsSymmetric(p.Rows, p.Dense.Data, p.Dense.Stride) {
		return nil
	}
	for i := range p.Rows {
		for j, below := range p.Dense.Row(i)[:i] {
			if err := validateMirror(p, i, j, below, p.Dense.At(j, i)); err != nil {
				return err
			}
		}
	}
	return nil
}

func validateMirror(p *program.Matrix, i, j int, below, above float64) error {
	if above == below {
		return nil
	}
	size := numeric.Max(math.Sqrt(math.Abs(p.Diagonal(i)))*math.Sqrt(math.Abs(p.Diagonal(j))), math.Abs(below))
	if math.Abs(above-below) <= asymmetryTolerance*size {
		return nil
	}
	return invalid("P is not symmetric: % is %, but % is %%", entry("P", i, j), number(below), entry("P", j, i), number(above), triangleHint(p))
}

// triangleHint tells the caller of a whole P with one triangle what to do.
func triangleHint(p *program.Matrix) string {
	if p.Compressed {
		return ""
	}
	var below, above bool
	for i := range p.Rows {
		below = below || asm.MaxAbs(p.Dense.Row(i)[:i]) != 0
		above = above || asm.MaxAbs(p.Dense.Row(i)[i+1:]) != 0
	}
	switch {
	case !above:
		return "; only the lower triangle is filled: call mat.MirrorLower"
	case !below:
		return "; only the upper triangle is filled: call mat.MirrorUpper"
	}
	return ""
}

// hasSymmetricPattern reports whether the mirror image of each stored entry is stored too.
// next is scratch, with an entry for each row.
func hasSymmetricPattern(p *sparse.Matrix, next []int32) bool {
	// Going down the rows meets the entries of each column in the order in which its own row holds them.
	copy(next, p.RowStart)
	for i := range p.Rows {
		for _, j := range p.ColIndex[p.RowStart[i]:p.RowStart[i+1]] {
			k := next[j]
			if k == p.RowStart[j+1] || int(p.ColIndex[k]) != i {
				return false
			}
			next[j]++
		}
	}
	return true
}

// validateSparseSymmetry is validateSymmetry for a compressed P with a symmetric pattern.
func validateSparseSymmetry(p *program.Matrix, next []int32) error {
	s := &p.Sparse
	copy(next, s.RowStart)
	for i := range p.Rows {
		for k := s.RowStart[i]; k < s.RowStart[i+1]; k++ {
			j := s.ColIndex[k]
			mirror := s.Data[next[j]]
			next[j]++
			if mirror == s.Data[k] || int(j) > i {
				continue
			}
			if err := validateMirror(p, i, int(j), s.Data[k], mirror); err != nil {
				return err
			}
		}
	}
	return nil
}
