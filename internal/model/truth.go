package model

import "github.com/sharpcsp/sharpcsp/internal/arith"

// TruthArity is the most variables of a Truth.
const TruthArity = 6

// A Truth is a Boolean function of six variables, of which it may ignore some.
// Bit i is its value when bit j of i is variable j.
type Truth uint64

// Variable returns the function that is variable j.
func Variable(j int) Truth {
	return [...]Truth{
		0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
		0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
	}[j]
}

// Halves returns t with variable j at 0, and at 1.
func (t Truth) Halves(j int) (low, high Truth) {
	low, high = t&^Variable(j), t&Variable(j)
	return low | low<<(1<<j), high | high>>(1<<j)
}

// Terms returns the algebraic normal form of t in the given variables.
func (t Truth) Terms(lits []Lit) [][]Lit {
	for j := range TruthArity {
		t ^= t &^ Variable(j) << (1 << j)
	}
	var terms [][]Lit
	for index := range 1 << len(lits) {
		if t>>index&1 == 0 {
			continue
		}
		var term []Lit
		for j, l := range lits {
			if index>>j&1 == 1 {
				term = append(term, l)
			}
		}
		terms = append(terms, term)
	}
	return terms
}

// Table returns t as a factor with the values 0 and 1.
func (t Truth) Table(lits []Lit) Factor {
	values := make([]arith.Int, 1<<len(lits))
	for index := range values {
		values[index] = arith.Small(int64(t >> index & 1))
	}
	return Factor{Kind: Table, Lits: lits, Values: values}
}

// Truth returns where a factor of at most TruthArity variables is not 0.
func (f *Factor) Truth() Truth { return f.Where(func(v arith.Int) bool { return !v.IsZero() }) }

// Where returns where the value of a factor of at most TruthArity variables passes a test.
func (f *Factor) Where(test func(arith.Int) bool) Truth {
	var t Truth
	for index := range 1 << len(f.Lits) {
		if test(f.At(index)) {
			t |= 1 << index
		}
	}
	for j := len(f.Lits); j < TruthArity; j++ {
		t |= t << (1 << j)
	}
	return t
}
