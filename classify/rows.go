package classify

import (
	"math/big"
	"math/bits"

	"github.com/sharpcsp/sharpcsp/gf2"
	"github.com/sharpcsp/sharpcsp/weights"
)

// rowsShape analyses a function from the points of its support, in order.
//
// In lexicographic order an affine space counts in binary: point i is point 0
// plus, for each bit j of i, the difference of point 2^j and point 0. So one
// pass tests that the support is affine, and the values are then already the
// table of the function in its free coordinates.
func rowsShape(f *weights.Function, rows []weights.Row) (*shape, []*gf2.Vector) {
	if len(rows) == 0 {
		return nil, nil
	}
	spanning := []*gf2.Vector{rows[0].Point}
	for half := 1; half < len(rows); half *= 2 {
		spanning = append(spanning, rows[half].Point)
		for i := half + 1; i < 2*half; i++ {
			if i == len(rows) || !sum(rows[0].Point, rows[half].Point, rows[i-half].Point).Equal(rows[i].Point) {
				return nil, openTriple(f, rows[:half], rows[half].Point, rows[min(i, len(rows)-1)].Point)
			}
		}
	}
	r := len(spanning) - 1
	s := &shape{support: gf2.Hull(f.Arity(), spanning...), base: rows[0].Value, steps: make([]*big.Rat, r)}
	for j := range s.steps {
		s.steps[j] = rows[1<<(r-1-j)].Value
	}
	negative := gf2.NewVector(len(rows))
	for i, row := range rows {
		negative.Set(i, row.Value.Sign() < 0)
		if s.uneven == nil && !sameMagnitude(row.Value, s.base) {
			s.uneven = indexPoint(r, i)
		}
		if s.uneven == nil || s.twisted != nil {
			continue
		}
		if low := 1 << bits.TrailingZeros(uint(i)); !crossEqual(s.base, rows[low].Value, rows[i-low].Value, row.Value) {
			s.twisted = []*gf2.Vector{indexPoint(r, 0), indexPoint(r, low), indexPoint(r, i-low), indexPoint(r, i)}
		}
	}
	s.sign = polySign(r, gf2.FromTruthTable(negative))
	return s, nil
}

// openTriple finds three points of the support whose sum is outside it. The
// support starts with the affine space flat, then c, and d is the first point out
// of step. Either the coset of c or of d is not all there; or both are, and so
// interleave, and then a + c + d would come before c without being in flat.
func openTriple(f *weights.Function, flat []weights.Row, c, d *gf2.Vector) []*gf2.Vector {
	a := flat[0].Point
	for _, row := range flat {
		for _, x := range []*gf2.Vector{c, d} {
			if f.At(sum(a, row.Point, x)).Sign() == 0 {
				return []*gf2.Vector{a, row.Point, x}
			}
		}
	}
	return []*gf2.Vector{a, c, d}
}
