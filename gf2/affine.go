package gf2

import (
	"slices"
	"strconv"
	"strings"
)

// An Equation says that the sum of some variables is odd, or that it is even.
type Equation struct {
	Vars []int
	Odd  bool
}

// String returns the equation in a form such as "x1 + x3 = 1".
func (e Equation) String() string {
	terms := make([]string, len(e.Vars))
	for i, v := range e.Vars {
		terms[i] = variableName(v)
	}
	if len(terms) == 0 {
		terms = []string{"0"}
	}
	if e.Odd {
		return strings.Join(terms, " + ") + " = 1"
	}
	return strings.Join(terms, " + ") + " = 0"
}

func variableName(v int) string { return "x" + strconv.Itoa(v+1) }

// An Affine is an affine subspace of GF(2)^n, possibly empty. It is kept in
// solved form: each coordinate is either free, or determined by free
// coordinates before it. So one equation on many variables takes little room,
// and so do a few points. The zero Affine is GF(2)^0, a single point.
type Affine struct {
	n         int
	empty     bool
	equations []Equation // by their last variable, which is the determined one
}

// Solutions returns the points of GF(2)^n that satisfy all the equations, in
// which variables may repeat. It costs the echelon form of their matrix.
func Solutions(n int, equations ...Equation) *Affine {
	checkSize(n)
	// The columns are reversed, so that the pivots are the last variables.
	e := &Echelon{reduced: *NewMatrix(len(equations), n+1)}
	for i, eq := range equations {
		row := e.reduced.row(i)
		row.Set(n, eq.Odd)
		for _, v := range eq.Vars {
			checkIndex(v, n)
			row.Flip(n - 1 - v)
		}
	}
	e.reduce(n + 1)
	a := &Affine{n: n}
	for i, pivot := range slices.Backward(e.pivots) {
		if pivot == n {
			return &Affine{n: n, empty: true}
		}
		var eq Equation
		for col := range e.reduced.row(i).Ones() {
			if col == n {
				eq.Odd = true
			} else {
				eq.Vars = append(eq.Vars, n-1-col)
			}
		}
		slices.Reverse(eq.Vars)
		a.equations = append(a.equations, eq)
	}
	return a
}

// Hull returns the least affine subspace of GF(2)^n that holds the points. It
// costs the echelon form of their matrix.
func Hull(n int, points ...*Vector) *Affine {
	checkSize(n)
	if len(points) == 0 {
		return &Affine{n: n, empty: true}
	}
	e := &Echelon{reduced: *FromRows(n, points...)}
	origin := points[0].Clone()
	for i := range points {
		e.reduced.row(i).Add(origin)
	}
	e.reduce(n)
	equations := make([]Equation, n)
	for i, pivot := range e.pivots {
		direction := e.reduced.row(i)
		if origin.Bit(pivot) {
			origin.Add(direction)
		}
		for v := range direction.Ones() {
			equations[v].Vars = append(equations[v].Vars, pivot)
		}
	}
	a := &Affine{n: n}
	for v, eq := range equations {
		if _, free := slices.BinarySearch(e.pivots, v); !free {
			a.equations = append(a.equations, Equation{append(eq.Vars, v), origin.Bit(v)})
		}
	}
	return a
}

// Len returns n, the number of coordinates of each point.
func (a *Affine) Len() int { return a.n }

// Dim returns the number of free coordinates, or −1 if a is empty.
func (a *Affine) Dim() int {
	if a.empty {
		return -1
	}
	return a.n - len(a.equations)
}

// Free returns the free coordinates in increasing order. Each choice of their
// values is taken by exactly one point. An empty space has none.
func (a *Affine) Free() []int {
	if a.empty {
		return nil
	}
	free, rest := make([]int, 0, a.Dim()), a.equations
	for v := range a.n {
		if len(rest) > 0 && rest[0].determined() == v {
			rest = rest[1:]
		} else {
			free = append(free, v)
		}
	}
	return free
}

func (e Equation) determined() int { return e.Vars[len(e.Vars)-1] }

// holds reports whether x satisfies e.
func (e Equation) holds(x *Vector) bool {
	odd := false
	for _, v := range e.Vars {
		odd = odd != x.Bit(v)
	}
	return odd == e.Odd
}

// Equations returns the solved form. The variables of each equation increase:
// the last is determined by it, and the others are free. Equal spaces have equal
// equations. An empty space has the one equation 0 = 1.
func (a *Affine) Equations() []Equation {
	if a.empty {
		return []Equation{{Odd: true}}
	}
	equations := slices.Clone(a.equations)
	for i := range equations {
		equations[i].Vars = slices.Clone(equations[i].Vars)
	}
	return equations
}

// Contains reports whether x is a point of a.
func (a *Affine) Contains(x *Vector) bool {
	checkMatch(a.n, x.n)
	return !a.empty && !slices.ContainsFunc(a.equations, func(e Equation) bool { return !e.holds(x) })
}

// Point returns the point whose free coordinates have the given values. It
// panics if a is empty.
func (a *Affine) Point(free *Vector) *Vector {
	checkMatch(a.Dim(), free.n)
	x := NewVector(a.n)
	for i, v := range a.Free() {
		x.Set(v, free.Bit(i))
	}
	for _, e := range a.equations {
		x.Set(e.determined(), !e.holds(x))
	}
	return x
}

// String returns the equations of a in braces, such as "{x1 + x3 = 1, x4 = 0}".
func (a *Affine) String() string {
	var parts []string
	for _, e := range a.Equations() {
		parts = append(parts, e.String())
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
