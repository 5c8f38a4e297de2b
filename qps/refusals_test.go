package qps_test

import (
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/goqp/goqp/qps"
)

func TestRefusalsGiveTheLineAndTheCause(t *testing.T) {
	before := func(keyword, text string) string { return edit(clean, keyword, text+"\n"+keyword) }
	zipped := gzipped(clean)
	for _, c := range []struct{ file, want string }{
		{before(" y cost", " M1 'MARKER' 'INTORG'"), "line 10: MARKER: integer variables are not supported"},
		{before(" y cost", " m marker intorg"), "line 10: MARKER: integer variables are not supported"},
		{edit(fixed, "RHS", "    MARKER                 'MARKER'                 'INTORG'\nRHS"), "line 13: MARKER: integer variables"},
		{before("QUADOBJ", " BV bnd x"), "line 22: bound type BV: integer variables are not supported"},
		{before("QUADOBJ", " LI bnd x 1"), "line 22: bound type LI: integer"},
		{before("QUADOBJ", " ui other x 1"), "line 22: bound type UI: integer"},
		{before("QUADOBJ", " SI bnd x 1"), "line 22: bound type SI: integer"},
		{before("QUADOBJ", " SC bnd x 1"), "line 22: bound type SC: semi-continuous variables are not supported"},
		{before(" y cost", " S1 set 'MARKER' 'SOSORG'"), "line 10: MARKER: special ordered sets (SOS) are not supported"},
		{before("ENDATA", "SOS\n S1 set\n x 1"), "line 26: SOS: special ordered sets (SOS) are not supported"},
		{before("ENDATA", "QCMATRIX cap\n x x 1"), "line 26: QCMATRIX: quadratic constraints are not supported"},
		{before("ENDATA", "  QCMATRIX cap\n x x 1"), "line 26: QCMATRIX: quadratic constraints are not supported"},
		{before("ENDATA", "QSECTION cap\n x x 1"), `line 26: QSECTION for row "cap", which is not the objective: quadratic constraints`},
		{before("ENDATA", "CSECTION cone 0 QUAD\n x"), "line 26: CSECTION: conic constraints are not supported"},
		{before("ENDATA", "INDICATORS\n IF cap x 1"), "line 26: INDICATORS: indicator constraints are not supported"},
		{before("COLUMNS", "LAZYCONS\n L lazy"), "line 7: LAZYCONS: lazy constraints are not supported"},
		{edit(clean, " N cost", " N cost 2 1 0 0"), "line 3: an N row with a priority and a weight: multiple objectives"},

		{edit(clean, " x need", " x Need"), `line 9: unknown row "Need": ROWS has no such name (letter case counts)`},
		{edit(clean, "rhs need", "rhs w"), `line 15: unknown row "w"`},
		{edit(clean, "rng cap", "rng w"), `line 17: unknown row "w"`},
		{edit(clean, "bnd x", "bnd w"), `line 19: unknown column "w": COLUMNS has no such name`},
		{edit(clean, "bnd z", "bnd w"), `line 21: unknown column "w"`},
		{edit(clean, " x y 1", " x w 1"), `line 24: unknown column "w"`},
		{edit(clean, " x y 1", " w y 1"), `line 24: unknown column "w"`},
		{edit(clean, "QUADOBJ", "QSECTION w"), `line 22: unknown row "w"`},
		{edit(fixed, "G  need", "G  n ed"), `line 9: unknown row "need"`},
		{before("ROWS", "OBJNAME cap"), `line 8: OBJNAME names "cap", which is not an N row`},
		{edit(clean, " G need", " X need"), `line 5: unknown row type "X"`},
		{edit(clean, " UP ", " UB "), `line 19: unknown bound type "UB"`},
		{edit(clean, "BOUNDS", "BOUND"), `line 18: "BOUND" is neither a known section nor a whole record`},
		{edit(clean, " G need", " G cap"), `line 5: row "cap" is already declared on line 4`},

		{edit(clean, "1000", "NaN"), `line 12: "NaN" is not a number: NaN has no meaning`},
		{edit(clean, "x 5", "x -nan"), `line 19: "-nan" is not a number: NaN has no meaning`},
		{edit(clean, "1.5", "1,5"), `line 8: "1,5" is not a number: write a decimal point, not a decimal comma`},
		{edit(fixed, "1.5", "1,5"), `line 8: "1,5" is not a number: write a decimal point`},
		{edit(clean, "-2", "−2"), `line 10: "−2" is not a number: write the minus sign as the ASCII hyphen`},
		{edit(clean, "1000", "0x1p3"), `line 12: "0x1p3" is not a number`},
		{edit(clean, "1000", "1_000"), `line 12: "1_000" is not a number`},
		{edit(clean, "1000", "1e"), `line 12: "1e" is not a number`},
		{edit(clean, "1000", "Inf"), `line 12: the coefficient "Inf" is infinite`},
		{edit(clean, "y y 2", "y y 1e999"), `line 25: the coefficient "1e999" is infinite`},
		{edit(clean, "y y 2", "y y 1e308 y 1e308"), `line 25: the quadratic entry ("y", "y") is repeated, and its sum is infinite`},
		{edit(clean, "cost 7", "cost Inf"), "line 14: the objective's constant is infinite"},
		{edit(clean, "mix 0.25", "mix 1e30"), `line 15: row "mix" can never hold: its right-hand side 1e+30 counts as infinite`},
		{edit(clean, "y -1", "y 1e30"), `line 20: the LO bound of column "y" can never hold`},

		{edit(clean, " x need 1", " x need"), `line 9: want a column, then one or two pairs of a row and a value, found "x need"`},
		{edit(clean, " x need 1", " x,need,1"), "(only spaces and tabs separate fields)"},
		{edit(clean, " x need 1", " x need 1 * 3"), `line 9: unknown row "*"`},
		{edit(clean, " x need 1", "#x need 1"), `line 9: "#x" could start a comment or be a name`},
		{edit(clean, "QUADOBJ", "QMATRIX cap"), `line 22: QMATRIX for row "cap", which is not the objective`},
		{edit(clean, "\n ", "\n", "rhs need 1 mix 0.25", "RHS need 1,5"), `line 15: "1,5" is not a number`},
		{edit(clean, "\n ", "\n", "rhs need 1 mix 0.25", "RHS Need 1"), `line 15: unknown row "Need"`},
		{edit(clean, "\n ", "\n", "rhs need 1 mix 0.25", "RHS need1"), `line 15: unknown row "RHS"`},
		{edit(fixed, "    x         cost", "              cost"), "line 8: want a column, then one or two pairs"},
		{edit(fixed, "    x         need", "    x 1       Need"), `line 9: unknown row "Need"`},
		{edit(fixed, " L  cap", " L cap", "    y         mix", "              mix"),
			`line 11: want a column, then one or two pairs of a row and a value, found "mix 1." (the file is read as free, since line 4 does not keep`},
		{edit(clean, "bnd x 5", "bnd x"), "line 19: want a bound's type, a set's name, a column and, after LO, UP or FX, a value"},
		{edit(clean, " G need", " G my need"), "line 5: want a row's type and its name (with spaces only in fixed columns)"},
		{edit(clean, " y mix 1", "    y mix     need      1"), `line 11: want a column, then one or two pairs`},
		{edit(clean, "QUADOBJ", "QMATRIX"), `line 22: QMATRIX is not symmetric: the quadratic entry ("y", "x") differs from its mirror image`},
		{edit(clean, " y y 2", " y x 3"), `line 25: the quadratic entry ("y", "x") is 3 but its mirror image is 1`},
		{before("ENDATA", "QMATRIX\n z z 1"), "line 26: QMATRIX: the objective already has a quadratic section, QUADOBJ on line 22"},

		{before("ROWS", "OBJSENSE UP"), `line 2: OBJSENSE is "UP": want MIN or MAX`},
		{before("ROWS", "OBJSENSE"), "line 3: OBJSENSE has no value before ROWS"},
		{before("ROWS", "OBJSENSE MAX\n MIN"), `line 3: "MIN" follows a section that is complete`},
		{before("RHS", "ROWS"), "line 13: a second ROWS section"},
		{before("RHS", "OBJNAME cost"), "line 13: OBJNAME must come before COLUMNS"},
		{before("COLUMNS", "RHS"), "line 7: RHS comes before any COLUMNS section"},
		{"NAME\nCOLUMNS\n", "line 2: COLUMNS comes before any ROWS section"},
		{"ROWS\n N c\nCOLUMNS\nENDATA\n", "line 4: the problem has no variables"},
		{edit(clean, "QUADOBJ", "ENDATA\nNAME sample\nQUADOBJ"), "line 23: NAME follows ENDATA"},

		{"", "the file is empty"},
		{"* nothing\n", "line 1: the file is empty, or has only comments"},
		{edit(clean, "ENDATA\n", ""), "line 25: the file is cut short: it ends without ENDATA"},
		{edit(clean, "2\nENDATA\n", ""), "line 25: the file is cut short, in the middle of a line"},
		{zipped[:len(zipped)/2], "the file is cut short"},
		{zipped[:len(zipped)-1], "line 27: the file is cut short"},
		{zipped[:len(zipped)-8] + "\x00\x00\x00\x00" + zipped[len(zipped)-4:], "the file is damaged: gzip: invalid checksum"},
		{inUTF16(binary.LittleEndian, clean)[:41], "line 3: the file is cut short"},
		{"N\x00\x00\xd8A\x00", "line 1: the file is damaged: its UTF-16 has half of a surrogate pair"},

		{"\\ written by a solver\nMinimize\n obj: x\nEnd\n", "line 1: this looks like the LP format"},
		{"\nMaximize\n obj: x\nEnd\n", "line 2: this looks like the LP format"},
		{"/* a model */\nmin: 2 x;\n", "line 1: this looks like the LP format"},
		{`{"P": [[1]]}`, "line 1: not an MPS or QPS file: want NAME or ROWS"},
		{"\x7fELF\x02\x01\x01\x00", "line 1: not plain text"},
		{edit(clean, "need", "ne\x1bed"), `line 5: not plain text: the line has the control character '\x1b'`},
		{"PK\x03\x04....", "the file is a zip archive"},
		{"BZh91AY&SY", "the file is compressed with bzip2"},
		{gzipped(zipped), "the file is compressed twice"},
		{"\xff\xfe\x00\x00N\x00\x00\x00", "the file is UTF-32 text"},
	} {
		t.Run(c.want, func(t *testing.T) {
			model, err := qps.Read(strings.NewReader(c.file))
			checkError(t, err, c.want)
			if model != nil {
				t.Error("got a model with the error")
			}
		})
	}
}

func TestNoPrefixOfAFileIsAccepted(t *testing.T) {
	for _, file := range []string{strings.TrimSpace(clean), strings.TrimSpace(fixed), gzipped(clean)} {
		for end := range len(file) {
			if _, err := qps.Read(strings.NewReader(file[:end])); err == nil {
				t.Errorf("accepted %q", file[:end])
			}
		}
	}
}

func TestTheSourcesErrorIsReturned(t *testing.T) {
	broken := errors.New("the cable came out")
	for _, end := range []int{0, 3, 40, len(clean)} {
		_, err := qps.Read(io.MultiReader(strings.NewReader(clean[:end]), iotest.ErrReader(broken)))
		if !errors.Is(err, broken) {
			t.Errorf("after %d bytes: got %v", end, err)
		}
	}
	_, err := qps.Read(nil)
	checkError(t, err, "the reader is nil")
}

func TestLinesAreCountedAlikeForEveryLineEnd(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		_, err := qps.Read(iotest.OneByteReader(strings.NewReader(edit(clean, "1000", "?", "\n", end))))
		checkError(t, err, "line 12: ")
	}
}
