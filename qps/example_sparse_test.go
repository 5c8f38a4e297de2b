package qps_test

import (
	"fmt"
	"log"
	"os"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

func ExampleReadSparseFile() {
	model, err := qps.ReadSparseFile("../examples/portfolio.qps")
	if err != nil {
		log.Fatal(err)
	}
	result, err := ipm.SolveSparse(&model.Problem)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s = %.2f\n", model.ColumnNames[0], result.X[0])
	// Output: us_stock = 0.25
}

// A soft limit is saved as a slack variable that carries its penalty.
func ExampleWriteSparse() {
	rows := mat.NewBuilder(1, 2)
	rows.Add(0, 1, 3)
	a, err := rows.Build()
	if err != nil {
		log.Fatal(err)
	}
	model := qps.SparseModel{
		Problem: ipm.SparseProblem{
			Q:      []float64{1, -2},
			A:      a,
			Upper:  []float64{4},
			XLower: []float64{0, 0},
			Soft:   []ipm.SoftLimit{{Index: 0, Linear: 10, Quadratic: 5}},
		},
		RowNames: []string{"heat"},
	}
	if err := qps.WriteSparse(os.Stdout, &model); err != nil {
		log.Fatal(err)
	}
	// Output:
	// * goqp QPS format 2
	// NAME problem FREE
	// ROWS
	//  N obj
	//  L heat
	// COLUMNS
	//  x0 obj 1
	//  x1 obj -2
	//  x1 heat 3
	//  heat_above obj 10
	//  heat_above heat -1
	// RHS
	//  set heat 4
	// QUADOBJ
	//  heat_above heat_above 5
	// ENDATA
}
