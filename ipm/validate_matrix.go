package ipm

import (
	"math"
	"strconv"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/mat"
)

// asymmetryTolerance bounds |Pᵢⱼ − Pⱼᵢ| as a share of √(PᵢᵢPⱼⱼ). It allows the rounding of
// a long product with cancellation, and stays well below the default tolerances.
const asymmetryTolerance = 1e-10

// validatePattern checks the offsets and indexes of a sparse matrix.
func validatePattern(name string, a mat.Sparse, rows, cols int) error {
	count := strconv.Itoa
	switch {
	case a.Rows != rows || a.Cols != cols:
		return invalid("% is %, but must be %", name, dimensions(a.Rows, a.Cols), dimensions(rows, cols))
	case len(a.RowStart)-1 != rows:
		return invalid("%.RowStart has length %, but must have one more than the % rows", name, count(len(a.RowStart)), count(rows))
	case a.RowStart[0] != 0:
		return invalid("%.RowStart[0] is %, but must be 0", name, count(int(a.RowStart[0])))
	case int(a.RowStart[rows]) != len(a.ColIndex) || len(a.Data) != len(a.ColIndex):
		return invalid("%.RowStart ends at %, but ColIndex has % entries and Data has %",
			name, count(int(a.RowStart[rows])), count(len(a.ColIndex)), count(len(a.Data)))
	}
	for i, end := range a.RowStart[1:] {
		if end < a.RowStart[i] || int(end) > len(a.ColIndex) {
			return invalid("% is %, but must lie between the one before and the % entries",
				element(name+".RowStart", i+1), count(int(end)), count(len(a.ColIndex)))
		}
		last := int32(-1)
		for _, j := range a.ColIndex[a.RowStart[i]:end] {
			if j < 0 || int(j) >= cols {
				return invalid("row % of % has the column %, outside its % columns", count(i), name, count(int(j)), count(cols))
			}
			if j <= last {
				return invalid("row % of % has the column % after %, but they must ascend: sort them and sum repeats, as mat.Builder does",
					count(i), name, count(int(j)), count(int(last)))
			}
			last = j
		}
	}
	return nil
}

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

// findUnmirrored returns a stored entry of p whose mirror image is not stored, or −1 and −1.
// next is scratch, with an entry for each row.
func findUnmirrored(p mat.Sparse, next []int32) (row, column int) {
	// Going down the rows meets the entries of each column in the order in which its own row holds them.
	copy(next, p.RowStart)
	for i := range p.Rows {
		for _, j := range p.ColIndex[p.RowStart[i]:p.RowStart[i+1]] {
			k := next[j]
			switch {
			case k == p.RowStart[j+1] || int(p.ColIndex[k]) > i:
				return i, int(j)
			case int(p.ColIndex[k]) < i:
				return int(j), int(p.ColIndex[k])
			}
			next[j]++
		}
	}
	return -1, -1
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
