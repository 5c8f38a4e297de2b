package mat_test

import (
	"math"
	"math/rand"
	"runtime"
	"slices"
	"strings"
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
			switch rng.Intn(5) {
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
			case 3:
				block := mat.Sparse{Rows: height, Cols: width, RowStart: []int32{0}}
				for r := range height {
					for c := rng.Intn(3); c < width; c += 1 + rng.Intn(3) {
						block.ColIndex, block.Data = append(block.ColIndex, int32(c)), append(block.Data, draw(i+r, j+c))
					}
					block.RowStart = append(block.RowStart, int32(len(block.Data)))
				}
				b.AddSparse(i, j, block)
			case 4:
				i, j = i%cols, j%rows
				v := draw(i, j)
				if i != j {
					want.Set(j, i, want.At(j, i)+v)
					touched.Set(j, i, 1)
				}
				b.AddSymmetric(i, j, v)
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
		"entry (2, 1)":             func(b *mat.Builder) { b.AddSymmetric(1, 2, 1) },
		"the 1×4 block at (0, 0)":  func(b *mat.Builder) { b.AddSparse(0, 0, mat.Sparse{Rows: 1, Cols: 4, RowStart: []int32{0, 0}}) },
	} {
		b := mat.NewBuilder(2, 3)
		add(b)
		b.Add(math.MaxInt, math.MinInt, 1)
		_, err := b.Build()
		if err == nil || err.Error() != "mat: "+want+" does not fit in a 2×3 matrix" {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
	for _, size := range [][2]int{{-1, 1}, {1, -1}, {math.MaxInt, 1}, {1, math.MaxInt}, {1, 2e9}, {2e9, 1}, {1, 1<<26 + 1}} {
		_, err := mat.NewBuilder(size[0], size[1]).Build()
		wantError(t, err, "each size must be from 0 to 67108864")
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestAMalformedDenseBlockIsAnError(t *testing.T) {
	data := []float64{1, 2, 3, 4}
	for want, block := range map[string]mat.Dense{
		"2×2 block has the Stride 0":  {Rows: 2, Cols: 2, Data: data},
		"2×2 block has the Stride -2": {Rows: 2, Cols: 2, Data: data, Stride: -2},
		"Data of length 3":            {Rows: 2, Cols: 2, Data: data[:3], Stride: 2},
		"Data of length 0":            {Rows: 1, Cols: 1, Stride: 1},
		"Data of length 4":            {Rows: 3, Cols: 1, Data: data, Stride: math.MaxInt},
		"-1×2 block has a negative":   {Rows: -1, Cols: 2, Data: data, Stride: 2},
	} {
		b := mat.NewBuilder(3, 3)
		b.AddDense(0, 0, mat.New(3, 3, nil))
		full, _ := b.Build()
		wantError(t, full.SetDense(0, 0, block), want)
		b.AddDense(0, 0, block)
		_, err := b.Build()
		wantError(t, err, want)
	}
}

func TestAMalformedSparseBlockIsAnError(t *testing.T) {
	one := []float64{1}
	for want, block := range map[string]mat.Sparse{
		"RowStart has length 0": {Rows: 1, Cols: 1, ColIndex: []int32{0}, Data: one},
		"RowStart[1] is 2":      {Rows: 1, Cols: 1, RowStart: []int32{0, 2}, ColIndex: []int32{0}, Data: one},
		"ColIndex[0] is 1":      {Rows: 1, Cols: 1, RowStart: []int32{0, 1}, ColIndex: []int32{1}, Data: one},
		"ColIndex has length 0": {Rows: 1, Cols: 1, RowStart: []int32{0, 1}, Data: one},
		"a negative size":       {Rows: -1},
	} {
		b := mat.NewBuilder(3, 3)
		b.AddSparse(0, 0, mat.Sparse{})
		b.AddSparse(0, 0, block)
		_, err := b.Build()
		wantError(t, err, want)
	}
}

func TestAWideMatrixTakesMemoryOnlyForItsEntries(t *testing.T) {
	const cols = 1 << 26
	b := mat.NewBuilder(1, cols)
	for k, j := range []int{cols - 1, 256, 1 << 16, 255, 1 << 24, 0, 256} {
		b.Add(0, j, float64(k))
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	a, err := b.Build()
	runtime.ReadMemStats(&after)
	if err != nil || !slices.Equal(a.ColIndex, []int32{0, 255, 256, 1 << 16, 1 << 24, cols - 1}) || !slices.Equal(a.Data, []float64{5, 3, 7, 2, 4, 0}) {
		t.Errorf("got %v, with the error %v", a, err)
	}
	if bytes := after.TotalAlloc - before.TotalAlloc; bytes > 1<<16 {
		t.Errorf("Build took %d bytes", bytes)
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
