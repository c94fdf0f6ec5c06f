package solve

import (
	"fmt"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/internal/arith"
	"github.com/sharpcsp/sharpcsp/internal/engine"
)

// A Result is Z, with how it was found. It is immutable and safe to share. The
// zero Result is an exact 0.
type Result struct {
	answer    engine.Answer
	method    Method
	digits    int
	part      *instance.Part
	variables *instance.Instance // nil without marginals
}

func (r *Result) value(factors ...arith.Value) Value {
	return Value{factors: factors, digits: r.digits}
}

// Z returns the partition function.
func (r *Result) Z() Value { return r.value(r.answer.Z) }

// String returns Z in short, with the method.
func (r *Result) String() string { return fmt.Sprintf("%s by %v", r.Z().Text(15), r.method) }

// Method returns the method that summed the dearest component.
func (r *Result) Method() Method { return r.method }

// Digits returns the number of digits that were asked for, or 0 if the result is exact.
func (r *Result) Digits() int { return r.digits }

// Part says which part of a split instance the result answers, if it answers one.
func (r *Result) Part() (instance.Part, bool) {
	if r.part == nil {
		return instance.Part{}, false
	}
	return *r.part, true
}

func (r *Result) partOf(v int, one bool) arith.Value {
	if v < 0 || v >= len(r.answer.Parts) {
		panic(fmt.Sprintf("solve: the marginal of variable %d, in a result with %d marginals", v, len(r.answer.Parts)))
	}
	if one {
		return r.answer.Parts[v][1]
	}
	return r.answer.Parts[v][0]
}

// Marginal returns the sum of the weights of the assignments in which variable v
// is 1, or is 0 if one is false. It panics unless [WithMarginals] was given.
func (r *Result) Marginal(v int, one bool) Value { return r.value(r.answer.Base, r.partOf(v, one)) }

// Share returns [Result.Marginal] over Z, in constant time, unless Z is 0. With no
// negative weights it is a probability; otherwise it can be any number.
func (r *Result) Share(v int, one bool) (share Value, ok bool) {
	if part := r.partOf(v, one); !r.answer.Z.IsZero() {
		return r.value(part), true
	}
	return Value{}, false
}
