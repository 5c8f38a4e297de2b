package mpc

import (
	"math"
	"strconv"

	"github.com/goqp/goqp/mat"
)

const (
	// noLimit is the magnitude from which ipm takes a limit to be missing. No state, reference or offset may reach it.
	noLimit = 1e20

	// hugeEntry bounds the entries of matrices, so that their products with such vectors cannot overflow.
	hugeEntry = 1e100

	// asymmetry is the share of √(aᵢᵢaⱼⱼ) by which aᵢⱼ and aⱼᵢ may differ, as in ipm.
	asymmetry = 1e-10
)

// holdsItsShape reports whether every entry of a matrix with rows and columns lies within its Data.
func holdsItsShape(a mat.Dense) bool {
	if a.Rows < 1 || a.Cols < 1 || a.Stride < a.Cols || len(a.Data) < a.Cols {
		return false
	}
	return a.Rows-1 <= (len(a.Data)-a.Cols)/a.Stride
}

func validateShape(name string, a mat.Dense, rows, cols int) error {
	switch {
	case !isGiven(a):
		return invalid(name + " is missing")
	case a.Rows != rows || a.Cols != cols:
		return invalid(name + " is " + dimensions(a.Rows, a.Cols) + ", want " + dimensions(rows, cols))
	case !holdsItsShape(a):
		return invalid(name + " cannot be " + dimensions(rows, cols) + " with the stride " + strconv.Itoa(a.Stride) +
			" and " + strconv.Itoa(len(a.Data)) + " numbers in Data")
	}
	return nil
}

func validateMatrix(name string, a mat.Dense, rows, cols int) error {
	if err := validateShape(name, a, rows, cols); err != nil {
		return err
	}
	for i := range rows {
		for j, v := range a.Row(i) {
			if !(math.Abs(v) < hugeEntry) {
				return outOfRange(entry(name, i, j), v, hugeEntry)
			}
		}
	}
	return nil
}

// validatePlant checks A and B, which set the sizes.
func validatePlant(a, b mat.Dense) error {
	if err := validateMatrix("A", a, a.Rows, a.Rows); err != nil {
		return err
	}
	return validateMatrix("B", b, a.Rows, b.Cols)
}

func validateOptional(name string, a mat.Dense, rows, cols int) error {
	if !isGiven(a) {
		return nil
	}
	return validateMatrix(name, a, rows, cols)
}

// validateWeight leaves it to the solver to judge more of the curvature than the diagonal.
func validateWeight(name string, a mat.Dense, n int) error {
	if err := validateOptional(name, a, n, n); err != nil {
		return err
	}
	for i := range a.Rows {
		row := a.Row(i)
		if row[i] < 0 {
			return negativeWeight(entry(name, i, i), row[i])
		}
		for j, v := range row[:i] {
			mirror := a.Data[j*a.Stride+i]
			if v != mirror && math.Abs(v-mirror) > asymmetry*math.Sqrt(row[i]*a.At(j, j)) {
				return invalid(name + " is not symmetric: " + entry(name, i, j) + " is " + number(v) + ", but " + entry(name, j, i) + " is " + number(mirror))
			}
		}
	}
	return nil
}

// validateVector lets a vector be left out.
func validateVector(name string, v []float64, n int) error {
	if len(v) != 0 && len(v) != n {
		return wrongLength(name, len(v), n)
	}
	for i, value := range v {
		if !(math.Abs(value) < noLimit) {
			return outOfRange(element(name, i), value, noLimit)
		}
	}
	return nil
}

func (l *Limits) validate(kind Kind, n int) error {
	names := [...]string{".Lower", ".Upper", ".Linear", ".Quadratic"}
	for f, v := range [...][]float64{l.Lower, l.Upper, l.Linear, l.Quadratic} {
		if len(v) != 0 && len(v) != n {
			return wrongLength(kind.String()+names[f], len(v), n)
		}
	}
	for i, lower := range l.Lower {
		if !(lower < noLimit) {
			return invalid(element(kind.String()+".Lower", i) + " is " + number(lower) + ", which nothing can meet")
		}
	}
	for i, upper := range l.Upper {
		switch {
		case !(upper > -noLimit):
			return invalid(element(kind.String()+".Upper", i) + " is " + number(upper) + ", which nothing can meet")
		case len(l.Lower) > 0 && l.Lower[i] > upper:
			return invalid(element(kind.String()+".Lower", i) + " is " + number(l.Lower[i]) + ", above its upper limit of " + number(upper))
		}
	}
	for f, weights := range [...][]float64{l.Linear, l.Quadratic} {
		for i, weight := range weights {
			switch {
			case weight < 0:
				return negativeWeight(element(kind.String()+names[2+f], i), weight)
			case !(weight < hugeEntry):
				return outOfRange(element(kind.String()+names[2+f], i), weight, hugeEntry)
			}
		}
	}
	return nil
}

func wrongLength(name string, got, want int) error {
	return invalid(name + " has the length " + strconv.Itoa(got) + ", want " + strconv.Itoa(want))
}

func outOfRange(name string, v, bound float64) error {
	return invalid(name + " is " + number(v) + ", want a magnitude below " + number(bound))
}

func negativeWeight(name string, v float64) error {
	return invalid(name + " is " + number(v) + ", but a weight cannot be negative")
}
