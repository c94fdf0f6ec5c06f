package solve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sharpcsp/sharpcsp/internal/engine"
)

// A Method is a way to compute Z. Later releases may add methods.
type Method int

// The methods.
const (
	// Auto chooses for each component.
	Auto Method = iota
	// ProductType is Lemma 12, for a language of product type, in near-linear time.
	ProductType
	// PureAffine is Lemma 10, for a pure affine language, in at most cubic time.
	PureAffine
	// Simplification is exact rewriting alone, when that leaves nothing to sum.
	Simplification
	// Enumeration tries every assignment, of up to 30 variables in a component.
	Enumeration
	// Elimination sums out one variable at a time, in time exponential in the width.
	Elimination
	// Branching tries the values of a few variables that leave a tractable rest.
	Branching
	// Search decides variables, with components, caching and clause learning.
	Search
	// Combination is the method of a result that [Combine] made. It cannot be forced.
	Combination
)

var methodNames = []string{"auto", "product-type", "pure-affine", "simplification", "enumeration", "elimination", "branching", "search", "combination"}

// engines gives the internal name of each method that can be forced.
var engines = []engine.Method{
	engine.Auto, engine.ProductType, engine.PureAffine, engine.Simplification,
	engine.Enumeration, engine.Elimination, engine.Branching, engine.Search,
}

func methodOf(e engine.Method) Method { return Method(slices.Index(engines, e)) }

// String returns a name such as "pure-affine".
func (m Method) String() string {
	if m < 0 || int(m) >= len(methodNames) {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return methodNames[m]
}

// MarshalText returns the name of m.
func (m Method) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText sets m to the method with the given name.
func (m *Method) UnmarshalText(name []byte) error {
	i := slices.Index(methodNames, strings.ToLower(string(name)))
	if i < 0 {
		return fmt.Errorf("unknown method %q: the methods are %s", name, strings.Join(methodNames[:len(engines)], ", "))
	}
	*m = Method(i)
	return nil
}
