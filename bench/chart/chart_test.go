package main

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type image struct {
	Texts []struct {
		Y    float64 `xml:"y,attr"`
		Text string  `xml:",chardata"`
	} `xml:"text"`
	Paths []struct {
		D      string `xml:"d,attr"`
		Stroke string `xml:"stroke,attr"`
	} `xml:"path"`
}

func render(t *testing.T, csv string) image {
	t.Helper()
	times, err := readTable(strings.NewReader(csv))
	if err != nil {
		t.Fatal(err)
	}
	var im image
	if err := xml.Unmarshal([]byte(draw(times)), &im); err != nil {
		t.Fatal(err)
	}
	return im
}

func TestCurvesShowRatiosOnLogarithmicAxesAndBreakAtGaps(t *testing.T) {
	// The plot spans x from 110 to 630, and ratios from 1/2 at y = 360 to 8 at y = 80.
	im := render(t, "# a comment\nn,ours,whole,broken\n1,10,5,20\n10,100,200,\n100,1000,8000,4000\n")
	got := map[string]string{}
	for _, path := range im.Paths {
		got[path.Stroke] = path.D
	}
	for i, want := range []string{
		"M110.0 290.0L370.0 290.0L630.0 290.0",
		"M110.0 360.0L370.0 220.0L630.0 80.0",
		"M110.0 220.0M630.0 150.0",
	} {
		if got[colors[i]] != want {
			t.Errorf("curve %d is %q, want %q", i, got[colors[i]], want)
		}
	}
}

func TestLabelsAreEscapedAndKeptApart(t *testing.T) {
	at := map[string]float64{}
	for _, text := range render(t, "# Chains.\nsteps,ours,<a & b>\n1,2.54,3\n2,31400,31401\n").Texts {
		at[text.Text] = text.Y
	}
	for _, want := range []string{"<a & b>", "2.5 µs", "31 ms", "2×", "steps", "Chains. Above 1× is slower than ours."} {
		if at[want] == 0 {
			t.Errorf("no label %q among %v", want, at)
		}
	}
	if apart := at["ours"] - at["<a & b>"]; apart < 13 {
		t.Errorf("the slower solver's name is %g above the faster one's, less than the font's size", apart)
	}
}

func TestBadTablesAreRefusedWithTheCause(t *testing.T) {
	for csv, want := range map[string]string{
		"":                          "want a header",
		"n,a\n1,1\n2,1\n":           "two or more solvers",
		"n,a,b\n1,1\n2,1,1\n":       "wrong number of fields",
		"n,a,b\n2,1,1\n2,1,1\n":     "size 2: the sizes must rise",
		"n,a,b\n1,,1\n2,1,1\n":      `size 1: a: "" is not a number`,
		"n,a,b\n1,1,1\n2,1,NaN\n":   `size 2: b: "NaN" is not a number`,
		"n,a,b\n1,1,-1\n2,1,1\n":    `size 1: b: "-1" is not a number`,
		"n,a,b\nsmall,1,1\n2,1,1\n": `"small" is not a number`,

		strings.Repeat("1,1,1,1,1,1,1,1\n", 3): "7 solvers",
	} {
		if _, err := readTable(strings.NewReader(csv)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got the error %v, want %q", csv, err, want)
		}
	}
}

func TestCheckedInChartsAreCurrent(t *testing.T) {
	read := func(path string) string {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	for _, name := range []string{"dense", "horizon"} {
		output := filepath.Join(t.TempDir(), name+".svg")
		if err := run(name+".csv", output); err != nil {
			t.Fatal(err)
		}
		if read(output) != read(name+".svg") {
			t.Errorf("%s.svg is stale: run go generate ./bench/chart", name)
		}
	}
}
