package sharpcsp_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/sharpcsp/sharpcsp/classify"
	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/solve"
	"github.com/sharpcsp/sharpcsp/weights"
)

func cycle(n int) instance.Graph {
	g := instance.Graph{Vertices: n}
	for v := range n {
		g.Edges = append(g.Edges, [2]int{v, (v + 1) % n})
	}
	return g
}

func eval(a *weights.Function, g instance.Graph) *big.Rat {
	in, err := instance.FromGraph(g, a)
	if err != nil {
		panic(err)
	}
	z, err := solve.Partition(context.Background(), in)
	if err != nil {
		panic(err)
	}
	return z
}

// Example 2 of the paper. With (−1)^(xy) on each edge, Z/2 + 2^(n−1) induced
// subgraphs have an even number of edges.
func Example_evenSubgraphs() {
	const n = 8
	f := weights.Ints(1, 1, 1, -1)
	z := eval(f, cycle(n))
	fmt.Println(classify.Language(f).Class(), z.Num().Int64()/2+1<<(n-1))
	// Output: pure-affine 144
}

// Example 3 of the paper. With (−1)^(x+y) on each edge, Z is 2^n if every degree is
// even, and otherwise 0.
func Example_eulerianGraphs() {
	f := weights.Ints(1, -1, -1, 1)
	g := cycle(10)
	fmt.Println(classify.Language(f).Class(), eval(f, g).RatString())
	g.Edges = append(g.Edges, [2]int{0, 5})
	fmt.Println(eval(f, g).RatString())
	// Output:
	// both 1024
	// 0
}

// Counting independent sets is #P-hard, but not on every graph. A cycle has a
// Lucas number of them.
func Example_independentSets() {
	f := weights.Ints(1, 1, 1, 0)
	fmt.Println(classify.Language(f).Class(), eval(f, cycle(100)).RatString())
	// Output: hard 792070839848372253127
}
