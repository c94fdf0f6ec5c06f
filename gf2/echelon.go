package gf2

import (
	"fmt"
	"math/bits"
	"slices"
)

// An Echelon is the reduced row echelon form of a matrix, computed once to
// answer many questions. The zero Echelon is that of the 0×0 matrix.
type Echelon struct {
	reduced Matrix
	pivots  []int
}

// Echelon returns the reduced row echelon form of m. For an r×c matrix of
// rank k it takes O(r·c·k/512) word operations, by the method of the Four Russians.
func (m *Matrix) Echelon() *Echelon {
	e := &Echelon{reduced: *m.Clone()}
	e.reduce(m.cols)
	return e
}

// group is how many pivots are cleared from the other rows with one table of sums.
const group = 8

// reduce eliminates on the columns before limit.
func (e *Echelon) reduce(limit int) {
	m := &e.reduced
	var sums []uint64
	for col := 0; col < limit && len(e.pivots) < m.rows; {
		top, skip := len(e.pivots), col/64
		// A table pays only if it serves more rows than it has.
		size := min(group, max(1, bits.Len(uint(m.rows))-2))
		for ; col < limit && len(e.pivots) < min(m.rows, top+size); col++ {
			e.findPivot(top, col)
		}
		pivots, width := e.pivots[top:], wordsFor(m.cols)-skip
		sums = append(sums[:0], make([]uint64, width)...)
		for k := range pivots {
			sums = append(sums, sums...)
			for s := 1 << k; s < 2<<k; s++ {
				addWords(sums[s*width:], m.rowWords(top + k)[skip:])
			}
		}
		for i := range m.rows {
			if s := pattern(m.rowWords(i), pivots); s != 0 && (i < top || i >= len(e.pivots)) {
				addWords(m.rowWords(i)[skip:], sums[s*width:][:width])
			}
		}
	}
}

// pattern gathers the bits of row in the given columns.
func pattern(row []uint64, cols []int) int {
	s := 0
	for k, col := range cols {
		s |= int(row[col/64]>>(col%64)&1) << k
	}
	return s
}

// findPivot looks for a row that has a 1 in col once the pivot rows from top on
// are cleared from it. It makes that row the next pivot, and keeps these few
// rows reduced against each other.
func (e *Echelon) findPivot(top, col int) {
	m, next := &e.reduced, len(e.pivots)
	pivots, column := e.pivots[top:], 0
	for k := range pivots {
		column |= pattern(m.rowWords(top+k), []int{col}) << k
	}
	for i := next; i < m.rows; i++ {
		row := m.rowWords(i)
		s := pattern(row, pivots)
		if bits.OnesCount(uint(s&column))%2 == pattern(row, []int{col}) {
			continue
		}
		for k := range pivots {
			if s>>k&1 == 1 {
				addWords(row, m.rowWords(top+k))
			}
		}
		for k := range pivots {
			if column>>k&1 == 1 {
				addWords(m.rowWords(top+k), row)
			}
		}
		for w, other := 0, m.rowWords(next); w < len(row); w++ {
			row[w], other[w] = other[w], row[w]
		}
		e.pivots = append(e.pivots, col)
		return
	}
}

// Rank returns the rank of the matrix.
func (e *Echelon) Rank() int { return len(e.pivots) }

// Pivots returns the column of the leading 1 of each row that is not zero.
func (e *Echelon) Pivots() []int { return slices.Clone(e.pivots) }

// Matrix returns the reduced matrix, with its zero rows at the bottom.
func (e *Echelon) Matrix() *Matrix { return e.reduced.Clone() }

// NullSpace returns a matrix whose rows are a basis of the solutions of m·x = 0.
func (e *Echelon) NullSpace() *Matrix {
	cols := e.reduced.cols
	basis := NewMatrix(cols-e.Rank(), cols)
	k := 0
	for free := range cols {
		if _, isPivot := slices.BinarySearch(e.pivots, free); isPivot {
			continue
		}
		basis.Set(k, free, true)
		for i, pivot := range e.pivots {
			basis.Set(k, pivot, e.reduced.Bit(i, free))
		}
		k++
	}
	return basis
}

// An InconsistentError shows that a linear system has no solution.
type InconsistentError struct {
	Rows []int // equations whose sum is 0 = 1
}

func (e *InconsistentError) Error() string {
	return fmt.Sprintf("no solution: equations %v add up to 0 = 1", e.Rows)
}

// Solve returns an x with m·x = b, the one that is 0 outside the pivot columns,
// or else an [*InconsistentError]. It costs one or two echelon forms.
func (m *Matrix) Solve(b *Vector) (*Vector, error) {
	checkMatch(m.rows, b.n)
	if x := m.solve(b); x != nil {
		return x, nil
	}
	// By duality some y has yᵀ·m = 0 and yᵀ·b = 1.
	target := NewVector(m.cols + 1)
	target.Flip(m.cols)
	y := m.beside(b).Transpose().solve(target)
	return nil, &InconsistentError{Rows: slices.Collect(y.Ones())}
}

// beside returns m with b as one more column.
func (m *Matrix) beside(b *Vector) *Matrix {
	wider := NewMatrix(m.rows, m.cols+1)
	for i := range m.rows {
		copy(wider.rowWords(i), m.rowWords(i))
		wider.Set(i, m.cols, b.Bit(i))
	}
	return wider
}

func (m *Matrix) solve(b *Vector) *Vector {
	e := &Echelon{reduced: *m.beside(b)}
	e.reduce(m.cols + 1)
	x := NewVector(m.cols)
	for i, pivot := range e.pivots {
		if pivot == m.cols {
			return nil
		}
		x.Set(pivot, e.reduced.Bit(i, m.cols))
	}
	return x
}
