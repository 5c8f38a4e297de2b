package qps

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/goqp/goqp/internal/bytesize"
)

// Limits bound what a file may ask of the reader. In dense storage a small file can
// describe a problem of terabytes. A zero field takes its default.
type Limits struct {
	// Memory bounds the bytes of the problem in dense storage: 8n(n+m) for n variables and
	// m rows (N rows included), plus 1024 and its length for each name. The n×n part counts
	// for a linear program too, because solving needs it. The default is 1 GiB, and a value
	// above 64 GiB (1 GiB on 32-bit targets) is lowered to that.
	//
	// In sparse storage the matrices count 12 bytes for each coefficient in COLUMNS and each
	// stored entry of P instead, and a value above 16 GiB is lowered to that.
	Memory int64

	// Text bounds the bytes of the file after unzipping. The default is 256 MiB.
	Text int64

	// Line bounds the bytes of one line. The default is 64 KiB.
	Line int64
}

// ErrTooLarge is wrapped by the error for a file that exceeds one of the [Limits].
var ErrTooLarge = errors.New("too large")

// A LimitError is the error for a file that exceeds one of the [Limits]. It wraps [ErrTooLarge].
type LimitError struct {
	Field string // of Limits: "Memory", "Text" or "Line"
	cause string
}

func (e *LimitError) Error() string { return ErrTooLarge.Error() + ": " + e.cause }

// Unwrap returns [ErrTooLarge].
func (e *LimitError) Unwrap() error { return ErrTooLarge }

const (
	defaultMemory = 1 << 30                     // some 8,000 variables and as many rows, about the most that a dense solver suits
	defaultText   = 1 << 28                     // some eight million coefficients, and a few seconds of reading
	defaultLine   = 1 << 16                     // far above three names of 255 characters, the most that other tools write
	bytesPerName  = 1024                        // covers its record and map entry here, with garbage, and its vectors in the solver
	mostLine      = 1 << 30                     // fits an int on every target
	mostMemory    = min(1<<36, math.MaxInt/2+1) // keeps an index within int32 and a matrix within a slice

	bytesPerEntry    = 12      // a value and its column, in sparse storage
	mostSparseMemory = 1 << 34 // keeps the number of entries within int32
)

// A storage is how the matrices will be held, which decides what they need.
type storage int

const (
	denseStorage storage = iota
	sparseStorage
)

// withDefaults returns the limits that are in force.
func (l Limits) withDefaults(s storage) (Limits, error) {
	if l.Memory < 0 || l.Text < 0 || l.Line < 0 {
		return l, fmt.Errorf("a limit is negative: %+v", l)
	}
	if s == sparseStorage {
		l.Memory = min(l.Memory, mostSparseMemory)
	}
	return Limits{
		Memory: min(cmp.Or(l.Memory, defaultMemory), mostMemory),
		Text:   cmp.Or(l.Text, defaultText),
		Line:   min(cmp.Or(l.Line, defaultLine), mostLine),
	}, nil
}

// size is what Limits.Memory is measured from. Its fields are floats so that no product overflows.
type size struct {
	rows, columns, nameBytes float64
	freeRows                 float64 // the N rows among rows
	entries                  float64 // of COLUMNS, and of both triangles of P
	storage                  storage
}

func (s *size) addRow(kind, name string) {
	if strings.EqualFold(kind, "N") {
		s.freeRows++
	}
	s.rows++
	s.nameBytes += bytesPerName + float64(len(name))
}

func (s *size) addColumn(name string) {
	s.columns++
	s.nameBytes += bytesPerName + float64(len(name))
}

func (s *size) bytes() float64 {
	if s.storage == sparseStorage {
		return bytesPerEntry*s.entries + s.nameBytes
	}
	return 8*s.columns*(s.columns+s.rows) + s.nameBytes
}

// checkSize refuses a problem that has outgrown the memory limit. To say what the whole
// would need in dense storage, it counts the remaining rows and columns without keeping them.
func (r *reader) checkSize(column string) error {
	if r.size.bytes() <= float64(r.limits.Memory) {
		return nil
	}
	if r.size.storage == sparseStorage {
		return &LimitError{"Memory", fmt.Sprintf("%s, %s and %s so far need %s in sparse storage, and the memory limit is %s",
			count(r.size.columns, "variable"), count(r.size.rows-r.size.freeRows, "row"), count(r.size.entries, "coefficient"),
			bytesize.Format(r.size.bytes()), bytesize.Format(float64(r.limits.Memory)))}
	}
	extent := "at least"
	if r.countRest(column) {
		extent = "about"
	}
	return &LimitError{"Memory", fmt.Sprintf("%s and %s need %s %s in dense storage, and the memory limit is %s",
		count(r.size.columns, "variable"), count(r.size.rows-r.size.freeRows, "row"), extent,
		bytesize.Format(r.size.bytes()), bytesize.Format(float64(r.limits.Memory)))}
}

// countRest adds the rows and the columns after column to r.size, and reports whether it came to their end.
func (r *reader) countRest(column string) bool {
	for r.text.scan() {
		line := r.text.line
		if r.layout == fixedLayout {
			line = withoutSequenceNumber(line)
		}
		r.words = split(r.words, line)
		if len(r.words) == 0 || r.words[0][0] == '*' {
			continue
		}
		next, isHeader := r.header(line)
		if isHeader && next.section != columnsSection {
			return true
		}
		name := r.words[0]
		var f fields
		if r.layout != freeLayout && r.byColumns(&f, line) {
			name = f.name
		}
		switch {
		case isHeader:
			r.section = columnsSection
		case r.section == rowsSection:
			r.size.addRow(r.words[0], r.words[len(r.words)-1])
		case name != column:
			column, r.lastName = name, name
			r.size.addColumn(name)
		}
	}
	return false
}

func count(n float64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%.0f %s", n, noun)
}
