package mpc

import "strconv"

// An inputError tells what is wrong with the caller's input. Package fmt is too heavy to link in.
type inputError struct {
	message string
	kind    error // nil, or one of the errors that ipm exports
}

func invalid(message string) error { return &inputError{message: message} }

func (e *inputError) Error() string { return "mpc: " + e.message }

func (e *inputError) Unwrap() error { return e.kind }

// atStage adds the stage to an error about one of its fields.
func atStage(k int, err error) error {
	if e, ok := err.(*inputError); ok {
		return &inputError{"stage " + strconv.Itoa(k) + ": " + e.message, e.kind}
	}
	return err
}

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

func element(name string, i int) string { return name + "[" + strconv.Itoa(i) + "]" }

func entry(name string, i, j int) string {
	return name + "[" + strconv.Itoa(i) + "," + strconv.Itoa(j) + "]"
}

func dimensions(rows, cols int) string { return strconv.Itoa(rows) + "×" + strconv.Itoa(cols) }
