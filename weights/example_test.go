package weights_test

import (
	"fmt"
	"math/big"

	"github.com/sharpcsp/sharpcsp/gf2"
	"github.com/sharpcsp/sharpcsp/weights"
)

func Example() {
	fmt.Println(weights.Ints(1, 1, 1, -1).At(gf2.Bits(1, 1)))
	fmt.Println(weights.Clause(true, false, true))
	fmt.Println(weights.Parity(20000, true).Pin(0, true))
	fmt.Println(weights.Sign(3, gf2.NewPoly([]int{0, 1, 2}, []int{0})))
	fmt.Println(weights.Theta(big.NewRat(1, 3)))
	// Output:
	// -1/1
	// clause(x1, !x2, x3)
	// parity(19999, 0)
	// sign(x1 + x1*x2*x3)
	// table(1, 1/3)
}

func ExampleTabulate() {
	fmt.Println(weights.Tabulate(2, func(x *gf2.Vector) *big.Rat { return big.NewRat(1, int64(1+x.OnesCount())) }))
	// Output: table(1, 1/2, 1/2, 1/3)
}

func ExampleSparse() {
	fmt.Println(weights.Sparse(4, weights.Row{Point: gf2.Bits(0, 1, 1, 0), Value: big.NewRat(-5, 2)}))
	// Output: sparse(4, 0110: -5/2) <nil>
}

func ExampleFunction_Decompose() {
	fmt.Println(weights.Ints(3, 0, -2, 1).Decompose())
	// Output: table(1, 0, -1, 1) table(3, 0, 2, 1) table(1, 0, 1, 1)
}

func ExampleFunction_Project() {
	fmt.Println(weights.Sign(3, gf2.NewPoly([]int{0, 1, 2})).Project(2))
	// Output: table(2, 2, 2, 0) <nil>
}

func ExampleFunction_Contract() {
	fmt.Println(weights.Sign(3, gf2.NewPoly([]int{0, 1, 2}, []int{0}, []int{1}, []int{2})).Contract())
	// Output: table(4, -2, -2, 4)
}

func ExampleSymmetric() {
	atMostOne, err := weights.Symmetric(big.NewRat(1, 1), big.NewRat(1, 1), new(big.Rat))
	fmt.Println(atMostOne.Values(), err)
	// Output: [1/1 1/1 1/1 0/1] <nil>
}

func ExampleFunction_Mul() {
	f := weights.Ints(1, 2, 3, 4)
	fmt.Println(f.Mul(f.Permute(1, 0).Scale(big.NewRat(1, 2))))
	// Output: table(1/2, 3, 3, 8) <nil>
}

func ExampleSign() {
	ccz := weights.Sign(3, gf2.NewPoly([]int{0, 1, 2}))
	fmt.Println(ccz, ccz.Equal(weights.Ints(1, 1, 1, 1, 1, 1, 1, -1)))
	// Output: sign(x1*x2*x3) true
}

func ExampleClause() {
	implies := weights.Clause(false, true)
	fmt.Println(implies, implies.At(gf2.Bits(1, 0)).RatString())
	// Output: clause(!x1, x2) 0
}

func ExampleParity() {
	fmt.Println(weights.Parity(20000, true).Pin(7, true))
	// Output: parity(19999, 0)
}
