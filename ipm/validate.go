package ipm

import (
	"errors"
	"math"
	"strconv"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/internal/program"
	"github.com/goqp/goqp/mat"
)

const (
	// noLimit is the magnitude from which a limit counts as missing, as in MPS files.
	noLimit = 1e20

	// asymmetryTolerance bounds |Pᵢⱼ − Pⱼᵢ| as a share of √(PᵢᵢPⱼⱼ). It allows the rounding of
	// a long product with cancellation, and stays well below the default tolerances.
	asymmetryTolerance = 1e-10
)

// invalid fills each % in a message with the next value. Package fmt is too heavy to link in.
func invalid(message string, values ...string) error {
	text := []byte("ipm: ")
	for _, c := range []byte(message) {
		if c == '%' {
			text, values = append(text, values[0]...), values[1:]
		} else {
			text = append(text, c)
		}
	}
	return errors.New(string(text))
}

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

func element(name string, i int) string { return name + "[" + strconv.Itoa(i) + "]" }

func entry(name string, i, j int) string {
	return name + "[" + strconv.Itoa(i) + "," + strconv.Itoa(j) + "]"
}

func dimensions(rows, cols int) string { return strconv.Itoa(rows) + "×" + strconv.Itoa(cols) }

func (t *Settings) validate() error {
	switch {
	case !numeric.Finite(t.AbsTol) || t.AbsTol < 0:
		return invalid("Settings.AbsTol is %, but must be finite and not negative", number(t.AbsTol))
	case !numeric.Finite(t.RelTol) || t.RelTol < 0:
		return invalid("Settings.RelTol is %, but must be finite and not negative", number(t.RelTol))
	case t.AbsTol == 0 && t.RelTol == 0:
		return invalid("Settings.AbsTol and Settings.RelTol are both 0: start from DefaultSettings")
	case t.textbook && t.AbsTol == 0:
		return invalid("Settings.AbsTol is 0, but the textbook method stops on it")
	case t.MaxIterations < 1:
		return invalid("Settings.MaxIterations is %, but must be positive", strconv.Itoa(t.MaxIterations))
	case !(t.MaxSeconds >= 0):
		return invalid("Settings.MaxSeconds is %, but must be 0 or more", number(t.MaxSeconds))
	}
	return nil
}

// validateOutline checks everything but the entries of P and A.
func (p *Problem) validateOutline(n, m int) error {
	if p == nil {
		return invalid("the problem is nil")
	}
	if p.P.Rows != 0 || p.P.Cols != 0 || len(p.P.Data) != 0 {
		if err := validateShape("P", p.P, n, n); err != nil {
			return err
		}
	}
	if m != 0 || p.A.Rows != 0 || p.A.Cols != 0 || len(p.A.Data) != 0 {
		if err := validateShape("A", p.A, m, n); err != nil {
			return err
		}
	}
	if err := validateVector("Q", p.Q, n); err != nil {
		return err
	}
	if !numeric.Finite(p.Offset) {
		return invalid("Offset is %", number(p.Offset))
	}
	if err := validateLimits("Lower", "Upper", p.Lower, p.Upper, m); err != nil {
		return err
	}
	return validateLimits("XLower", "XUpper", p.XLower, p.XUpper, n)
}

func validateShape(name string, a mat.Dense, rows, cols int) error {
	switch {
	case a.Rows != rows || a.Cols != cols:
		return invalid("% is %, but must be %", name, dimensions(a.Rows, a.Cols), dimensions(rows, cols))
	case rows == 0:
		return nil
	case a.Stride < cols:
		return invalid("%.Stride is %, less than its % columns", name, strconv.Itoa(a.Stride), strconv.Itoa(cols))
	case len(a.Data) < cols || (len(a.Data)-cols)/a.Stride < rows-1:
		return invalid("%.Data has % entries, too few for % with stride %",
			name, strconv.Itoa(len(a.Data)), dimensions(rows, cols), strconv.Itoa(a.Stride))
	}
	return nil
}

func validateLength(name string, v []float64, length int) error {
	if v != nil && len(v) != length {
		return invalid("% has length %, but must have % or be nil", name, strconv.Itoa(len(v)), strconv.Itoa(length))
	}
	return nil
}

func validateVector(name string, v []float64, length int) error {
	if err := validateLength(name, v, length); err != nil || numeric.Finite(asm.MaxAbs(v)) {
		return err
	}
	i := numeric.FirstNotFinite(v)
	return invalid("% is %", element(name, i), number(v[i]))
}

func validateLimits(lowerName, upperName string, lower, upper []float64, length int) error {
	if err := validateLength(lowerName, lower, length); err != nil {
		return err
	}
	if err := validateLength(upperName, upper, length); err != nil {
		return err
	}
	for i, v := range lower {
		if !(v < noLimit) {
			return unmeetable(element(lowerName, i), v, "-Inf")
		}
	}
	for i, v := range upper {
		if !(v > -noLimit) {
			return unmeetable(element(upperName, i), v, "+Inf")
		}
		if lower != nil && lower[i] > v {
			return invalid("% = % is above % = %", element(lowerName, i), number(lower[i]), element(upperName, i), number(v))
		}
	}
	return nil
}

func unmeetable(name string, v float64, missing string) error {
	return invalid("% is %, which no point can meet: use % for no limit", name, number(v), missing)
}

// validateEntries returns the largest magnitude in a, and an error if it is not finite.
func validateEntries(name string, a mat.Dense) (float64, error) {
	whole := program.Whole(a)
	largest := whole.MaxAbs()
	for i := 0; !numeric.Finite(largest) && i < a.Rows; i++ {
		j := numeric.FirstNotFinite(a.Row(i))
		if j >= 0 {
			return 0, invalid("% is %", entry(name, i, j), number(a.At(i, j)))
		}
	}
	return largest, nil
}

// validateSymmetry refuses a finite P whose triangles differ by more than rounding.
func validateSymmetry(p mat.Dense) error {
	if asm.IsSymmetric(p.Rows, p.Data, p.Stride) {
		return nil
	}
	for i := range p.Rows {
		root := math.Sqrt(math.Abs(p.At(i, i)))
		for j, below := range p.Row(i)[:i] {
			above := p.At(j, i)
			if above == below {
				continue
			}
			size := numeric.Max(root*math.Sqrt(math.Abs(p.At(j, j))), math.Abs(below))
			if math.Abs(above-below) > asymmetryTolerance*size {
				return invalid("P is not symmetric: % is %, but % is %%",
					entry("P", i, j), number(below), entry("P", j, i), number(above), triangleHint(p))
			}
		}
	}
	return nil
}

func triangleHint(p mat.Dense) string {
	var below, above bool
	for i := range p.Rows {
		below = below || asm.MaxAbs(p.Row(i)[:i]) != 0
		above = above || asm.MaxAbs(p.Row(i)[i+1:]) != 0
	}
	switch {
	case !above:
		return "; only the lower triangle is filled: call mat.MirrorLower"
	case !below:
		return "; only the upper triangle is filled: call mat.MirrorUpper"
	}
	return ""
}

func (start *Start) validate(n, m int) error {
	if err := validateVector("Start.X", start.X, n); err != nil {
		return err
	}
	if err := validateVector("Start.Y", start.Y, m); err != nil {
		return err
	}
	if err := validateVector("Start.Z", start.Z, n); err != nil {
		return err
	}
	return validateVector("Start.Slack", start.Slack, m)
}
