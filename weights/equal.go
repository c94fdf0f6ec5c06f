package weights

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/sharpcsp/sharpcsp/gf2"
)

// Equal reports whether f and g have the same arity and values, whatever their
// names and forms. It costs about the length of their descriptions.
func (f *Function) Equal(g *Function) bool {
	if f.arity != g.arity {
		return false
	}
	k := f.arity
	if k <= 2 || f.Form() == TableForm || g.Form() == TableForm {
		return slices.EqualFunc(f.table(), g.table(), same)
	}
	if f.Form() > g.Form() {
		f, g = g, f
	}
	if rows, ok := g.data.(sparse); ok {
		return rows.equal(k, f.data)
	}
	switch a := f.data.(type) {
	case symmetric:
		b, ok := byOnes(k, g.data)
		return ok && slices.EqualFunc(a, b, same)
	case sparse:
		return a.equal(k, g.data)
	case spike:
		if b, ok := g.data.(spike); ok {
			return same(a.elsewhere, b.elsewhere) && same(a.value, b.at(a.point)) && same(b.value, a.at(b.point))
		}
		return a.equalSign(g.data.(sign))
	}
	a, b, origin := f.data.(sign), g.data.(sign), gf2.NewVector(k)
	return same(a.at(origin), b.at(origin)) && (a.scale.Sign() == 0 || a.poly.Add(b.poly).Degree() == 0)
}

// many stands for any count that no description in memory could reach.
const many = 1 << 40

// binomial returns C(n, k), or many if that is less.
func binomial(n, k int) int64 {
	c := uint64(1)
	for i := range min(k, n-k) {
		high, low := bits.Mul64(c, uint64(n-i))
		if c = low / uint64(i+1); high != 0 || c >= many {
			return many
		}
	}
	return int64(c)
}

func powerOfTwo(k int) int64 { return 1 << min(k, 40) }

// equal holds if b agrees on the rows, and has no more points in its support.
func (s sparse) equal(k int, b body) bool {
	var support int64
	count := func(value *big.Rat, points int64) {
		if value.Sign() != 0 {
			support = min(support+points, many)
		}
	}
	switch b := b.(type) {
	case sparse:
		support = int64(len(b))
	case symmetric:
		for w, value := range b {
			count(value, binomial(k, w))
		}
	case spike:
		count(b.value, 1)
		count(b.elsewhere, powerOfTwo(k)-1)
	case sign:
		if count(b.scale, powerOfTwo(k)); support == int64(len(s)) && support > 0 && k <= MaxTableArity {
			return slices.EqualFunc(s, b.table(k), func(r Row, value *big.Rat) bool { return same(r.Value, value) })
		}
	}
	return support == int64(len(s)) && !slices.ContainsFunc(s, func(r Row) bool { return !same(r.Value, b.at(r.Point)) })
}

// byOnes returns b in the symmetric form, if it is a symmetric function.
func byOnes(k int, b body) (symmetric, bool) {
	switch b := b.(type) {
	case spike:
		values, ones := slices.Repeat(symmetric{b.elsewhere}, k+1), b.point.OnesCount()
		values[ones] = b.value
		return values, ones == 0 || ones == k || same(b.value, b.elsewhere)
	case sign:
		terms := map[int]int64{} // by degree
		for term := range b.poly.Visit {
			terms[len(term)]++
		}
		values, negated := slices.Repeat(symmetric{b.scale}, k+1), new(big.Rat).Neg(b.scale)
		for d, count := range terms {
			if count != binomial(k, d) {
				return values, b.scale.Sign() == 0
			}
			for w := range values {
				if w&d != d { // with w ones, C(w, d) of these terms are 1, and that is even (Lucas)
					continue
				}
				if values[w] == negated {
					values[w] = b.scale
				} else {
					values[w] = negated
				}
			}
		}
		return values, true
	}
	return b.(symmetric), true
}

// equalSign uses that the polynomial which is 1 only at a point has as its terms
// just the sets of variables that hold all the ones of the point.
func (s spike) equalSign(b sign) bool {
	switch {
	case !same(s.value, b.at(s.point)):
		return false
	case same(s.value, s.elsewhere):
		return b.scale.Sign() == 0 || b.poly.Degree() == 0
	case add(s.value, s.elsewhere).Sign() != 0:
		return false
	}
	ones, count := s.point.OnesCount(), int64(0)
	if ones == 0 {
		count++ // the constant term is settled by the value at the point
	}
	for term := range b.poly.Visit {
		held := 0
		for _, v := range term {
			if s.point.Bit(v) {
				held++
			}
		}
		if len(term) > 0 && held < ones {
			return false
		}
		count += int64(min(len(term), 1))
	}
	return count == powerOfTwo(s.point.Len()-ones)
}
