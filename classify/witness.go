package classify

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/sharpcsp/sharpcsp/gf2"
	"github.com/sharpcsp/sharpcsp/weights"
)

// signed is the part of a witness that both classes have.
type signed struct {
	support *gf2.Affine
	sign    *weights.Function
	degree  int
}

// Support returns the points where the function is not 0.
func (s *signed) Support() *gf2.Affine { return s.support }

// Sign returns (−1)^s as a function of the free coordinates of the support, in
// their order. Its form is a sign polynomial, unless the function was described
// in a way that is shorter than s: then it is symmetric, or a spike.
func (s *signed) Sign() *weights.Function { return s.sign }

// Degree returns the degree of s, which is the least possible.
func (s *signed) Degree() int { return s.degree }

// signAt returns the sign of the function at x: −1, 0 or 1.
func (s *signed) signAt(x *gf2.Vector) *big.Rat {
	if !s.support.Contains(x) {
		return new(big.Rat)
	}
	y := gf2.NewVector(s.sign.Arity())
	for j, i := range s.support.Free() {
		y.Set(j, x.Bit(i))
	}
	return s.sign.At(y)
}

// text writes the factors, then the sign and the equations of the support.
func (s *signed) text(factors ...string) string {
	free := s.support.Free()
	if s.sign.Form() != weights.SignForm {
		factors = append(factors, fmt.Sprintf("%v(x1, …, x%d)", s.sign, len(free)))
	} else if p, _ := s.sign.Polynomial(); !p.Equal(gf2.Poly{}) {
		names := map[int]gf2.Poly{}
		for j, i := range free {
			if i != j {
				names[j] = gf2.NewPoly([]int{i})
			}
		}
		factors = append(factors, fmt.Sprintf("(-1)^(%v)", p.Substitute(names)))
	}
	for _, e := range s.support.Equations() {
		factors = append(factors, "["+e.String()+"]")
	}
	if len(factors) == 0 {
		return "1"
	}
	return strings.Join(factors, " · ")
}

// A PureAffine witness writes a function as w·(−1)^s on an affine space, and 0
// outside it (Definition 5).
type PureAffine struct {
	signed
	weight *big.Rat
}

// Weight returns w, which is positive.
func (a *PureAffine) Weight() *big.Rat { return new(big.Rat).Set(a.weight) }

// At rebuilds the value of the function at x from the witness.
func (a *PureAffine) At(x *gf2.Vector) *big.Rat { return new(big.Rat).Mul(a.weight, a.signAt(x)) }

// String returns the expression, such as "2 · (-1)^(x1*x2) · [x1 + x2 + x3 = 0]".
func (a *PureAffine) String() string {
	if isOne(a.weight) {
		return a.text()
	}
	return a.text(a.weight.RatString())
}

var zero, one = big.NewRat(0, 1), big.NewRat(1, 1)

func isOne(x *big.Rat) bool { return x.IsInt() && x.Num().Cmp(one.Num()) == 0 }

// A ProductType witness writes a function as (−1)^s·U₁(x₁)⋯Uₖ(xₖ) on a support
// whose equations have one or two variables (Definition 6). It is normalized as
// in Lemma 8: a variable that an equality or disequality determines has U = 1,
// and neither it nor a pinned variable stands in s or in another equation.
type ProductType struct {
	signed
	constant *big.Rat
	unary    [][2]*big.Rat
}

// Unary returns the values of Uᵢ at 0 and at 1, which are not negative.
func (p *ProductType) Unary(i int) (at0, at1 *big.Rat) {
	return new(big.Rat).Set(p.unary[i][0]), new(big.Rat).Set(p.unary[i][1])
}

// Constant returns the magnitude of a function of arity 0, which has no Uᵢ to
// hold it. For any other function it is 1.
func (p *ProductType) Constant() *big.Rat { return new(big.Rat).Set(p.constant) }

// At rebuilds the value of the function at x from the witness.
func (p *ProductType) At(x *gf2.Vector) *big.Rat {
	value := new(big.Rat).Mul(p.constant, p.signAt(x))
	for i, u := range p.unary {
		if x.Bit(i) {
			value.Mul(value, u[1])
		} else {
			value.Mul(value, u[0])
		}
	}
	return value
}

// String returns the expression, with Uᵢ as a pair: "(2, 3)(x1) · [x1 + x2 = 1]".
func (p *ProductType) String() string {
	var factors []string
	if !isOne(p.constant) {
		factors = append(factors, p.constant.RatString())
	}
	for i, u := range p.unary {
		if !isOne(u[0]) || !isOne(u[1]) {
			factors = append(factors, fmt.Sprintf("(%s, %s)(x%d)", u[0].RatString(), u[1].RatString(), i+1))
		}
	}
	return p.text(factors...)
}

// newProductType builds the witness for a shape of product type.
func newProductType(s *shape) *ProductType {
	p := &ProductType{signed{s.support, s.sign.function, s.sign.degree}, one, slices.Repeat([][2]*big.Rat{{one, one}}, s.support.Len())}
	for j, i := range s.support.Free() {
		if !sameMagnitude(s.steps[j], s.base) {
			p.unary[i][1] = absProduct(s.steps[j], new(big.Rat).Inv(s.base))
		}
	}
	for _, e := range s.support.Equations() {
		if len(e.Vars) == 1 && e.Odd {
			p.unary[e.Vars[0]][0] = zero
		} else if len(e.Vars) == 1 {
			p.unary[e.Vars[0]][1] = zero
		}
	}
	// No equation determines the first variable from another, so it takes the scale.
	if len(p.unary) == 0 {
		p.constant = absProduct(s.base, one)
	} else {
		p.unary[0] = [2]*big.Rat{absProduct(s.base, p.unary[0][0]), absProduct(s.base, p.unary[0][1])}
	}
	return p
}
