package weights

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/sharpcsp/sharpcsp/gf2"
)

type spike struct {
	point            *gf2.Vector
	value, elsewhere *big.Rat
}

// Spike returns the function that has one value at a point and another at all
// the rest. Clauses are spikes, and so is what the operations make of them.
func Spike(point *gf2.Vector, value, elsewhere *big.Rat) *Function {
	return &Function{arity: point.Len(), data: spike{point.Clone(), own(value), own(elsewhere)}}
}

// Clause returns the function that is 1 if some argument i equals positive[i],
// and otherwise 0: Clause(true, false) is x₁ ∨ ¬x₂. Its form is a spike.
func Clause(positive ...bool) *Function {
	falsifier := gf2.NewVector(len(positive))
	for i, p := range positive {
		falsifier.Set(i, !p)
	}
	return Spike(falsifier, zero, one)
}

// Spike returns the description of f. It panics unless f has [SpikeForm].
func (f *Function) Spike() (point *gf2.Vector, value, elsewhere *big.Rat) {
	f.checkForm(SpikeForm, "Spike")
	s := f.data.(spike)
	return s.point.Clone(), clone(s.value), clone(s.elsewhere)
}

func (spike) form() Form { return SpikeForm }

func (s spike) at(x *gf2.Vector) *big.Rat {
	if x.Equal(s.point) {
		return s.value
	}
	return s.elsewhere
}

func (s spike) apply(g func(*big.Rat) *big.Rat) body {
	return spike{s.point, g(s.value), g(s.elsewhere)}
}

func (s spike) pin(_, i int, one bool) body {
	if s.point.Bit(i) != one {
		s.value = s.elsewhere
	}
	return spike{without(s.point, i), s.value, s.elsewhere}
}

func (s spike) permute(to []int) body { return spike{moved(s.point, to), s.value, s.elsewhere} }

func (s spike) text(arity int) string {
	if same(s.value, zero) && same(s.elsewhere, one) {
		literals := make([]string, arity)
		for i := range literals {
			if literals[i] = fmt.Sprintf("x%d", i+1); s.point.Bit(i) {
				literals[i] = "!" + literals[i]
			}
		}
		return "clause(" + strings.Join(literals, ", ") + ")"
	}
	if arity == 0 {
		return table{s.value}.text(0)
	}
	return fmt.Sprintf("spike(%v: %s, else: %s)", s.point, s.value.RatString(), s.elsewhere.RatString())
}
