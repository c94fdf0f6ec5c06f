package model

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

// Negations returns the opposite of each literal.
func Negations(lits []Lit) []Lit {
	opposite := make([]Lit, len(lits))
	for i, l := range lits {
		opposite[i] = l.Not()
	}
	return opposite
}
