package ipm

import "strconv"

// An inputError tells what is wrong with the caller's input. Package fmt is too heavy to link in.
type inputError struct {
	message string
	values  []string // one for each % in the message
}

func invalid(message string, values ...string) error { return &inputError{message, values} }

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
