package instance_test

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/sharpcsp/sharpcsp/gf2"
	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/instance/dimacs"
	"github.com/sharpcsp/sharpcsp/weights"
)

func ExampleInstance() {
	in := instance.New(0)
	rain, wet := in.Variable("rain"), in.Variable("wet")
	in.Add(weights.Ints(4, 1), rain)
	in.Add(weights.Ints(9, 1, 0, 10), rain, wet)
	fmt.Println(in.Weight(gf2.Bits(0, 1)))
	// Output: 4/1
}

func ExampleFromGraph() {
	triangle := instance.Graph{Vertices: 3, Edges: [][2]int{{0, 1}, {1, 2}, {2, 0}}}
	in, err := instance.FromGraph(triangle, weights.Ints(1, 1, 1, 0))
	if err != nil {
		panic(err)
	}
	for c := range in.Constraints() {
		fmt.Println(c.Function, c.Scope)
	}
	// Output:
	// table(1, 1, 1, 0) [0 1]
	// table(1, 1, 1, 0) [1 2]
	// table(1, 1, 1, 0) [2 0]
}

func ExampleWithLimits() {
	_, err := dimacs.Read(context.Background(), strings.NewReader("c wide\np cnf 5000 0\n"), instance.WithLimits(instance.Limits{Variables: 1000}))
	place, _ := errors.AsType[*instance.ParseError](err)
	passed, _ := errors.AsType[*instance.LimitError](err)
	fmt.Println(place.Line, passed.Limit)
	fmt.Println(err)
	// Output:
	// 2 variables
	// line 2: over a limit (variables): the header announces more than 1000 variables
}
