package gf2

import (
	"context"
	"fmt"
	"math/big"

	"github.com/sharpcsp/sharpcsp/internal/quad"
	"github.com/sharpcsp/sharpcsp/internal/run"
)

// A Quadratic is a polynomial of degree at most 2 in a fixed number of
// variables. It may be sparse with millions of variables, or dense with tens of
// thousands. The zero Quadratic is 0 in no variables. Do not copy one.
type Quadratic struct {
	form quad.Form
}

// NewQuadratic returns the polynomial 0 in n variables.
func NewQuadratic(n int) *Quadratic {
	checkSize(n)
	return &Quadratic{*quad.New(n)}
}

// Len returns the number of variables.
func (q *Quadratic) Len() int { return q.form.Len() }

// Add changes q by adding the product of at most two variables. The product of none is 1.
func (q *Quadratic) Add(vars ...int) {
	if len(vars) > 2 {
		panic(fmt.Sprintf("gf2: a term of a quadratic has %d variables", len(vars)))
	}
	for _, v := range vars {
		checkIndex(v, q.Len())
	}
	q.form.AddTerm(vars...)
}

// Eval reports whether q is 1 at x.
func (q *Quadratic) Eval(x *Vector) bool {
	checkMatch(q.Len(), x.n)
	return q.form.Eval(x.Bit)
}

// SignSum returns the sum of (−1)^q(x) over the x that satisfy the equations.
// The result is 0, or plus or minus a power of two.
//
// With n variables and equations it takes at most about n³/6 bit operations,
// on all cores and with vector instructions, and far fewer if the input is
// sparse. It does not change q, and fails only if ctx ends.
func (q *Quadratic) SignSum(ctx context.Context, equations ...Equation) (*big.Int, error) {
	return signSum(ctx, q.form.Clone(), equations)
}

// CountRoots returns the number of x that satisfy q(x) = 0 and the equations
// (Lemma 11 of the paper). It costs two calls of [Quadratic.SignSum].
func (q *Quadratic) CountRoots(ctx context.Context, equations ...Equation) (*big.Int, error) {
	difference, err := q.SignSum(ctx, equations...)
	if err != nil {
		return nil, err
	}
	total, err := signSum(ctx, quad.New(q.Len()), equations)
	if err != nil {
		return nil, err
	}
	return total.Rsh(total.Add(total, difference), 1), nil
}

func signSum(ctx context.Context, form *quad.Form, equations []Equation) (*big.Int, error) {
	n := form.Len()
	for _, e := range equations {
		for _, v := range e.Vars {
			checkIndex(v, n)
		}
		form.AddEquation(e.Vars, e.Odd)
	}
	sum, err := form.SignSum(run.New(ctx))
	if err != nil {
		return nil, err
	}
	return sum.Int(), nil
}
