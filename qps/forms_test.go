package qps_test

import (
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

func TestEveryFormGivesTheCleanModel(t *testing.T) {
	const bom = "\ufeff"
	forms := map[string]string{
		"free":                      clean,
		"fixed":                     fixed,
		"fixed, padded":             edit(fixed, "\n", "      \n"),
		"fixed, a long number":      edit(fixed, "need                1.\n", "need      1.00000000000000000\n"),
		"fixed, blank names":        edit(fixed, "    x         need", "              need", "rhs       need", "          need", "x         y ", "          y "),
		"sequence numbers":          numbered(edit(fixed, "ROWS\n", "OBJSENSE\n    MIN\n\nROWS\n")),
		"fixed, no-break spaces":    edit(fixed, "    y         mix", "              mix", " ", "\u00a0"),
		"numbered, no-break spaces": edit(numbered(fixed), " ", "\u00a0"),
		"some sequence numbers":     edit(fixed, " L  cap\n", numbered(" L  cap")),
		"a value in column 73":      edit(clean, " x need 1", fmt.Sprintf("%-72s1", " x need")),
		"a word after keywords":     edit(fixed, "RHS\n", "RHS           rhs\n", "ENDATA", "ENDATA        sample", "QUADOBJ", "QUADOBJ cost", "RANGES", "RANGES 1"),
		"comments after keywords":   edit(clean, "ROWS", "OBJSENSE MIN $ least\nROWS $ 3 rows", "RHS", "RHS * part 2", "QUADOBJ", "QSECTION cost $ risk"),
		"QUADOBJ, lower triangle":   edit(clean, " x y 1", " y x 1"),
		"QUADOBJ, two pairs":        edit(clean, " x x 4\n x y 1", " x x 4 y 1"),
		"QMATRIX":                   edit(clean, "QUADOBJ", "QMATRIX", " x y 1", " x y 1\n y x 1"),
		"QSECTION":                  edit(clean, "QUADOBJ", "QSECTION cost"),
		"QSECTION, no row":          edit(clean, "QUADOBJ", "QSECTION"),
		"OBJSENSE as a section":     edit(clean, "ROWS", "OBJSENSE\n    MIN\nROWS"),
		"OBJSENSE on one line":      edit(clean, "ROWS", "OBJSENSE MINIMIZE\nROWS"),
		"OBJNAME":                   edit(clean, "ROWS", "OBJNAME\n cost\nROWS"),
		"objective last":            edit(clean, " N cost\n", "", "COLUMNS", " N cost\nCOLUMNS"),
		"no set names":              edit(clean, " rhs ", " ", " rng ", " ", " bnd ", " "),
		"no set names, fixed":       edit(fixed, "rhs", "   ", "rng", "   ", "bnd", "   "),
		"some set names":            edit(clean, " rhs cost", " cost", "LO bnd", "LO"),
		"sets named as keywords":    edit(clean, " rhs ", " RHS ", " rng ", " RANGES ", " bnd ", " BOUNDS "),
		"1e30":                      edit(clean, " FR bnd z", " LO bnd z -1e30\n UP bnd z 1E+30"),
		"1e20":                      edit(clean, " FR bnd z", " LO bnd z -1e20\n UP bnd z 1e999"),
		"Inf":                       edit(clean, " FR bnd z", " LO bnd z -Inf\n UP bnd z +infinity"),
		"a value after FR":          edit(clean, " FR bnd z", " FR bnd z 0.0"),
		"the same with no set":      edit(clean, " FR bnd z", " FR z 0.0"),
		"Fortran exponents":         edit(clean, "1000", "1.0D3", "0.25", "2.5d-01"),
		"spellings of numbers":      edit(clean, "1000", "+1.e+003", "0.25", ".250", "cap 2", "cap 002."),
		"lower case":                strings.ToLower(clean),
		"mixed case":                edit(clean, "ROWS", "Rows", " UP ", " Up ", "ENDATA", "EnData"),
		"tabs":                      edit(clean, " ", "\t"),
		"no-break spaces":           edit(clean, " ", "\u00a0"),
		"no indentation":            edit(clean, "\n ", "\n", "\nrhs ", "\nRHS "),
		"all indented":              "  " + edit(clean, "\n", "\n  "),
		"CRLF":                      edit(clean, "\n", "\r\n"),
		"CR":                        edit(clean, "\n", "\r"),
		"comments":                  "* a, b; c\n" + edit(clean, "\n", "\n*ENDATA \x07\xff\n"),
		"typed comments":            edit(clean, "\n", "\n  * x need 9\n   *note\n# x cap 9\n#note\n"),
		"$ comments":                edit(clean, " x need 1", " x need 1 $ cap 9", " E mix", " E mix $note", " FR bnd z", " FR bnd z $ free"),
		"blank lines":               "\n" + edit(clean, "\n", "\n\n \t\n"),
		"no final newline":          strings.TrimSuffix(clean, "\n"),
		"a final Ctrl-Z":            clean + "\x1a",
		"sections reordered":        edit(clean, "RANGES\n rng cap 4\n", "", "ENDATA", "RANGES\n rng cap 4\nENDATA"),
		"RHS in two sections":       edit(clean, " rhs need", "RHS\n rhs need"),
		"byte-order mark":           bom + clean,
		"UTF-16LE":                  inUTF16(binary.LittleEndian, bom+edit(clean, "\n", "\r\n")),
		"UTF-16BE":                  inUTF16(binary.BigEndian, bom+clean),
		"UTF-16LE, no mark":         inUTF16(binary.LittleEndian, clean),
		"UTF-16BE, no mark":         inUTF16(binary.BigEndian, clean),
		"gzip":                      gzipped(clean),
		"gzip in two members":       gzipped(clean[:50]) + gzipped(clean[50:]),
		"gzip of UTF-16":            gzipped(inUTF16(binary.LittleEndian, bom+clean)),
	}
	sources := []func(io.Reader) io.Reader{func(r io.Reader) io.Reader { return r }, iotest.OneByteReader, iotest.DataErrReader}
	for name, file := range forms {
		t.Run(name, func(t *testing.T) {
			for _, source := range sources {
				got, err := qps.Read(source(strings.NewReader(file)))
				if err != nil {
					t.Fatal(err)
				}
				checkModel(t, got, cleanModel())
			}
		})
	}
}

func TestNamesSurviveInEveryEncodingAndLayout(t *testing.T) {
	for name, c := range map[string]struct{ file, row string }{
		"UTF-8":                               {edit(clean, "need", "größe"), "größe"},
		"Latin-1":                             {edit(clean, "need", "gr\xf6\xdfe"), "größe"},
		"Windows-1252":                        {edit(clean, "need", "\x80\x85"), "€…"},
		"UTF-16":                              {inUTF16(binary.LittleEndian, "\ufeff"+edit(clean, "need", "需要𝛌")), "需要𝛌"},
		"differing in case":                   {edit(clean, "need", "CAP"), "CAP"},
		"a number":                            {edit(clean, "need", "1"), "1"},
		"a keyword":                           {edit(clean, "need", "ENDATA"), "ENDATA"},
		"long":                                {edit(clean, "need", strings.Repeat("n[1,2]", 50)), strings.Repeat("n[1,2]", 50)},
		"a leading *":                         {edit(clean, "need", "*need", " rhs *need 1 mix", " *need 1 mix"), "*need"},
		"spaces, sequence numbers":            {numbered(edit(fixed, "need", "é éé")), "é éé"},
		"spaces, shifted fields":              {edit(fixed, "need", "n ed", "    x         n ed                1.", "              x         n ed           1."), "n ed"},
		"spaces, a typed line in the columns": {edit(fixed, "need", "n ed", "    y         mix                 1.", "              y  mix    1"), "n ed"},
		"a leading $":                         {edit(clean, "need", "$need"), "$need"},
		"a leading $, fixed":                  {edit(fixed, "need", "$n d"), "$n d"},
		"spaces":                              {edit(fixed, "need ", "ne  1", "need\n", "ne  1\n", "rhs", "r 1", "bnd", "b 1"), "ne  1"},
		"spaces and $ comments":               {edit(fixed, "need", "n ed", "y         mix                 1.", "y         mix                 1.   $ a comment that runs over several fields"), "n ed"},
		"spaces, Latin-1":                     {edit(fixed, "need", "\xe9 \xe9\xe9"), "é éé"},
		"spaces, by characters":               {edit(fixed, "need", "é éé"), "é éé"},
		"spaces, by bytes":                    {edit(fixed, "need   ", "é éé", "need", "é éé"), "é éé"},
		"spaces and a typed line":             {edit(fixed, "need", "n ed", "    y         mix                 1.", "    y mix 1"), "n ed"},
	} {
		t.Run(name, func(t *testing.T) {
			want := cleanModel()
			want.RowNames[1] = c.row
			checkModel(t, mustRead(t, c.file), want)
		})
	}
}

func TestTheProblemsNameHasPlainSpaces(t *testing.T) {
	if got := mustRead(t, edit(clean, "sample", "a\u00a0small \tsample ")).Name; got != "a small sample" {
		t.Errorf("got %q", got)
	}
}

func TestMaximizationIsNegated(t *testing.T) {
	want := cleanModel()
	want.Maximize, want.Problem.Offset, want.Problem.Q = true, 7, []float64{-1.5, 2, 0}
	want.Problem.P = mat.New(3, 3, []float64{-4, -1, 0, -1, -2, 0, 0, 0, 0})
	for _, sense := range []string{"OBJSENSE\n    MAX\n", "OBJSENSE MAX\n", "OBJSENSE\nMAXIMIZE\n", "objsense maximise\n", "OBJSEN\n MAX\n"} {
		for _, before := range []string{"NAME", "ROWS", "ENDATA"} {
			checkModel(t, mustRead(t, edit(clean, before, sense+before)), want)
		}
	}
}

func TestRangesOnEveryRowTypeAndSign(t *testing.T) {
	for _, c := range []struct {
		kind, rhs, width string
		lower, upper     float64
	}{
		{"G", "10", "4", 10, 14}, {"G", "10", "-4", 10, 14}, {"G", "10", "0", 10, 10},
		{"L", "10", "4", 6, 10}, {"L", "10", "-4", 6, 10}, {"L", "10", "0", 10, 10},
		{"E", "10", "4", 10, 14}, {"E", "10", "-4", 6, 10}, {"E", "10", "0", 10, 10},
		{"E", "10", "1e30", 10, inf}, {"E", "10", "-Inf", -inf, 10}, {"L", "10", "1e30", -inf, 10},
		{"L", "1e30", "1e30", -inf, inf}, {"G", "-Inf", "Inf", -inf, inf},
	} {
		p := mustRead(t, edit(clean, "L cap", c.kind+" cap", "cap 10\n", "cap "+c.rhs+"\n", "cap 4", "cap "+c.width)).Problem
		if p.Lower[0] != c.lower || p.Upper[0] != c.upper {
			t.Errorf("%+v: got [%v, %v]", c, p.Lower[0], p.Upper[0])
		}
	}
}

func TestEveryContinuousBoundType(t *testing.T) {
	for bounds, want := range map[string][2]float64{
		"":                  {0, inf},
		"LO x -3":           {-3, inf},
		"UP x 3":            {0, 3},
		"UP x 0":            {0, 0},
		"FX x -3":           {-3, -3},
		"FR x":              {-inf, inf},
		"MI x":              {-inf, inf},
		"PL x":              {0, inf},
		"MI x\n UP x -3":    {-inf, -3},
		"UP x -3\n LO x -4": {-4, -3},
		"LO x 2\n PL x":     {2, inf},
	} {
		m := mustRead(t, edit(clean, "UP bnd x 5", bounds))
		if got := [2]float64{m.Problem.XLower[0], m.Problem.XUpper[0]}; got != want || m.Warnings != nil {
			t.Errorf("%q: got %v and the warnings %q, want %v", bounds, got, m.Warnings, want)
		}
	}
}

func TestAbsentPartsAreZeroValues(t *testing.T) {
	for file, want := range map[string]string{
		"ROWS\n N c\nCOLUMNS\n x c 2\nQUADOBJ\nENDATA": "{{0 0 [] 0} [2] 0 {0 0 [] 0} [] [] [0] [+Inf] [] []}",
		"ROWS\n G r\nCOLUMNS\n x r 2\nENDATA":          "{{0 0 [] 0} [0] 0 {1 1 [2] 1} [0] [+Inf] [0] [+Inf] [] []}",
	} {
		if got := fmt.Sprint(mustRead(t, file).Problem); got != want {
			t.Errorf("%q: got %s, want %s", file, got, want)
		}
	}
}

func TestReadFileGoesByContentAndNamesThePath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plain.mps")
	if _, err := qps.ReadFile(path); !os.IsNotExist(err) {
		t.Errorf("a missing file gave %v", err)
	}
	write := func(file string) {
		if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write(gzipped(clean))
	got, err := qps.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	checkModel(t, got, cleanModel())
	write(edit(clean, "1000", "many"))
	_, err = qps.ReadFile(path)
	checkError(t, err, path+`: line 12: "many" is not a number`)
}
