package gf2_test

import (
	"context"
	"fmt"

	"github.com/sharpcsp/sharpcsp/gf2"
)

func ExampleVector() {
	v := gf2.Bits(1, 1, 0, 1)
	v.Add(gf2.Bits(0, 1, 1, 0))
	fmt.Println(v, v.OnesCount())
	// Output: 1011 3
}

func ExampleMatrix_Echelon() {
	e := gf2.FromRows(3, gf2.Bits(1, 1, 0), gf2.Bits(0, 1, 1), gf2.Bits(1, 0, 1)).Echelon()
	fmt.Println(e.Rank(), e.NullSpace())
	// Output: 2 111
}

func ExampleMatrix_Solve() {
	m := gf2.FromRows(3, gf2.Bits(1, 1, 0), gf2.Bits(0, 1, 1), gf2.Bits(1, 0, 1))
	fmt.Println(m.Solve(gf2.Bits(1, 1, 0)))
	_, err := m.Solve(gf2.Bits(1, 1, 1))
	fmt.Println(err)
	// Output:
	// 010 <nil>
	// no solution: equations [0 1 2] add up to 0 = 1
}

func ExampleHull() {
	a := gf2.Hull(3, gf2.Bits(0, 0, 1), gf2.Bits(0, 1, 0), gf2.Bits(1, 0, 0))
	fmt.Println(a, a.Dim(), a.Contains(gf2.Bits(1, 1, 1)))
	// Output: {x1 + x2 + x3 = 1} 2 true
}

func ExampleFromTruthTable() {
	fmt.Println(gf2.FromTruthTable(gf2.Bits(0, 1, 1, 1)))
	// Output: x1 + x2 + x1*x2
}

func ExamplePoly_Restrict() {
	cubic := gf2.NewPoly([]int{0, 1, 2})
	odd := gf2.Solutions(3, gf2.Equation{Vars: []int{0, 1, 2}, Odd: true})
	fmt.Println(cubic.Restrict(odd))
	// Output: x1*x2
}

func ExampleQuadratic_CountRoots() {
	q := gf2.NewQuadratic(100)
	for i := 0; i < 100; i += 2 {
		q.Add(i, i+1)
	}
	fmt.Println(q.CountRoots(context.Background(), gf2.WithEquations(gf2.Equation{Vars: []int{0, 99}})))
	// Output: 316912650057057913324129222656 <nil>
}

// x1*x2 is 0 at three points and 1 at one.
func ExampleQuadratic_SignSum() {
	q := gf2.NewQuadratic(2)
	q.Add(0, 1)
	fmt.Println(q.SignSum(context.Background()))
	// Output: 2 <nil>
}

func ExampleSolutions() {
	a := gf2.Solutions(3, gf2.Equation{Vars: []int{0, 1}, Odd: true}, gf2.Equation{Vars: []int{1, 2}})
	fmt.Println(a, a.Free(), a.Point(gf2.Bits(0)))
	// Output: {x1 + x2 = 1, x1 + x3 = 1} [0] 011
}

func ExamplePoly() {
	p := gf2.NewPoly([]int{0}, []int{1})
	fmt.Println(p.Mul(gf2.NewPoly([]int{1}, nil)), "|", p.Substitute(map[int]gf2.Poly{1: gf2.NewPoly([]int{0, 2})}))
	// Output: x1 + x1*x2 | x1 + x1*x3
}
