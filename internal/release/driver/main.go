// Command driver serves the solver that it is built with on its standard input and output.
package main

import (
	"log"
	"os"

	"github.com/goqp/goqp/internal/release"
)

func main() {
	err := release.Serve(os.Stdin, os.Stdout)
	if err != nil {
		log.Fatal(err)
	}
}
