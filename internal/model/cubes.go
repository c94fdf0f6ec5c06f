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

// Clauses yields the Support of each factor of m, but for its long parities.
func (m *Model) Clauses(yield func([]Lit) bool) {
	for i := range m.Factors {
		f := &m.Factors[i]
		if f.Kind == Sign || f.Kind == Parity && len(f.Lits) > TruthArity {
			continue
		}
		for _, clause := range f.Support() {
			if !yield(clause) {
				return
			}
		}
	}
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
