package ipm

import (
	"math/bits"
	"strconv"

	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/internal/numeric"
	"github.com/goqp/goqp/mat"
)

// noLimit is the magnitude from which a limit counts as missing, as in MPS files.
const noLimit = 1e20

var errNilProblem = invalid("the problem is nil")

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
	case t.MaxWorkspaceBytes < 0:
		return invalid("Settings.MaxWorkspaceBytes is %, but must be 0 or more", strconv.FormatInt(t.MaxWorkspaceBytes, 10))
	case !(t.MaxSeconds >= 0):
		return invalid("Settings.MaxSeconds is %, but must be 0 or more", number(t.MaxSeconds))
	}
	return nil
}

// validateShapes checks what can be told of P and A without reading their entries.
func (p *Problem) validateShapes(n, m int) error {
	if p.P.Rows != 0 || p.P.Cols != 0 || len(p.P.Data) != 0 {
		if err := validateShape("P", &p.P, n, n); err != nil {
			return err
		}
	}
	if m != 0 || p.A.Rows != 0 || p.A.Cols != 0 || len(p.A.Data) != 0 {
		return validateShape("A", &p.A, m, n)
	}
	return nil
}

func validateShape(name string, a *mat.Dense, rows, cols int) error {
	overflow, lastRow := bits.Mul(uint(rows-1), uint(a.Stride))
	switch {
	case a.Rows != rows || a.Cols != cols:
		return invalid("% is %, but must be %", name, dimensions(a.Rows, a.Cols), dimensions(rows, cols))
	case rows == 0:
		return nil
	case a.Stride < cols:
		return invalid("%.Stride is %, less than its % columns", name, strconv.Itoa(a.Stride), strconv.Itoa(cols))
	case len(a.Data) < cols || overflow != 0 || lastRow > uint(len(a.Data)-cols):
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

// faultOfLimits names what loadLimits has refused.
func faultOfLimits(lowerName, upperName string, lower, upper []float64, length int) error {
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
