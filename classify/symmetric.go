package classify

import (
	"math/big"
	"slices"

	"github.com/sharpcsp/sharpcsp/gf2"
	"github.com/sharpcsp/sharpcsp/weights"
)

// block returns the point of length k with ones in [from, to).
func block(k, from, to int) *gf2.Vector {
	x := gf2.NewVector(k)
	for i := from; i < to; i++ {
		x.Flip(i)
	}
	return x
}

// symmetricShape is for arity k > 2, in O(k log k) steps. A symmetric affine
// space holds only constant points, or all points of one parity, or everything.
func symmetricShape(f *weights.Function) (*shape, []*gf2.Vector) {
	k, values := f.Arity(), f.ByOnes()
	in := func(w int) bool { return values[w].Sign() != 0 }
	inner := slices.IndexFunc(values[1:k], func(v *big.Rat) bool { return v.Sign() != 0 }) + 1
	if inner == 0 {
		var rows []weights.Row
		for _, w := range []int{0, k} {
			if in(w) {
				rows = append(rows, weights.Row{Point: block(k, 0, w), Value: values[w]})
			}
		}
		return rowsShape(f, rows)
	}
	// Two points with the same inner number of ones can differ in any two places.
	// Adding both to a third point moves its number of ones by 2.
	for w := range values {
		for _, next := range []int{w - 2, w + 2} {
			if in(w) && next >= 0 && next <= k && !in(next) {
				a, b := swapPair(k, inner, min(w, next))
				return nil, []*gf2.Vector{a, b, block(k, 0, w)}
			}
		}
	}
	s := &shape{support: gf2.Solutions(k)}
	if !in(0) || !in(1) {
		// The last coordinate is determined; w counts the ones among the others.
		all := make([]int, k)
		free := make([]*big.Rat, k)
		for w := range k {
			if all[w], free[w] = w, values[w]; !in(w) {
				free[w] = values[w+1]
			}
		}
		s.support, values = gf2.Solutions(k, gf2.Equation{Vars: all, Odd: in(1)}), free
	}
	s.fillSymmetric(values)
	return s, nil
}

// swapPair returns two points with w ones that differ just at i and i + 1.
func swapPair(k, w, i int) (a, b *gf2.Vector) {
	rest := gf2.NewVector(k)
	for j, left := 0, w-1; left > 0; j++ {
		if j != i && j != i+1 {
			rest.Flip(j)
			left--
		}
	}
	return flipped(rest, i), flipped(rest, i+1)
}

// fillSymmetric completes s from the values by the number of ones among the free coordinates.
func (s *shape) fillSymmetric(values []*big.Rat) {
	r := len(values) - 1
	s.base, s.steps = values[0], slices.Repeat(values[1:2], r)
	for w, v := range values {
		if s.uneven == nil && !sameMagnitude(v, s.base) {
			s.uneven = block(r, 0, w)
		}
		if s.twisted == nil && w > 1 && !crossEqual(s.base, values[1], values[w-1], v) {
			s.twisted = []*gf2.Vector{block(r, 0, 0), block(r, 0, 1), block(r, 1, w), block(r, 0, w)}
		}
	}
	// The sign is a sum of elementary symmetric polynomials e_d. With w ones, e_d
	// is C(w, d), which is odd just when the bits of d are among those of w
	// (Lucas). So the coefficients are the Möbius transform of the signs.
	signs, present := make([]*big.Rat, r+1), make([]bool, r+1)
	for w, v := range values {
		signs[w], present[w] = big.NewRat(int64(v.Sign()), 1), v.Sign() < 0
	}
	for bit := 1; bit <= r; bit *= 2 {
		for w := range present {
			if w&bit != 0 {
				present[w] = present[w] != present[w-bit]
			}
		}
	}
	s.sign.function, _ = weights.Symmetric(signs...) // there is at least one value
	for d, p := range present {
		if p {
			s.sign.degree = d
		}
	}
	s.sign.face = func(d int) (*gf2.Vector, []int) {
		return block(r, d, d+slices.Index(present[d:], true)), []int{0, 1, 2}[:d]
	}
}
