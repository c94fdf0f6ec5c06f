package ring

import (
	"github.com/sharpcsp/sharpcsp/internal/arith"
	"github.com/sharpcsp/sharpcsp/internal/run"
)

// A Node is a number on a Tape.
type Node int32

// A step is a sum, a product (with its first operand complemented), or a
// constant (with its second complemented, and indexing the constants).
type step struct{ x, y Node }

// A Tape is a Ring that only writes down what was asked of it, so that the
// derivatives of the result can be found afterwards in one backward pass.
type Tape struct {
	steps     []step
	constants []arith.Int
}

func (t *Tape) push(s step) Node {
	t.steps = append(t.steps, s)
	return Node(len(t.steps) - 1)
}

// FromInt returns a new input.
func (t *Tape) FromInt(x arith.Int) Node {
	t.constants = append(t.constants, x)
	return t.push(step{0, ^Node(len(t.constants) - 1)})
}

// Add returns x + y.
func (t *Tape) Add(x, y Node) Node { return t.push(step{x, y}) }

// Mul returns x·y.
func (t *Tape) Mul(x, y Node) Node { return t.push(step{^x, y}) }

// Bytes returns the size of a Node.
func (*Tape) Bytes(Node) int { return 4 }

// Len returns the number of nodes.
func (t *Tape) Len() int { return len(t.steps) }

// Gradient evaluates the tape in r. It returns the value of result and, for each
// input x, x·∂result/∂x. If no product holds an input twice, that is the part of
// the sum that holds it. Nothing is divided.
func Gradient[T any](env run.Env, t *Tape, r Ring[T], result Node, inputs []Node) (value T, parts []T, err error) {
	values, bytes := make([]T, len(t.steps)), 0.0
	check := func(i int, x T) error {
		if bytes += float64(r.Bytes(x)); i%4096 != 0 {
			return nil
		}
		if err := env.Fit("the record of the search", bytes); err != nil {
			return err
		}
		return env.Err()
	}
	for i, s := range t.steps {
		switch {
		case s.y < 0:
			values[i] = r.FromInt(t.constants[^s.y])
		case s.x < 0:
			values[i] = r.Mul(values[^s.x], values[s.y])
		default:
			values[i] = r.Add(values[s.x], values[s.y])
		}
		if err := check(i, values[i]); err != nil {
			return value, nil, err
		}
	}
	adjoints, reached := make([]T, len(t.steps)), make([]bool, len(t.steps))
	give := func(to Node, x T) {
		if reached[to] {
			x = r.Add(adjoints[to], x)
		}
		adjoints[to], reached[to] = x, true
	}
	give(result, r.FromInt(arith.Small(1)))
	for i := int(result); i >= 0; i-- {
		s := t.steps[i]
		if !reached[i] || s.y < 0 {
			continue
		}
		if s.x < 0 {
			give(^s.x, r.Mul(adjoints[i], values[s.y]))
			give(s.y, r.Mul(adjoints[i], values[^s.x]))
		} else {
			give(s.x, adjoints[i])
			give(s.y, adjoints[i])
		}
		if err := check(i, adjoints[i]); err != nil {
			return value, nil, err
		}
	}
	for _, x := range inputs {
		give(x, r.FromInt(arith.Small(0)))
		parts = append(parts, r.Mul(values[x], adjoints[x]))
	}
	return values[result], parts, nil
}
