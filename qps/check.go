package qps

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
)

// mostColumns is all that a reader or a solver takes. A sparse A can claim more in no memory.
const mostColumns = 1 << 26

// check returns the model's numbers of variables and rows, or the reason why no file can hold it.
func (m *SparseModel) check() (columns, rows int, err error) {
	p := &m.Problem
	for _, err := range [...]error{checkSparse("P", p.P), checkSparse("A", p.A)} {
		if err != nil {
			return 0, 0, err
		}
	}
	columns, rows = max(p.P.Rows, len(p.Q), len(p.XLower), len(p.XUpper)), p.A.Rows
	if rows > 0 {
		columns = max(columns, p.A.Cols)
	}
	switch {
	case columns == 0:
		return 0, 0, errors.New("the problem has no variables")
	case columns > mostColumns:
		return 0, 0, fmt.Errorf("the problem has %d variables, and no more than %d can be read back", columns, mostColumns)
	case (p.P.Rows > 0 || p.P.Cols > 0) && (p.P.Rows != columns || p.P.Cols != columns):
		return 0, 0, fmt.Errorf("matrix P is %d×%d, want %d×%[3]d", p.P.Rows, p.P.Cols, columns)
	case rows > 0 && p.A.Cols != columns:
		return 0, 0, fmt.Errorf("matrix A has %s, want %d", count(float64(p.A.Cols), "column"), columns)
	case notFinite(p.Offset):
		return 0, 0, fmt.Errorf("the Offset is %v", p.Offset)
	}
	for _, err := range [...]error{
		checkVector("Q", p.Q, columns, notFinite),
		checkVector("Lower", p.Lower, rows, badLower),
		checkVector("Upper", p.Upper, rows, badUpper),
		checkVector("XLower", p.XLower, columns, badLower),
		checkVector("XUpper", p.XUpper, columns, badUpper),
		checkSoft("Soft", p.Soft, rows),
		checkSoft("XSoft", p.XSoft, columns),
		checkLength("RowNames", len(m.RowNames), rows),
		checkLength("ColumnNames", len(m.ColumnNames), columns),
	} {
		if err != nil {
			return 0, 0, err
		}
	}
	if i, j, found := asymmetry(p.P); found {
		return 0, 0, fmt.Errorf("matrix P is not symmetric: P[%d,%d] is %v but P[%[2]d,%[1]d] is %[4]v", i, j, p.P.At(i, j), p.P.At(j, i))
	}
	for i := range rows {
		if lower, upper := limitsAt(p.Lower, p.Upper, i); lower > upper {
			return 0, 0, fmt.Errorf("the format has no crossed rows: Lower[%d] = %v is above Upper[%[1]d] = %[3]v", i, lower, upper)
		}
	}
	for _, soft := range p.XSoft {
		j := soft.Index
		if lower, upper := limitsAt(p.XLower, p.XUpper, j); lower > upper {
			return 0, 0, fmt.Errorf("soft bounds cannot cross: XLower[%d] = %v is above XUpper[%[1]d] = %[3]v", j, lower, upper)
		}
	}
	return columns, rows, nil
}

// asymmetry finds an entry of p that differs from its mirror image beyond rounding.
func asymmetry(p mat.Sparse) (i, j int, found bool) {
	for i := range p.Rows {
		columns, values := p.Row(i)
		for k, a := range values {
			j := int(columns[k])
			b := p.At(j, i)
			if a != b && asymmetric(a, b, p.At(i, i), p.At(j, j)) {
				return max(i, j), min(i, j), true
			}
		}
	}
	return 0, 0, false
}

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// badLower and badUpper recognize NaN, and the infinity that no value meets.
func badLower(v float64) bool { return !(v < noLimit) }
func badUpper(v float64) bool { return !(v > -noLimit) }

func badWeight(v float64) bool { return v < 0 || notFinite(v) }

func checkSoft(field string, list []ipm.SoftLimit, count int) error {
	_, err := bySide(field, list, count)
	return err
}

// checkDense checks the shape of a.
func checkDense(field string, a mat.Dense) error {
	switch {
	case a.Rows < 0 || a.Cols < 0:
		return fmt.Errorf("matrix %s is %d×%d", field, a.Rows, a.Cols)
	case a.Rows == 0 && a.Cols == 0 && len(a.Data) > 0:
		return fmt.Errorf("matrix %s is 0×0, yet has data", field)
	case a.Rows == 0 || a.Cols == 0:
		return nil
	case a.Stride < a.Cols:
		return fmt.Errorf("%s.Stride is %d, less than its %s", field, a.Stride, count(float64(a.Cols), "column"))
	case len(a.Data) < a.Cols || (len(a.Data)-a.Cols)/a.Stride < a.Rows-1: // by division, which cannot overflow
		return fmt.Errorf("%s.Data has length %d, too short for %d×%d with stride %d", field, len(a.Data), a.Rows, a.Cols, a.Stride)
	}
	return nil
}

// checkSparse checks the shape, the pattern and the values of a.
func checkSparse(field string, a mat.Sparse) error {
	switch {
	case a.Rows < 0 || a.Cols < 0:
		return fmt.Errorf("matrix %s is %d×%d", field, a.Rows, a.Cols)
	case len(a.Data) != len(a.ColIndex):
		return fmt.Errorf("%s.Data has length %d, but ColIndex has %d", field, len(a.Data), len(a.ColIndex))
	case (a.Rows == 0 || a.Cols == 0) && len(a.RowStart)+len(a.Data) == 0:
		return nil
	case len(a.RowStart)-1 != a.Rows:
		return fmt.Errorf("%s.RowStart has length %d, want one more than its %s", field, len(a.RowStart), count(float64(a.Rows), "row"))
	case a.RowStart[0] != 0 || int(a.RowStart[a.Rows]) != len(a.Data) || !slices.IsSorted(a.RowStart):
		return fmt.Errorf("%s.RowStart must rise from 0 to %d, the length of Data", field, len(a.Data))
	}
	for i := range a.Rows {
		columns, values := a.Row(i)
		for k, j := range columns {
			switch {
			case j < 0 || int(j) >= a.Cols:
				return fmt.Errorf("row %d of %s has the column %d, outside its %s", i, field, j, count(float64(a.Cols), "column"))
			case k > 0 && j <= columns[k-1]:
				return fmt.Errorf("row %d of %s has the column %d after %d, but they must ascend", i, field, j, columns[k-1])
			case notFinite(values[k]):
				return fmt.Errorf("%s[%d,%d] is %v", field, i, j, values[k])
			}
		}
	}
	return nil
}

func checkVector(field string, v []float64, want int, bad func(float64) bool) error {
	if i := slices.IndexFunc(v, bad); i >= 0 {
		return fmt.Errorf("%s[%d] is %v", field, i, v[i])
	}
	return checkLength(field, len(v), want)
}

func checkLength(field string, length, want int) error {
	if length != 0 && length != want {
		return fmt.Errorf("%s has length %d, want %d or 0", field, length, want)
	}
	return nil
}
