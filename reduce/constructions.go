package reduce

// The gadgets of the paper. Each is built from copies of a smaller gadget, and
// gets its function from an operation of package weights, so it may be wide.

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/weights"
)

func firstVariables(n int) []int {
	vars := make([]int, n)
	for i := range vars {
		vars[i] = i
	}
	return vars
}

// blank returns a gadget that is to define f, with only its ports so far.
func blank(f *weights.Function) *Gadget {
	return &Gadget{instance.New(f.Arity()), firstVariables(f.Arity()), f}
}

// single returns the gadget that is one constraint.
func single(f *weights.Function) *Gadget {
	g := blank(f)
	g.body.Add(f, g.ports...)
	return g
}

// hiding returns a gadget for f that is g with port i as an inner variable.
func (g *Gadget) hiding(i int, f *weights.Function) *Gadget {
	return &Gadget{g.body.Clone(), slices.Delete(g.Ports(), i, i+1), f}
}

func (g *Gadget) pinned(i int, one bool) *Gadget {
	h := g.hiding(i, g.function.Pin(i, one))
	h.body.Add(weights.Delta(one), g.ports[i])
	return h
}

func (g *Gadget) projected(i int) (*Gadget, error) {
	f, err := g.function.Project(i)
	if err != nil {
		return nil, err
	}
	return g.hiding(i, f), nil
}

// squared gives each copy its own inner variables.
func (g *Gadget) squared() *Gadget {
	h := blank(g.function.Square())
	g.AddTo(h.body, h.ports...)
	g.AddTo(h.body, h.ports...)
	return h
}

func (g *Gadget) permuted(order ...int) *Gadget {
	h := blank(g.function.Permute(order...))
	g.AddTo(h.body, order...)
	return h
}

func (g *Gadget) contracted() *Gadget {
	h := blank(g.function.Contract())
	y, z := h.body.AddVariable(), h.body.AddVariable()
	g.AddTo(h.body, 0, y, z)
	g.AddTo(h.body, y, z, 1)
	return h
}

// weighted returns g with the unary gadget u on port i.
func (g *Gadget) weighted(i int, u *Gadget) *Gadget {
	values, unary := g.function.Values(), u.function.Values()
	for index, v := range values {
		v.Mul(v, unary[index>>(len(g.ports)-1-i)&1])
	}
	h := &Gadget{g.body.Clone(), g.ports, table(values...)}
	u.AddTo(h.body, g.ports[i])
	return h
}

// times returns the gadget for the product of the matrices of g and h.
func (g *Gadget) times(h *Gadget) *Gadget {
	a, b := g.function.Values(), h.function.Values()
	entries := make([]*big.Rat, 4)
	for e := range entries {
		row, col := e&2, e&1
		entries[e] = new(big.Rat).Mul(a[row], b[col])
		entries[e].Add(entries[e], new(big.Rat).Mul(a[row+1], b[2+col]))
	}
	product := blank(table(entries...))
	middle := product.body.AddVariable()
	g.AddTo(product.body, 0, middle)
	h.AddTo(product.body, middle, 1)
	return product
}

func (g *Gadget) transposed() *Gadget { return g.permuted(1, 0) }

// table is for values that came from a table.
func table(values ...*big.Rat) *weights.Function {
	f, err := weights.Table(values...)
	if err != nil {
		panic(fmt.Sprint("reduce: ", err))
	}
	return f
}
