package weights

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/sharpcsp/sharpcsp/gf2"
)

// A Row is a point with the value of a function there.
type Row struct {
	Point *gf2.Vector
	Value *big.Rat
}

type sparse []Row // in order of their points, and none is 0

// Sparse returns the function that has the values of the rows, and is 0 at all
// other points. It fails if a point has the wrong length or stands twice.
func Sparse(arity int, rows ...Row) (*Function, error) {
	checkArity(arity)
	s := make(sparse, len(rows))
	for i, r := range rows {
		if r.Point.Len() != arity {
			return nil, fmt.Errorf("row %d of a sparse table of arity %d has %d bits", i+1, arity, r.Point.Len())
		}
		s[i] = Row{r.Point.Clone(), own(r.Value)}
	}
	s.sort()
	for i := 1; i < len(s); i++ {
		if s[i].Point.Equal(s[i-1].Point) {
			return nil, fmt.Errorf("a sparse table has two rows for the point %v", s[i].Point)
		}
	}
	return &Function{arity: arity, data: s.withoutZeros()}, nil
}

// Rows returns the points where f is not 0, in order, with their values. It
// panics unless f has [SparseForm].
func (f *Function) Rows() []Row {
	f.checkForm(SparseForm, "Rows")
	rows := slices.Clone(f.data.(sparse))
	for i, r := range rows {
		rows[i] = Row{r.Point.Clone(), clone(r.Value)}
	}
	return rows
}

func (s sparse) sort() { slices.SortFunc(s, func(a, b Row) int { return a.Point.Compare(b.Point) }) }

func (s sparse) withoutZeros() sparse {
	return slices.DeleteFunc(s, func(r Row) bool { return r.Value.Sign() == 0 })
}

// rewrite returns the rows that g makes of those of s, adding those that meet.
func (s sparse) rewrite(g func(Row) Row) sparse {
	images := make(sparse, len(s))
	for i, r := range s {
		images[i] = g(r)
	}
	images.sort()
	sums := images[:0]
	for _, r := range images {
		if n := len(sums) - 1; n >= 0 && sums[n].Point.Equal(r.Point) {
			sums[n].Value = add(sums[n].Value, r.Value)
		} else {
			sums = append(sums, r)
		}
	}
	return sums.withoutZeros()
}

func (sparse) form() Form { return SparseForm }

func (s sparse) at(x *gf2.Vector) *big.Rat {
	if i, found := slices.BinarySearchFunc(s, x, func(r Row, x *gf2.Vector) int { return r.Point.Compare(x) }); found {
		return s[i].Value
	}
	return zero
}

func (s sparse) apply(g func(*big.Rat) *big.Rat) body {
	return s.rewrite(func(r Row) Row { return Row{r.Point, g(r.Value)} })
}

func (s sparse) pin(_, i int, one bool) body {
	return s.rewrite(func(r Row) Row {
		if r.Point.Bit(i) != one {
			r.Value = zero
		}
		return Row{without(r.Point, i), r.Value}
	})
}

func (s sparse) permute(to []int) body {
	return s.rewrite(func(r Row) Row { return Row{moved(r.Point, to), r.Value} })
}

func (s sparse) text(arity int) string {
	if arity == 0 {
		return table{s.at(gf2.NewVector(0))}.text(0)
	}
	var text strings.Builder
	for _, r := range s {
		text.WriteString(", " + r.Point.String() + ": " + r.Value.RatString())
	}
	return fmt.Sprintf("sparse(%d%s)", arity, text.String())
}

// without returns x with coordinate i cut out.
func without(x *gf2.Vector, i int) *gf2.Vector {
	y := gf2.NewVector(x.Len() - 1)
	for j := range x.Ones() {
		if j < i {
			y.Flip(j)
		} else if j > i {
			y.Flip(j - 1)
		}
	}
	return y
}

func moved(x *gf2.Vector, to []int) *gf2.Vector {
	y := gf2.NewVector(x.Len())
	for i := range x.Ones() {
		y.Flip(to[i])
	}
	return y
}
