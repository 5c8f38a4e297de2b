package asm

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTheFastestAvailableSetStartsActive(t *testing.T) {
	names := Available()
	if names[0] != "go" || Active() != names[len(names)-1] {
		t.Errorf("%s is active, of %v", Active(), names)
	}
}

func TestUseTakesExactlyTheAvailableSets(t *testing.T) {
	defer func(set kernelSet) { active = set }(active)
	for _, name := range []string{"go", "avx2", "avx512", "neon", "sse", ""} {
		before, err := Active(), Use(name)
		if slices.Contains(Available(), name) {
			if err != nil || Active() != name {
				t.Errorf("Use(%q) = %v, and %s is active", name, err, Active())
			}
		} else if err == nil || Active() != before || !strings.Contains(err.Error(), "choose from: go") {
			t.Errorf("Use(%q) = %v, and %s is active", name, err, Active())
		}
	}
}

func TestSpinCountsFlopsInProportionToItsRounds(t *testing.T) {
	forEachSet(t, func() {
		want := map[string]int{"go": 12 * 2, "avx2": 12 * 4 * 2, "neon": 12 * 4 * 2, "avx512": 24 * 8 * 2}[Active()]
		if got := Spin(10); got != 10*want || Spin(0) != 0 {
			t.Errorf("%s: %d flops in ten rounds of %d", Active(), got, want)
		}
	})
}

// everyKernel returns a call of each kernel on n×n matrices. The one at position
// short in each call's list of slices lacks its last entry.
func everyKernel(n, short int) map[string]func() {
	var v, m [4][]float64
	for i := range v {
		v[i], m[i] = make([]float64, n), make([]float64, n*n)
		for j := 0; j < n; j++ {
			v[i][j], m[i][j*n+j] = 1, 1
		}
		if i == short {
			v[i], m[i] = v[i][:n-1], m[i][:n*n-1]
		}
	}
	indexes := make([]int32, len(v[0]))
	return map[string]func(){
		"Dot":            func() { Dot(v[0], v[1]) },
		"Axpy":           func() { Axpy(0, v[0], v[1]) },
		"Mul":            func() { Mul(v[0], v[1], v[2]) },
		"CopyAbove":      func() { CopyAbove(v[0], v[1], 0) },
		"LoadLimits":     func() { LoadLimits(v[0], v[1], v[2], v[3], 2) },
		"NonzeroIndexes": func() { NonzeroIndexes(indexes, v[2]) },
		"ScaleCopy":      func() { ScaleCopy(m[0], n, m[1], n, v[2], v[3]) },
		"AbsCount":       func() { AbsCount(v[2], v[3], m[0], n, m[1], n) },
		"IsSymmetric":    func() { IsSymmetric(n, m[0], n) },
		"CopyLower":      func() { CopyLower(n, m[0], n, m[1], n, 0) },
		"MulVec":         func() { MulVec(v[2], m[0], n, v[3]) },
		"MulTransVec":    func() { MulTransVec(v[2], m[0], n, v[3]) },
		"MulSymVec":      func() { MulSymVec(v[1], m[0], n, v[2]) },
		"AddGram":        func() { AddGram(n, m[0], n, m[1], n, v[2]) },
		"FactorCorner":   func() { FactorCorner(n, m[0], n) },
		"EliminatePanel": func() { EliminatePanel(n, m[0], n) },
		"Forward":        func() { Forward(v[2], m[0], n) },
		"Back":           func() { Back(v[2], m[0], n) },
	}
}

func panicOf(call func()) (cause string) {
	defer func() { cause, _ = recover().(string) }()
	call()
	return ""
}

func TestAShortSlicePanicsInTheShapeCheck(t *testing.T) {
	oneSlice := []string{"NonzeroIndexes", "IsSymmetric", "MulVec", "MulTransVec", "FactorCorner", "EliminatePanel", "Forward", "Back"}
	forEachSet(t, func() {
		for short := 0; short < 2; short++ {
			for name, call := range everyKernel(9, short) {
				if short == 1 && slices.Contains(oneSlice, name) {
					continue
				}
				if cause := panicOf(call); cause != badMatrix && cause != badLength {
					t.Errorf("%s on %s with slice %d short: panic %q", name, Active(), short, cause)
				}
			}
		}
	})
}

func TestNoKernelAllocates(t *testing.T) {
	forEachSet(t, func() {
		sizes := []int{onePanel + 1, largestUnpacked + 1}
		if testing.Short() {
			sizes = sizes[:1]
		}
		for _, n := range sizes {
			calls := everyKernel(n, -1)
			if PanelWidth(n) == n {
				calls["EliminatePanel"] = everyKernel(widePanel+1, -1)["EliminatePanel"]
			}
			calls["vectors on the stack"] = func() {
				var x, y [20]float64
				Axpy(MaxAbs(x[:])+truth(Equal(x[:], y[:])), x[:], y[:])
			}
			for name, call := range calls {
				if allocations := testing.AllocsPerRun(5, call); allocations != 0 {
					t.Errorf("%s on %s, n=%d: %v allocations", name, Active(), n, allocations)
				}
			}
		}
	})
}

func TestCheckMatrixAcceptsOnlyWhatFits(t *testing.T) {
	const wraps = math.MaxInt/2 + 1 // four times this is 0
	for _, c := range []struct {
		rows, cols, length, stride int
		fits                       bool
	}{
		{2, 3, 6, 3, true}, {2, 3, 8, 5, true}, {1, 3, 3, math.MaxInt, true}, {0, 3, 0, 0, true}, {3, 0, 0, -1, true},
		{2, 3, 7, 5, false}, {2, 3, 6, 2, false}, {1, 3, 2, 3, false}, {2, 3, 6, -3, false},
		{-1, 0, 6, 3, false}, {0, -1, 6, 3, false}, {5, 1, 6, wraps, false}, {wraps + 1, 1, 6, 4, false}, {2, 3, 6, math.MaxInt, false},
	} {
		cause := panicOf(func() { CheckMatrix(c.rows, c.cols, make([]float64, c.length), c.stride) })
		if (cause == "") != c.fits {
			t.Errorf("%+v: panic %q", c, cause)
		}
	}
}
