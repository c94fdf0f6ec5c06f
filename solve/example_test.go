package solve_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/solve"
	"github.com/sharpcsp/sharpcsp/weights"
)

// grid puts f on each edge of a square grid.
func grid(side int, f *weights.Function) *instance.Instance {
	in := instance.New(side * side)
	for v := range side * side {
		if v%side > 0 {
			in.Add(f, v-1, v)
		}
		if v >= side {
			in.Add(f, v-side, v)
		}
	}
	return in
}

func ExamplePartition() {
	independentSets := grid(8, weights.Ints(1, 1, 1, 0))
	z, err := solve.Partition(context.Background(), independentSets)
	fmt.Println(z.RatString(), err)
	// Output: 660647962955 <nil>
}

func ExampleRun() {
	result, err := solve.Run(context.Background(), grid(100, weights.Ints(1, 1, 1, -1)))
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Z().Text(6), result.Method())
	// Output: 1.5903e+1520 pure-affine
}

func ExampleWithDigits() {
	ising := grid(12, weights.Ints(1000, 1, 1, 1000))
	result, err := solve.Run(context.Background(), ising, solve.WithDigits(10))
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Z().Bounds(8))
	// Output: 2.0000080e+792 2.0000081e+792
}

func ExampleWithMarginals() {
	in := instance.New(0)
	rain, wet := in.Variable("rain"), in.Variable("wet")
	in.Add(weights.Theta(big.NewRat(1, 4)), rain)
	in.Add(weights.Ints(9, 1, 0, 10), rain, wet)
	in.Add(weights.Delta(true), wet)
	result, err := solve.Run(context.Background(), in, solve.WithMarginals())
	if err != nil {
		panic(err)
	}
	share, _ := result.Share(rain, true)
	fmt.Println(result.Marginal(rain, true), "of", result.Z(), "is", share)
	// Output: 5/2 of 7/2 is 5/7
}

func ExampleWithMethod() {
	_, err := solve.Partition(context.Background(), grid(3, weights.Ints(1, 1, 1, 0)), solve.WithMethod(solve.PureAffine))
	if refusal, ok := errors.AsType[*solve.MethodError](err); ok {
		fmt.Println(refusal.Verdict.Class())
	}
	// Output: hard
}

func ExampleNewPlan() {
	plan, err := solve.NewPlan(context.Background(), grid(24, weights.Ints(3, 1, 1, 2)), solve.WithDigits(6))
	if err != nil {
		panic(err)
	}
	for _, c := range plan.Components() {
		fmt.Println(c.Method, "of", c.Variables, "variables")
	}
	// Output: elimination of 572 variables
}

func ExampleSatisfiable() {
	in := instance.New(1)
	in.Add(weights.Ints(1, -1), 0)
	fmt.Println(solve.Partition(context.Background(), in))
	fmt.Println(solve.Satisfiable(context.Background(), in))
	// Output:
	// 0/1 <nil>
	// true <nil>
}

func ExampleSplit() {
	ctx := context.Background()
	parts, err := solve.Split(ctx, grid(8, weights.Ints(1, 1, 1, 0)), 4)
	if err != nil {
		panic(err)
	}
	var results []*solve.Result
	for part := range parts {
		result, err := solve.Run(ctx, part)
		if err != nil {
			panic(err)
		}
		results = append(results, result)
	}
	_, err = solve.Combine(context.Background(), results[1:]...)
	fmt.Println(err)
	sum, err := solve.Combine(context.Background(), results...)
	fmt.Println(sum.Z(), err)
	// Output:
	// the results are not those of the 4 parts; missing, so run again: part 1
	// 660647962955 <nil>
}

func ExampleReadResult() {
	result, err := solve.ReadResult(context.Background(), strings.NewReader(`{"version": 1, "z": "-3/4", "method": "search"}`))
	fmt.Println(result.Z().Text(3), err)
	// Output: -0.75 <nil>
}
