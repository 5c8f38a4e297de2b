package ipm

import "strconv"

// The faults of input that a program may act on. Test for them with errors.Is.
var (
	// ErrTooLarge says that a solver would need more memory than it may take.
	ErrTooLarge error = &inputError{message: "the problem is too large"}
	// ErrPatternChanged says that a [SparseSolver] was made for another shape or pattern of P or A. A new one can solve the problem.
	ErrPatternChanged error = &inputError{message: "the pattern has changed"}
)

// An inputError tells what is wrong with the caller's input. Package fmt is too heavy to link in.
type inputError struct {
	message string
	values  []string // one for each % in the message
	kind    error    // nil, or one of the exported errors
}

func invalid(message string, values ...string) error { return &inputError{message, values, nil} }

func tooLarge(message string, values ...string) error {
	return &inputError{message, values, ErrTooLarge}
}

func patternChanged(message string, values ...string) error {
	return &inputError{message, values, ErrPatternChanged}
}

func (e *inputError) Unwrap() error { return e.kind }

func (e *inputError) Error() string {
	text, values := []byte("ipm: "), e.values
	for _, c := range []byte(e.message) {
		if c == '%' {
			text, values = append(text, values[0]...), values[1:]
		} else {
			text = append(text, c)
		}
	}
	return string(text)
}

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

func element(name string, i int) string { return name + "[" + strconv.Itoa(i) + "]" }

func entry(name string, i, j int) string {
	return name + "[" + strconv.Itoa(i) + "," + strconv.Itoa(j) + "]"
}

func dimensions(rows, cols int) string { return strconv.Itoa(rows) + "×" + strconv.Itoa(cols) }
