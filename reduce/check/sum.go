package check

import (
	"context"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/sharpcsp/sharpcsp/gf2"
	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/weights"
)

// The bounds on a certificate. Those that the builder makes are far inside them.
const (
	maxBytes   = 48 << 20
	maxMemory  = 384 << 20
	maxFactors = 2000    // constraints, pins and functions together
	maxWidth   = 18      // variables in one table
	maxDigits  = 400_000 // in one number
	maxWork    = 2e9     // in nanoseconds, roughly
)

// A factor is a table on distinct variables. Bit i of an index is vars[i].
type factor struct {
	vars   []uint32
	values []*big.Rat
}

type summer struct {
	ctx    context.Context
	effort int
	limits instance.Limits
	work   float64
}

func (s *summer) spend(work float64) bool {
	s.work += work
	return s.work <= maxWork*float64(s.effort) && s.ctx.Err() == nil
}

// spendOn charges for one operation on fractions, whose GCD is quadratic.
func (s *summer) spendOn(x, y *big.Rat) bool {
	words := float64(x.Num().BitLen()+x.Denom().BitLen()+y.Num().BitLen()+y.Denom().BitLen()) / 64
	return s.spend(200 + 20*words + words*words/2)
}

// spendOnText charges for reading the long numbers of a definition.
func (s *summer) spendOnText(definition string) bool {
	for digits := range strings.FieldsFuncSeq(definition, func(r rune) bool { return r < '0' || r > '9' }) {
		words := float64(len(digits)) / 19
		s.work += words * words
	}
	return s.spend(0)
}

// sumGadget returns the entries 00, 01, 10 and 11 of the gadget's matrix.
func (s *summer) sumGadget(f *file, functions map[string]*weights.Function) ([]*big.Rat, error) {
	first, second := *f.Ports[0], *f.Ports[1]
	pinned := map[uint32]uint32{}
	for i, pin := range f.Pins {
		if len(pin) != 2 || slices.Contains(pin, nil) || *pin[1] > 1 {
			return nil, refuse("pin %d is not a variable and a value, 0 or 1", i)
		}
		if before, ok := pinned[*pin[0]]; ok && before != *pin[1] || *pin[0] == first || *pin[0] == second {
			return nil, refuse("pin %d fixes a port, or contradicts another pin", i)
		}
		pinned[*pin[0]] = *pin[1]
	}
	var factors []factor
	for i, c := range f.Constraints {
		function := functions[c.Function]
		switch {
		case function == nil:
			return nil, refuse("constraint %d applies %.40q, which is not among the functions", i, c.Function)
		case function.Arity() != len(c.Scope):
			return nil, refuse("constraint %d has %d variables, but %.40q has arity %d", i, len(c.Scope), c.Function, function.Arity())
		case slices.Contains(c.Scope, nil):
			return nil, refuse("constraint %d has null for a variable", i)
		}
		table, ok := s.tabulate(function, len(f.Functions[c.Function]), c.Scope, pinned)
		if !ok {
			return nil, errGadgetSize
		}
		factors = append(factors, table)
	}
	for {
		v, around := s.nextVariable(factors, first, second)
		if around == nil {
			break
		}
		var bucket, rest []factor
		for _, t := range factors {
			if slices.Contains(t.vars, v) {
				bucket = append(bucket, t)
			} else {
				rest = append(rest, t)
			}
		}
		delete(around, v)
		message, ok := s.multiply(bucket, append(slices.Sorted(maps.Keys(around)), v), 1)
		if !ok {
			return nil, errGadgetSize
		}
		factors = append([]factor{message}, rest...)
	}
	result, ok := s.multiply(factors, []uint32{second, first}, 0)
	if !ok {
		return nil, errGadgetSize
	}
	return result.values, nil
}

// tabulate evaluates a constraint, whose definition has the given length.
func (s *summer) tabulate(f *weights.Function, length int, scope []*uint32, pinned map[uint32]uint32) (t factor, ok bool) {
	fixed, flips := gf2.NewVector(len(scope)), []*gf2.Vector(nil)
	for i, v := range scope {
		if value, ok := pinned[*v]; ok {
			fixed.Set(i, value == 1)
			continue
		}
		if !slices.Contains(t.vars, *v) {
			t.vars, flips = append(t.vars, *v), append(flips, gf2.NewVector(len(scope)))
		}
		if len(t.vars) > maxWidth {
			return t, false
		}
		flips[slices.Index(t.vars, *v)].Flip(i)
	}
	each := 200 + float64(len(scope))/4
	if f.Form() == weights.SignForm {
		each += float64(length)
	}
	for index := range 1 << len(t.vars) {
		x := fixed.Clone()
		for bit, flip := range flips {
			if index>>bit&1 == 1 {
				x.Add(flip)
			}
		}
		value := f.At(x)
		if !s.spend(each + float64(value.Num().BitLen()+value.Denom().BitLen())) {
			return t, false
		}
		t.values = append(t.values, value)
	}
	return t, true
}

// nextVariable returns the inner variable that shares factors with the fewest
// others, and the set of them all. The set is nil if only ports are left.
func (s *summer) nextVariable(factors []factor, ports ...uint32) (best uint32, around map[uint32]bool) {
	near := map[uint32]map[uint32]bool{}
	for _, t := range factors {
		s.spend(100 * float64(1+len(t.vars)*len(t.vars)))
		for _, v := range t.vars {
			if near[v] == nil {
				near[v] = map[uint32]bool{}
			}
			for _, w := range t.vars {
				near[v][w] = true
			}
		}
	}
	for _, v := range slices.Sorted(maps.Keys(near)) {
		if !slices.Contains(ports, v) && (around == nil || len(near[v]) < len(around)) {
			best, around = v, near[v]
		}
	}
	return best, around
}

// multiply returns the product of factors on vars, summed over the last few of them.
func (s *summer) multiply(factors []factor, vars []uint32, summed int) (factor, bool) {
	if len(vars) > maxWidth {
		return factor{}, false
	}
	result := factor{vars: vars[:len(vars)-summed]}
	for range 1 << len(result.vars) {
		result.values = append(result.values, new(big.Rat))
	}
	for index := range 1 << len(vars) {
		product := big.NewRat(1, 1)
		for _, t := range factors {
			entry := 0
			for bit, v := range t.vars {
				entry |= index >> slices.Index(vars, v) & 1 << bit
			}
			if !s.spendOn(product, t.values[entry]) {
				return factor{}, false
			}
			product.Mul(product, t.values[entry])
		}
		total := result.values[index%len(result.values)]
		if !s.spendOn(total, product) {
			return factor{}, false
		}
		total.Add(total, product)
	}
	return result, true
}
