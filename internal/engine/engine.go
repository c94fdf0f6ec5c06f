// Package engine is what the ways of summing a model have in common. Each has a
// package below this one, and package planner chooses among them.
package engine

import (
	"errors"
	"slices"

	"github.com/sharpcsp/sharpcsp/internal/arith"
	"github.com/sharpcsp/sharpcsp/internal/run"
)

// A Method names an engine.
type Method int

// The methods, from the cheapest to the most general.
const (
	Auto Method = iota
	ProductType
	PureAffine
	Simplification
	Enumeration
	Elimination
	Branching
	Search
)

// A Query says what is wanted of a model.
type Query struct {
	// Bits is the precision to work in, or 0 for exact arithmetic. An engine may
	// use more. The answer's bounds are always right, but cancellation widens them.
	Bits      int
	Marginals bool
}

// MachineBits is the precision of a float64.
const MachineBits = 53

// ErrRange says that machine floats cannot span the numbers of a model.
var ErrRange = errors.New("the numbers span too wide a range for machine floats")

// An Estimate is what a query is predicted to take.
type Estimate struct {
	Method Method
	Size   int     // the width, or the number of variables branched on
	Work   float64 // in about nanoseconds of one core; +Inf if it cannot be done
	Memory float64 // in bytes
}

// An Engine is a prepared way to sum one model, whose scale it leaves out.
type Engine interface {
	Estimate(env run.Env, q Query) Estimate
	Run(env run.Env, q Query) (Answer, error)
	// Cut returns up to count variables, among those allowed, whose values
	// divide the work most evenly and with the least waste.
	Cut(count int, allowed func(v int32) bool) []int32
}

// An Answer is a sum, with its marginals if they were asked for. The part of Z in
// which variable v has the value c is Base·Parts[v][c].
type Answer struct {
	Z, Base arith.Value
	Parts   [][2]arith.Value
}

// NewAnswer returns the answer with the given marginals, which it takes over.
func NewAnswer(z arith.Value, marginals [][2]arith.Value) Answer {
	return Answer{z, arith.Integer(arith.Small(1)), marginals}
}

// shortShares is the length up to which shares are kept exact although digits would do.
const shortShares = 1024

// Shares changes the Base of a to Z, if that is known not to be 0, so that the parts
// are shares. If accuracy is not 0, they need have only that many bits.
func (a *Answer) Shares(env run.Env, accuracy int) error {
	if a.Z.Sign() == 0 || len(a.Parts) == 0 {
		return nil
	}
	const batch = 16
	total := a.Z.Quo(a.Base)
	if a.Base = a.Z; accuracy > 0 && total.Length() > shortShares {
		total = total.Enclose(uint(accuracy + 64))
	}
	return env.Each((len(a.Parts)+batch-1)/batch, func(_, i int) error {
		for v := i * batch; v < min(len(a.Parts), (i+1)*batch) && env.Err() == nil; v++ {
			pair := &a.Parts[v]
			if pair[1] = pair[1].Quo(total); total.IsExact() && pair[1].IsExact() {
				pair[0] = pair[1].Complement() // which spares a GCD
			} else {
				pair[0] = pair[0].Quo(total)
			}
		}
		return env.Err()
	})
}

// Add returns the answer for the union of two disjoint sets of assignments.
func (a Answer) Add(b Answer) Answer {
	marginals := slices.Clone(a.Parts)
	for v := range marginals {
		for c := range 2 {
			marginals[v][c] = a.Base.Mul(a.Parts[v][c]).Add(b.Base.Mul(b.Parts[v][c]))
		}
	}
	return NewAnswer(a.Z.Add(b.Z), marginals)
}

// Accuracy returns the least accuracy, in bits, of any number in the answer.
func (a Answer) Accuracy() int {
	least := a.Z.Accuracy()
	for _, pair := range a.Parts {
		least = min(least, pair[0].Accuracy(), pair[1].Accuracy())
	}
	return least
}
