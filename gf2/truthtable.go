package gf2

import (
	"fmt"
	"math/bits"
)

// FromTruthTable returns the polynomial in k variables with the given 2^k
// values, in O(k·2^k) steps. Variable 0 is the most significant bit of the index.
func FromTruthTable(table *Vector) Poly {
	if bits.OnesCount(uint(table.n)) != 1 {
		panic(fmt.Sprintf("gf2: a truth table has %d values, which is no power of two", table.n))
	}
	k := bits.TrailingZeros(uint(table.n))
	coefficients := table.Clone()
	moebius(coefficients, k)
	var b PolyBuilder
	var term []int
	for index := range coefficients.Ones() {
		for term = term[:0]; index != 0; index &= index - 1 {
			term = append(term, k-1-bits.TrailingZeros(uint(index)))
		}
		b.Add(term...)
	}
	return b.Poly()
}

// TruthTable returns the 2^k values of p as a function of k variables, where
// p.Span() ≤ k ≤ 30. It is the inverse of [FromTruthTable].
func (p Poly) TruthTable(k int) *Vector {
	if k < p.span || k > 30 {
		panic(fmt.Sprintf("gf2: no truth table on %d variables for a polynomial in %d", k, p.span))
	}
	table := NewVector(1 << k)
	for term := range p.Visit {
		index := 0
		for _, v := range term {
			index |= 1 << (k - 1 - v)
		}
		table.Flip(index)
	}
	moebius(table, k)
	return table
}

// moebius replaces each of 2^k bits by the sum of those whose index is a subset
// of its own. Over GF(2) this transform is its own inverse.
func moebius(v *Vector, k int) {
	low := [...]uint64{
		0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
		0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff,
	}
	for b, mask := range low[:min(k, len(low))] {
		for i, w := range v.words {
			v.words[i] = w ^ (w&mask)<<(1<<b)
		}
	}
	for half := 1; half < len(v.words); half *= 2 {
		for i := 0; i < len(v.words); i += 2 * half {
			addWords(v.words[i+half:], v.words[i:i+half])
		}
	}
}
