package qps_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/goqp/goqp/ipm"
	"github.com/goqp/goqp/mat"
	"github.com/goqp/goqp/qps"
)

func ExampleRead() {
	model, err := qps.Read(strings.NewReader(`NAME tiny
ROWS
 N cost
 G demand
COLUMNS
 x cost 1 demand 1
 y cost 2 demand 1
RHS
 rhs demand 4
QUADOBJ
 x x 2
 x y 1
 y y 2
ENDATA`))
	if err != nil {
		log.Fatal(err)
	}
	for _, warning := range model.Warnings {
		log.Print(warning)
	}
	fmt.Println(model.ColumnNames, model.Problem.P.Data, model.Problem.Q)
	fmt.Println(model.RowNames, model.Problem.Lower, model.Problem.Upper)
	// Output:
	// [x y] [2 1 1 2] [1 2]
	// [demand] [4] [+Inf]
}

// Save a problem, as for a bug report.
func ExampleWrite() {
	problem := ipm.Problem{
		P:      mat.New(2, 2, []float64{2, 1, 1, 2}),
		Q:      []float64{1, 2},
		A:      mat.New(1, 2, []float64{1, 1}),
		Lower:  []float64{4},
		XLower: []float64{0, 0},
	}
	if err := qps.Write(os.Stdout, &qps.Model{Problem: problem}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// * goqp QPS format 2
	// NAME problem FREE
	// ROWS
	//  N obj
	//  G r0
	// COLUMNS
	//  x0 obj 1
	//  x0 r0 1
	//  x1 obj 2
	//  x1 r0 1
	// RHS
	//  set r0 4
	// QUADOBJ
	//  x0 x0 2
	//  x0 x1 1
	//  x1 x1 2
	// ENDATA
}

func ExampleLimits() {
	limits := qps.Limits{Memory: 4 << 10}
	_, err := limits.ReadFile("../examples/portfolio.qps")
	fmt.Println(errors.Is(err, qps.ErrTooLarge))
	// Output: true
}
