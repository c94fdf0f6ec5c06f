// Package model is the form in which instances are simplified and solved:
// integer factors of four kinds, and one rational scale.
package model

import (
	"math/bits"
	"slices"

	"github.com/sharpcsp/sharpcsp/internal/arith"
	"github.com/sharpcsp/sharpcsp/internal/dense"
	"github.com/sharpcsp/sharpcsp/internal/pages"
)

// A Lit is a variable or its negation: twice the variable, plus 1 if negated.
type Lit int32

// The constants, which stand for a Lit until a factor is tidied.
const (
	True  Lit = -2
	False Lit = -1
)

// Is returns the literal that is true when v has the given value.
func Is(v int32, one bool) Lit {
	if one {
		return Lit(2 * v)
	}
	return Lit(2*v + 1)
}

// Pos returns the literal that is true when v is 1.
func Pos(v int32) Lit { return Lit(2 * v) }

// Var returns the variable of l, or −1 for a constant.
func (l Lit) Var() int32 { return int32(l >> 1) }

// Not returns the opposite of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l is true when its variable is 0.
func (l Lit) Negated() bool { return l&1 == 1 }

// Value returns the value of its variable at which l is true.
func (l Lit) Value() int { return int(^l & 1) }

// A Kind says how a Factor depends on its literals.
type Kind uint8

// The kinds.
const (
	Table  Kind = iota // Values[i], where bit j of i is literal j
	Clause             // 1 if some literal is true, else 0
	Parity             // 1 if the number of true literals is odd (or even, if not Odd), else 0
	Sign               // −1 if all literals are true, else 1
)

// A Factor is an integer function of a few literals. Values may be shared
// between factors, and is never changed.
type Factor struct {
	Kind   Kind
	Odd    bool
	Lits   []Lit
	Values []arith.Int
}

// A Model stands for Scale times the sum, over all assignments to N variables,
// of the product of its factors. The factors are tidy, and none is a constant.
type Model struct {
	N       int
	Factors []Factor
	Scale   arith.Product
}

// The integers that factors other than tables take.
var (
	Zero     = arith.Small(0)
	One      = arith.Small(1)
	MinusOne = arith.Small(-1)
)

// Unary returns the table on one variable.
func Unary(v int32, at0, at1 arith.Int) Factor {
	return Factor{Kind: Table, Lits: []Lit{Pos(v)}, Values: []arith.Int{at0, at1}}
}

func constant(c arith.Int) Factor { return Factor{Kind: Table, Values: []arith.Int{c}} }

// At returns the value of a tidy factor when bit j of index is its variable j.
func (f *Factor) At(index int) arith.Int {
	switch f.Kind {
	case Table:
		return f.Values[index]
	case Parity:
		if (bits.OnesCount(uint(index))%2 == 1) == f.Odd {
			return One
		}
		return Zero
	case Clause:
		if index == f.negations() {
			return Zero
		}
	case Sign:
		if index^f.negations() == 1<<len(f.Lits)-1 {
			return MinusOne
		}
	}
	return One
}

func (f *Factor) negations() (mask int) {
	for j, l := range f.Lits {
		mask |= int(l&1) << j
	}
	return mask
}

// Tidy returns the same function with distinct variables in increasing order,
// and no constants. In a table or a parity no literal is then negated, and a
// constant is a table without variables. It may overwrite f.Lits.
func (f Factor) Tidy() Factor {
	switch f.Kind {
	case Table:
		return f.tidyTable()
	case Parity:
		lits := f.Lits[:0]
		for _, l := range f.Lits {
			if f.Odd = f.Odd != (l == True || l >= 0 && l.Negated()); l >= 0 {
				lits = append(lits, l&^1)
			}
		}
		slices.Sort(lits)
		f.Lits = dense.Cancel(lits)
	default:
		// A true literal makes a clause 1, and a false one a sign.
		decisive := True
		if f.Kind == Sign {
			decisive = False
		}
		slices.Sort(f.Lits)
		f.Lits = slices.Compact(f.Lits)
		for j, l := range f.Lits {
			if l == decisive || j > 0 && f.Lits[j-1] == l.Not() {
				return constant(One)
			}
		}
		if len(f.Lits) > 0 && f.Lits[0] < 0 {
			f.Lits = f.Lits[1:]
		}
	}
	if len(f.Lits) == 0 {
		return constant(f.At(0))
	}
	return f
}

func (f Factor) tidyTable() Factor {
	tidy := true
	for j, l := range f.Lits {
		tidy = tidy && l >= 0 && !l.Negated() && (j == 0 || f.Lits[j-1] < l)
	}
	if tidy {
		return f
	}
	var lits []Lit
	for _, l := range f.Lits {
		if l >= 0 {
			lits = append(lits, l&^1)
		}
	}
	slices.Sort(lits)
	lits = slices.Compact(lits)
	// flips[j] is the bits of the old index that change with new variable j.
	index, flips := 0, make([]int, len(lits))
	for j, l := range f.Lits {
		if l == True || l >= 0 && l.Negated() {
			index |= 1 << j
		}
		if place, found := slices.BinarySearch(lits, l&^1); found {
			flips[place] |= 1 << j
		}
	}
	values := make([]arith.Int, 1<<len(lits))
	values[0] = f.Values[index]
	for i := 1; i < len(values); i++ { // in Gray-code order
		index ^= flips[bits.TrailingZeros(uint(i))]
		values[i^i>>1] = f.Values[index]
	}
	return Factor{Kind: Table, Lits: lits, Values: values}
}

// Add multiplies m by f, whose Lits it may keep and change.
func (m *Model) Add(f Factor) {
	if f = f.Tidy(); len(f.Lits) == 0 {
		m.Scale.MulInt(f.Values[0], 1)
	} else {
		m.Factors = pages.Append(m.Factors, f)
	}
}

// AddVariable returns a new variable, as a literal.
func (m *Model) AddVariable() Lit {
	m.N++
	return Pos(int32(m.N - 1))
}

// Assuming returns m with only the assignments in which l is true.
func (m *Model) Assuming(l Lit) *Model {
	c := &Model{N: m.N, Factors: append(slices.Clip(m.Factors), Factor{Kind: Clause, Lits: []Lit{l}})}
	c.Scale.Mul(&m.Scale)
	return c
}

// Size returns the number of literals and table entries.
func (m *Model) Size() int {
	size := 0
	for i := range m.Factors {
		size += len(m.Factors[i].Lits) + len(m.Factors[i].Values)
	}
	return size
}

// Signed reports whether some factor can be negative.
func (m *Model) Signed() bool {
	return slices.ContainsFunc(m.Factors, func(f Factor) bool {
		return f.Kind == Sign || slices.ContainsFunc(f.Values, func(v arith.Int) bool { return v.Sign() < 0 })
	})
}

// Bits returns a bound on the length of the sum of absolute weights, without the scale.
func (m *Model) Bits() float64 {
	total := float64(m.N)
	for i := range m.Factors {
		most := 0.0
		for _, v := range m.Factors[i].Values {
			if float64(v.BitLen()) > most {
				most = max(most, v.Log2())
			}
		}
		total += most
	}
	return total*(1+1e-9) + 1 // for rounding in the logarithms and their sum
}
