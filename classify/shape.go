package classify

import (
	"math/big"
	"slices"

	"github.com/sharpcsp/sharpcsp/gf2"
	"github.com/sharpcsp/sharpcsp/weights"
)

// A shape is what both classes need to know of a function with an affine
// support that is not empty. The function is seen through the free coordinates
// of its support: "free points" below have one bit for each of them.
type shape struct {
	support *gf2.Affine
	// base is the magnitude at free point 0, and steps[j] the magnitude at the
	// free point with only bit j set.
	base  *big.Rat
	steps []*big.Rat
	// uneven is a free point whose magnitude is not base, or nil.
	uneven *gf2.Vector
	// twisted is nil if the magnitude is a product over the free coordinates.
	// Otherwise it is free points that show MagnitudeNotProduct.
	twisted []*gf2.Vector
	sign    signShape
}

// A signShape is a ±1 function of the free coordinates.
type signShape struct {
	function *weights.Function
	degree   int
	// face returns a free point and d coordinates, for d ≤ degree, such that the
	// sign is negative an odd number of times as those coordinates vary.
	face func(d int) (corner *gf2.Vector, varying []int)
}

// analyse returns the shape of f, or three points of its support whose sum is
// outside it. For the zero function it returns neither.
func analyse(f *weights.Function) (*shape, []*gf2.Vector) {
	k := f.Arity()
	switch form := f.Form(); {
	case form == weights.SignForm:
		return signFormShape(f), nil
	case form == weights.SparseForm:
		return rowsShape(f, f.Rows())
	case form == weights.SymmetricForm && k > 2:
		return symmetricShape(f)
	case form == weights.SpikeForm && k > 2:
		return spikeShape(f)
	}
	var rows []weights.Row
	for index, value := range f.Values() {
		if value.Sign() != 0 {
			rows = append(rows, weights.Row{Point: indexPoint(k, index), Value: value})
		}
	}
	return rowsShape(f, rows)
}

func indexPoint(k, index int) *gf2.Vector {
	x := gf2.NewVector(k)
	for i := k - 1; index != 0; i, index = i-1, index>>1 {
		x.Set(i, index&1 == 1)
	}
	return x
}

// flipped returns x with the given coordinates inverted.
func flipped(x *gf2.Vector, coordinates ...int) *gf2.Vector {
	y := x.Clone()
	for _, i := range coordinates {
		y.Flip(i)
	}
	return y
}

func sum(points ...*gf2.Vector) *gf2.Vector {
	total := points[0].Clone()
	for _, x := range points[1:] {
		total.Add(x)
	}
	return total
}

func sameMagnitude(x, y *big.Rat) bool {
	return x.Num().CmpAbs(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0
}

// crossEqual reports whether |a·d| = |b·c|.
func crossEqual(a, b, c, d *big.Rat) bool {
	var left, right big.Int
	left.Mul(a.Num(), d.Num()).Mul(&left, b.Denom()).Mul(&left, c.Denom())
	right.Mul(b.Num(), c.Num()).Mul(&right, a.Denom()).Mul(&right, d.Denom())
	return left.CmpAbs(&right) == 0
}

func polySign(r int, s gf2.Poly) signShape {
	return signShape{weights.Sign(r, s), s.Degree(), func(d int) (*gf2.Vector, []int) {
		// No term of degree d or more lies inside the least such term. So with
		// all but d of its variables at 1, and the others at 0, degree d is left.
		for term := range s.Visit {
			if len(term) >= d {
				return flipped(gf2.NewVector(r), term[d:]...), slices.Clone(term[:d])
			}
		}
		panic("classify: a sign has no term of its own degree")
	}}
}

func constantSign(r int, value *big.Rat) signShape {
	if value.Sign() < 0 {
		return polySign(r, gf2.NewPoly(nil))
	}
	return polySign(r, gf2.Poly{})
}

func signFormShape(f *weights.Function) *shape {
	s, scale := f.Polynomial()
	if scale.Sign() == 0 {
		return nil
	}
	if scale.Sign() < 0 {
		s = s.Add(gf2.NewPoly(nil))
	}
	k := f.Arity()
	return &shape{support: gf2.Solutions(k), base: scale, steps: slices.Repeat([]*big.Rat{scale}, k), sign: polySign(k, s)}
}

// spikeShape is for arity above 2.
func spikeShape(f *weights.Function) (*shape, []*gf2.Vector) {
	k := f.Arity()
	p, value, elsewhere := f.Spike()
	square := []*gf2.Vector{flipped(p, 0, 1), flipped(p, 0), flipped(p, 1), p}
	switch {
	case elsewhere.Sign() == 0 && value.Sign() == 0:
		return nil, nil
	case elsewhere.Sign() == 0:
		return rowsShape(f, []weights.Row{{Point: p, Value: value}})
	case value.Sign() == 0:
		return nil, square[:3]
	}
	s := &shape{support: gf2.Solutions(k), base: elsewhere, steps: slices.Repeat([]*big.Rat{elsewhere}, k), sign: constantSign(k, value)}
	if !sameMagnitude(value, elsewhere) {
		if s.uneven, s.twisted = p, square; p.OnesCount() == 0 {
			s.uneven = square[0]
		}
	}
	if value.Sign() != elsewhere.Sign() {
		sign, _, _ := f.Decompose()
		s.sign = signShape{sign, k, func(d int) (*gf2.Vector, []int) { return p, []int{0, 1, 2}[:d] }}
	}
	return s, nil
}
