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
