package weights

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/sharpcsp/sharpcsp/gf2"
)

type sign struct {
	poly  gf2.Poly
	scale *big.Rat
}

// Sign returns (−1)^p as a function of the given arity, which is at least p.Span().
func Sign(arity int, p gf2.Poly) *Function {
	if arity < p.Span() {
		panic(fmt.Sprintf("weights: a polynomial in %d variables for a function of arity %d", p.Span(), arity))
	}
	return &Function{arity: arity, data: sign{p, one}}
}

// Polynomial returns p and c with f = c·(−1)^p. It panics unless f has [SignForm].
func (f *Function) Polynomial() (p gf2.Poly, c *big.Rat) {
	f.checkForm(SignForm, "Polynomial")
	s := f.data.(sign)
	return s.poly, clone(s.scale)
}

func (sign) form() Form { return SignForm }

func (s sign) at(x *gf2.Vector) *big.Rat {
	if s.poly.Eval(x) {
		return new(big.Rat).Neg(s.scale)
	}
	return s.scale
}

// table takes O(k·2^k) steps, however many terms there are.
func (s sign) table(k int) table {
	t, negated := slices.Repeat(table{s.scale}, 1<<k), new(big.Rat).Neg(s.scale)
	for index := range s.poly.TruthTable(k).Ones() {
		t[index] = negated
	}
	return t
}

func (s sign) apply(g func(*big.Rat) *big.Rat) body {
	image := g(s.scale)
	if same(image, g(new(big.Rat).Neg(s.scale))) {
		return sign{scale: image}
	}
	return sign{s.poly, image}
}

func (s sign) pin(_, i int, one bool) body {
	var b gf2.PolyBuilder
	var rest []int
	for term := range s.poly.Visit {
		rest = rest[:0]
		for _, v := range term {
			if v < i {
				rest = append(rest, v)
			} else if v > i {
				rest = append(rest, v-1)
			}
		}
		if one || len(rest) == len(term) {
			b.Add(rest...)
		}
	}
	return sign{b.Poly(), s.scale}
}

func (s sign) permute(to []int) body {
	var b gf2.PolyBuilder
	var image []int
	for term := range s.poly.Visit {
		image = image[:0]
		for _, v := range term {
			image = append(image, to[v])
		}
		b.Add(image...)
	}
	return sign{b.Poly(), s.scale}
}

func (s sign) text(arity int) string {
	text := "sign(" + s.poly.String()
	if arity != s.poly.Span() {
		text += fmt.Sprintf(", arity: %d", arity)
	}
	if !same(s.scale, one) {
		text += ", scale: " + s.scale.RatString()
	}
	return text + ")"
}
