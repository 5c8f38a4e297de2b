package mat_test

import (
	"fmt"

	"github.com/goqp/goqp/mat"
)

func ExampleSparse() {
	// [ 1 0 2 ]
	// [ 0 3 0 ]
	a := mat.Sparse{
		Rows: 2, Cols: 3,
		RowStart: []int32{0, 2, 3},
		ColIndex: []int32{0, 2, 1},
		Data:     []float64{1, 2, 3},
	}
	fmt.Println(a.At(0, 2), a.At(1, 0))
	fmt.Println(a.Row(0))
	// Output:
	// 2 0
	// [0 2] [1 2]
}

// The rows F·xₖ − xₖ₊₁ = 0 of a model with two states, over two steps.
func ExampleBuilder() {
	const states, steps = 2, 2
	f := mat.New(states, states, []float64{1, 0.5, 0, 1})

	b := mat.NewBuilder(steps*states, (steps+1)*states)
	for k := range steps {
		b.AddDense(k*states, k*states, f)
		b.AddDiagonal(k*states, (k+1)*states, []float64{-1, -1})
	}
	a, err := b.Build()
	if err != nil {
		panic(err)
	}
	for i := range a.Rows {
		fmt.Println(a.Row(i))
	}
	// Output:
	// [0 1 2] [1 0.5 -1]
	// [0 1 3] [0 1 -1]
	// [2 3 4] [1 0.5 -1]
	// [2 3 5] [0 1 -1]
}

// The cost ½x₀² + ½(x₀ − x₁)², and then twice over for two stages.
func ExampleBuilder_AddSparse() {
	b := mat.NewBuilder(2, 2)
	b.AddDiagonal(0, 0, []float64{2, 1})
	b.AddSymmetric(0, 1, -1)
	stage, err := b.Build()
	if err != nil {
		panic(err)
	}

	b = mat.NewBuilder(4, 4)
	b.AddSparse(0, 0, stage)
	b.AddSparse(2, 2, stage)
	p, err := b.Build()
	if err != nil {
		panic(err)
	}
	for i := range p.Rows {
		fmt.Println(p.Row(i))
	}
	// Output:
	// [0 1] [2 -1]
	// [0 1] [-1 1]
	// [2 3] [2 -1]
	// [2 3] [-1 1]
}

// OSQP holds the upper triangle of P in compressed columns.
func ExampleCompress() {
	p, err := mat.Compress(mat.Arrays[int64]{
		Rows: 2, Cols: 2,
		ColStart: []int64{0, 1, 3},
		RowIndex: []int64{0, 0, 1},
		Data:     []float64{4, 1, 2},
		Triangle: true,
	})
	if err != nil {
		panic(err)
	}
	fmt.Println(p.Row(0))
	fmt.Println(p.Row(1))
	// Output:
	// [0 1] [4 1]
	// [0 1] [1 2]
}

// MATLAB's sparse(i, j, v, 2, 3) counts from 1, and sums repeats.
func ExampleCompress_triplets() {
	a, err := mat.Compress(mat.Arrays[int]{
		Rows: 2, Cols: 3,
		RowIndex: []int{2, 1, 1, 2},
		ColIndex: []int{2, 3, 1, 2},
		Data:     []float64{1, 2, 1, 2},
		OneBased: true,
	})
	if err != nil {
		panic(err)
	}
	fmt.Println(a.Row(0))
	fmt.Println(a.Row(1))
	// Output:
	// [0 2] [1 2]
	// [1] [3]
}

// Nonlinear control reserves a block for its Jacobian once, and rewrites it at each tick.
func ExampleSparse_SetDense() {
	jacobian := mat.New(2, 2, nil)
	b := mat.NewBuilder(2, 4)
	b.AddDense(0, 0, jacobian)
	b.AddDiagonal(0, 2, []float64{-1, -1})
	a, err := b.Build()
	if err != nil {
		panic(err)
	}

	copy(jacobian.Data, []float64{1, 0.1, -0.9, 1})
	if err := a.SetDense(0, 0, jacobian); err != nil {
		panic(err)
	}
	fmt.Println(a.Row(0))
	fmt.Println(a.Row(1))
	fmt.Println(a.Set(0, 3, 5))
	// Output:
	// [0 1 2] [1 0.1 -1]
	// [0 1 3] [-0.9 1 -1]
	// mat: entry (0, 3) is not in the pattern: store a zero there when the matrix is built
}
