package qps

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// number reads a decimal number, with E or Fortran's D before the exponent, or an infinity.
func number(word string) (v float64, ok bool) {
	if word == "" || strings.IndexByte("0123456789+-.iI", word[0]) < 0 {
		return 0, false // spared the cost of strconv's error
	}
	decimal := word
	for i := range len(word) {
		switch word[i] {
		case 'x', 'X', '_': // strconv would take hexadecimal, and underscores in it
			return 0, false
		case 'd', 'D':
			if decimal != word {
				return 0, false
			}
			decimal = word[:i] + "e" + word[i+1:]
		}
	}
	v, err := strconv.ParseFloat(decimal, 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}

func isNumber(word string) bool {
	_, ok := number(word)
	return ok
}

func parseNumber(word string) (float64, error) {
	v, ok := number(word)
	if !ok {
		return 0, notNumber(word)
	}
	return v, nil
}

// notNumber says what is wrong with word.
func notNumber(word string) error {
	hint := ""
	switch {
	case strings.HasPrefix(strings.ToLower(strings.TrimLeft(word, "+-")), "nan"):
		hint = ": NaN has no meaning in a problem"
	case strings.Contains(word, ","):
		hint = ": write a decimal point, not a decimal comma, and no comma between thousands or fields"
	case strings.ContainsAny(word, "−–"):
		hint = ": write the minus sign as the ASCII hyphen, -"
	}
	return fmt.Errorf("%s is not a number%s", quote(word), hint)
}

// quote returns s in quotes for a message, cut to a length that fits on a line.
func quote(s string) string {
	const most = 60
	if runes := []rune(s); len(runes) > most {
		s = string(runes[:most]) + "…"
	}
	return strconv.Quote(s)
}
