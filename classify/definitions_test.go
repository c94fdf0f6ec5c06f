package classify_test

// The definitions of the paper, tested by brute force, for arity up to 4.

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/sharpcsp/sharpcsp/weights"
)

func supportOf(values []*big.Rat) (support []int) {
	for x, v := range values {
		if v.Sign() != 0 {
			support = append(support, x)
		}
	}
	return support
}

// leastDegree tries every polynomial of each degree against the signs on the support.
func leastDegree(f *weights.Function) int {
	values := f.Values()
	var care, negative uint32
	for x, v := range values {
		care |= uint32(v.Sign()&1) << x
		negative |= uint32(max(0, -v.Sign())) << x
	}
	tables := []uint32{0}
	for degree := 0; ; degree++ {
		for term := range values {
			if bits.OnesCount(uint(term)) != degree {
				continue
			}
			var table uint32
			for x := range values {
				if x&term == term {
					table |= 1 << x
				}
			}
			for _, other := range tables {
				tables = append(tables, other^table)
			}
		}
		if slices.ContainsFunc(tables, func(t uint32) bool { return t&care == negative }) {
			return degree
		}
	}
}

func isPureAffine(f *weights.Function) bool {
	values := f.Square().Values()
	support := supportOf(values)
	for _, a := range support {
		for _, b := range support {
			for _, c := range support {
				if values[a^b^c].Cmp(values[a]) != 0 {
					return false
				}
			}
		}
	}
	return true
}

// isProductType requires that the support be cut out by the pins, equalities and
// disequalities that hold on it, and that |f| be multiplicative there.
func isProductType(f *weights.Function) bool {
	values := f.Square().Values()
	support := supportOf(values)
	for x, v := range values {
		allowed := len(support) > 0
		for mask := range values {
			parity := func(y int) int { return bits.OnesCount(uint(y&mask)) % 2 }
			if bits.OnesCount(uint(mask)) <= 2 && !slices.ContainsFunc(support, func(y int) bool { return parity(y) == parity(x) }) {
				allowed = false
			}
		}
		if allowed && v.Sign() == 0 {
			return false
		}
	}
	for _, a := range support {
		for _, b := range support {
			for _, c := range support {
				d := a ^ b ^ c
				if a&d == b&c && new(big.Rat).Mul(values[a], values[d]).Cmp(new(big.Rat).Mul(values[b], values[c])) != 0 {
					return false
				}
			}
		}
	}
	return true
}
