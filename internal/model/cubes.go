package model

import (
	"slices"

	"github.com/sharpcsp/sharpcsp/internal/arith"
)

// Cubes cuts a table into disjoint cubes on each of which it is constant, and
// calls visit with the literals that are true on a cube, and the value there.
// visit must not keep the literals.
func (f *Factor) Cubes(visit func(cube []Lit, value arith.Int)) {
	var split func(values []arith.Int, k int, cube []Lit)
	split = func(values []arith.Int, k int, cube []Lit) {
		switch low, high := values[:len(values)/2], values[len(values)/2:]; {
		case k == 0:
			visit(cube, values[0])
		case slices.EqualFunc(low, high, arith.Int.Equal):
			split(low, k-1, cube)
		default:
			split(low, k-1, append(cube, f.Lits[k-1].Not()))
			split(high, k-1, append(cube, f.Lits[k-1]))
		}
	}
	split(f.Values, len(f.Lits), make([]Lit, 0, len(f.Lits)))
}

// Support returns clauses that hold just where a table or a short parity is not
// 0. For up to six variables none of them can lose a literal, so that unit
// propagation sees as much as it can.
func (f *Factor) Support() [][]Lit {
	if f.Kind == Clause {
		return [][]Lit{f.Lits}
	}
	var clauses [][]Lit
	if len(f.Lits) <= TruthArity {
		zeros := ^f.Truth()
		cover(zeros, zeros, len(f.Lits), nil, f.Lits, &clauses)
		return clauses
	}
	f.Cubes(func(cube []Lit, value arith.Int) {
		if value.IsZero() {
			clauses = append(clauses, Negations(cube))
		}
	})
	return clauses
}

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

// cover finds prime cubes that cover all of must and stay inside may, by the
// method of Minato and Morreale. It appends the clause that forbids each, and
// returns their union.
func cover(must, may Truth, k int, clause, lits []Lit, clauses *[][]Lit) Truth {
	if must == 0 {
		return 0
	}
	if may == ^Truth(0) {
		*clauses = append(*clauses, slices.Clone(clause))
		return may
	}
	k--
	must0, must1 := must.Halves(k)
	may0, may1 := may.Halves(k)
	low := cover(must0&^may1, may0, k, append(clause, lits[k]), lits, clauses)
	high := cover(must1&^may0, may1, k, append(clause, lits[k].Not()), lits, clauses)
	both := cover(must0&^low|must1&^high, may0&may1, k, clause, lits, clauses)
	return low&^Variable(k) | high&Variable(k) | both
}

// Magnitude returns c if every value of a table is 0, c or −c, where c > 0.
func (f *Factor) Magnitude() (c arith.Int, uniform bool) {
	var negative arith.Int
	for _, v := range f.Values {
		switch {
		case v.IsZero():
		case c.IsZero():
			c = v.Abs()
			negative = c.Neg()
		case !v.Equal(c) && !v.Equal(negative):
			return c, false
		}
	}
	return c, !c.IsZero()
}

// Shortened returns m with each factor of one of the given kinds that has more
// than longest literals cut into a chain of links of about link literals. The new
// variables are determined by the old. The result has no scale.
func (m *Model) Shortened(longest, link int, kinds ...Kind) *Model {
	short := &Model{N: m.N}
	for _, f := range m.Factors {
		if len(f.Lits) <= longest || !slices.Contains(kinds, f.Kind) {
			short.Factors = append(short.Factors, f)
			continue
		}
		carry, rest := f.Lits[0], f.Lits[1:]
		for ; len(rest) >= link; rest = rest[link-2:] {
			inputs := append([]Lit{carry}, rest[:link-2]...)
			carry = short.AddVariable()
			short.Add(chainLink(f.Kind, inputs, carry))
		}
		f.Lits = append([]Lit{carry}, rest...)
		short.Add(f)
	}
	return short
}

// chainLink returns the factor that makes out the sum, the disjunction or the
// conjunction of the inputs, as a long factor of the given kind needs.
func chainLink(kind Kind, inputs []Lit, out Lit) Factor {
	if kind == Parity {
		return Factor{Kind: Parity, Lits: append(inputs, out)}
	}
	if kind == Clause {
		inputs, out = Negations(inputs), out.Not()
	}
	all := ^Truth(0)
	for j := range inputs {
		all &= Variable(j)
	}
	return (^(all ^ Variable(len(inputs)))).Table(append(inputs, out))
}
