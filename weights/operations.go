package weights

import (
	"fmt"
	"math/big"

	"github.com/sharpcsp/sharpcsp/gf2"
)

func add(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }
func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

func (f *Function) checkArgument(i int) {
	if i < 0 || i >= f.arity {
		panic(fmt.Sprintf("weights: argument %d of a function of arity %d", i, f.arity))
	}
}

func (f *Function) apply(g func(*big.Rat) *big.Rat) *Function {
	return &Function{arity: f.arity, data: f.body().apply(g)}
}

// Scale returns q·f, in the form of f (Lemma 16).
func (f *Function) Scale(q *big.Rat) *Function {
	return f.apply(func(v *big.Rat) *big.Rat { return mul(q, v) })
}

// Square returns f², in the form of f (Lemma 17).
func (f *Function) Square() *Function {
	return f.apply(func(v *big.Rat) *big.Rat { return mul(v, v) })
}

// Decompose returns three functions in the form of f. The sign is −1, 0 or 1,
// the magnitude is |f|, and the support is 1 where f is not 0 and 0 elsewhere.
// So f = sign·magnitude, and support = sign².
func (f *Function) Decompose() (sign, magnitude, support *Function) {
	sign = f.apply(func(v *big.Rat) *big.Rat { return [...]*big.Rat{minusOne, zero, one}[v.Sign()+1] })
	return sign, f.apply(func(v *big.Rat) *big.Rat { return new(big.Rat).Abs(v) }), sign.Square()
}

// Pin returns f with argument i fixed to 1 or 0, in the form of f. The later
// arguments move down.
func (f *Function) Pin(i int, one bool) *Function {
	f.checkArgument(i)
	return &Function{arity: f.arity - 1, data: f.body().pin(f.arity, i, one)}
}

// Permute returns g with g(x₀, x₁, …) = f(x_order[0], x_order[1], …), in the
// form of f. order holds each argument number once.
func (f *Function) Permute(order ...int) *Function {
	seen := gf2.NewVector(f.arity)
	for _, i := range order {
		f.checkArgument(i)
		seen.Set(i, true)
	}
	if len(order) != f.arity || seen.OnesCount() != f.arity {
		panic(fmt.Sprintf("weights: %v is no order of %d arguments", order, f.arity))
	}
	return &Function{arity: f.arity, data: f.body().permute(order)}
}

// Project returns the sum of f over both values of argument i (Lemma 14). It
// keeps the form of f, but for a sign polynomial in which that argument
// multiplies another. That needs a table, and may fail with [ErrTooWide].
func (f *Function) Project(i int) (*Function, error) {
	low, high := f.Pin(i, false), f.Pin(i, true)
	switch a := f.body().(type) {
	case sparse:
		return &Function{arity: low.arity, data: a.rewrite(func(r Row) Row { return Row{without(r.Point, i), r.Value} })}, nil
	case sign:
		if s, t := low.data.(sign), high.data.(sign); s.poly.Add(t.poly).Degree() == 0 {
			if s.poly.Equal(t.poly) {
				return low.Scale(big.NewRat(2, 1)), nil
			}
			return low.Scale(zero), nil
		}
	}
	return combine(low, high, add)
}

// Mul returns the pointwise product of f and g, which have the same arity. The
// result is described if either is sparse or constant, or if both are
// symmetric, both signs, or spikes at one point. Otherwise it needs a table, and
// may fail with [ErrTooWide].
func (f *Function) Mul(g *Function) (*Function, error) {
	if f.arity != g.arity {
		panic(fmt.Sprintf("weights: product of functions of arity %d and %d", f.arity, g.arity))
	}
	for _, pair := range [][2]*Function{{f, g}, {g, f}} {
		other := pair[1]
		if s, ok := pair[0].body().(sparse); ok {
			product := s.rewrite(func(r Row) Row { return Row{r.Point, mul(r.Value, other.body().at(r.Point))} })
			return &Function{arity: f.arity, data: product}, nil
		}
		if c, ok := pair[0].constant(); ok {
			return other.Scale(c), nil
		}
	}
	if f.Form() == SignForm && g.Form() == SignForm {
		s, t := f.data.(sign), g.data.(sign)
		return &Function{arity: f.arity, data: sign{s.poly.Add(t.poly), mul(s.scale, t.scale)}}, nil
	}
	return combine(f, g, mul)
}

// constant returns the value of a described function that has only one.
func (f *Function) constant() (*big.Rat, bool) {
	switch b := f.body().(type) {
	case sign:
		return b.at(gf2.NewVector(f.arity)), b.poly.Degree() == 0
	case spike:
		return b.value, same(b.value, b.elsewhere)
	case symmetric:
		for _, v := range b {
			if !same(v, b[0]) {
				return nil, false
			}
		}
		return b[0], true
	}
	return nil, false
}

// combine applies op to f and g at each point.
func combine(f, g *Function, op func(x, y *big.Rat) *big.Rat) (*Function, error) {
	switch a := f.body().(type) {
	case symmetric:
		if b, ok := g.body().(symmetric); ok {
			c := make(symmetric, len(a))
			for w := range c {
				c[w] = op(a[w], b[w])
			}
			return &Function{arity: f.arity, data: c}, nil
		}
	case spike:
		if b, ok := g.body().(spike); ok && a.point.Equal(b.point) {
			return Spike(a.point, op(a.value, b.value), op(a.elsewhere, b.elsewhere)), nil
		}
	}
	if f.arity > MaxTableArity {
		return nil, ErrTooWide
	}
	a, b := f.table(), g.table()
	c := make(table, len(a))
	for i := range c {
		c[i] = own(op(a[i], b[i]))
	}
	return &Function{arity: f.arity, data: c}, nil
}

// Contract returns g(x₁, x₂) = Σ f(x₁, y, z)·f(y, z, x₂), summed over y and z
// (Lemma 15). It panics unless f has arity 3.
func (f *Function) Contract() *Function {
	if f.arity != 3 {
		panic(fmt.Sprintf("weights: contraction of a function of arity %d, not 3", f.arity))
	}
	values, g := f.Values(), table{zero, zero, zero, zero}
	for x := range g {
		for yz := range 4 {
			g[x] = add(g[x], mul(values[x>>1<<2|yz], values[yz<<1|x&1]))
		}
	}
	return &Function{arity: 2, data: g}
}
