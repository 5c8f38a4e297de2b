package mat_test

import (
	"math"
	"math/rand"
	"slices"
	"testing"

	"github.com/goqp/goqp/mat"
)

func TestBuilderSumsAsADenseMatrixDoes(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for range 300 {
		rows, cols := 1+rng.Intn(9), 1+rng.Intn(9)
		b, want, touched := mat.NewBuilder(rows, cols), mat.New(rows, cols, nil), mat.New(rows, cols, nil)
		// Sums of such different sizes depend on their order.
		draw := func(i, j int) float64 {
			v := float64(rng.Intn(5)-2) * math.Pow(10, float64(rng.Intn(40)-20))
			want.Set(i, j, want.At(i, j)+v)
			touched.Set(i, j, 1)
			return v
		}
		for range rng.Intn(12) {
			i, j := rng.Intn(rows), rng.Intn(cols)
			height, width := rng.Intn(rows-i+1), rng.Intn(cols-j+1)
			switch rng.Intn(3) {
			case 0:
				b.Add(i, j, draw(i, j))
			case 1:
				block := mat.New(rows, cols, nil).View(i, j, height, width)
				for k := range height * width {
					block.Set(k/width, k%width, draw(i+k/width, j+k%width))
				}
				b.AddDense(i, j, block)
			case 2:
				values := make([]float64, min(height, width))
				for k := range values {
					values[k] = draw(i+k, j+k)
				}
				b.AddDiagonal(i, j, values)
			}
		}
		a, err := b.Build()
		if err != nil {
			t.Fatal(err)
		}
		for i := range rows {
			var pattern []int32
			for j := range cols {
				if a.At(i, j) != want.At(i, j) {
					t.Fatalf("entry (%d, %d) is %g, want %g", i, j, a.At(i, j), want.At(i, j))
				}
				if touched.At(i, j) != 0 {
					pattern = append(pattern, int32(j))
				}
			}
			columns, _ := a.Row(i)
			if !slices.Equal(columns, pattern) {
				t.Fatalf("row %d has the columns %v, want %v", i, columns, pattern)
			}
		}
	}
}

func TestBuildReportsTheFirstMistake(t *testing.T) {
	for want, add := range map[string]func(*mat.Builder){
		"entry (2, 0)":             func(b *mat.Builder) { b.Add(2, 0, 1) },
		"entry (0, -1)":            func(b *mat.Builder) { b.Add(0, -1, 1) },
		"the 1×2 block at (1, 2)":  func(b *mat.Builder) { b.AddDense(1, 2, mat.New(1, 2, nil)) },
		"the 2×2 block at (-1, 0)": func(b *mat.Builder) { b.AddDiagonal(-1, 0, []float64{1, 2}) },
	} {
		b := mat.NewBuilder(2, 3)
		add(b)
		b.Add(math.MaxInt, math.MinInt, 1)
		_, err := b.Build()
		if err == nil || err.Error() != "mat: "+want+" does not fit in a 2×3 matrix" {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
	for _, size := range [][2]int{{-1, 1}, {1, -1}, {math.MaxInt, 1}, {1, math.MaxInt}} {
		_, err := mat.NewBuilder(size[0], size[1]).Build()
		if err == nil {
			t.Errorf("the size %v was accepted", size)
		}
	}
}

func TestBuilderStaysUsableAndSharesNothing(t *testing.T) {
	b := mat.NewBuilder(1, 1)
	b.Add(0, 0, 1)
	b.Add(0, 0, 2)
	first, _ := b.Build()
	b.Add(0, 0, 4)
	second, _ := b.Build()
	if first.At(0, 0) != 3 || second.At(0, 0) != 7 {
		t.Errorf("got %g and %g, want 3 and 7", first.At(0, 0), second.At(0, 0))
	}
}

func TestSparseRefusesAnIndexOutOfRange(t *testing.T) {
	a, _ := mat.NewBuilder(2, 3).Build()
	for _, at := range [][2]int{{-1, 0}, {2, 0}, {0, -1}, {0, 3}} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("At%v did not panic", at)
				}
			}()
			a.At(at[0], at[1])
		}()
	}
}
