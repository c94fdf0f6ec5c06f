package gf2

import (
	"slices"
	"strings"
)

// A Matrix is a rectangle of bits. Either side may be 0; the zero Matrix is 0×0.
type Matrix struct {
	rows, cols int
	words      []uint64 // row after row, each laid out as a Vector
}

// NewMatrix returns the zero matrix of the given size.
func NewMatrix(rows, cols int) *Matrix {
	checkSize(rows)
	checkSize(cols)
	return &Matrix{rows, cols, make([]uint64, rows*wordsFor(cols))}
}

// FromRows returns the matrix with the given rows, each of length cols.
func FromRows(cols int, rows ...*Vector) *Matrix {
	m := NewMatrix(len(rows), cols)
	for i, row := range rows {
		m.row(i).Add(row)
	}
	return m
}

// row returns a view of row i.
func (m *Matrix) row(i int) *Vector {
	checkIndex(i, m.rows)
	return &Vector{m.cols, m.rowWords(i)}
}

func (m *Matrix) rowWords(i int) []uint64 {
	stride := wordsFor(m.cols)
	return m.words[i*stride:][:stride]
}

// Dims returns the numbers of rows and columns.
func (m *Matrix) Dims() (rows, cols int) { return m.rows, m.cols }

// Bit reports whether the entry in row i and column j is 1.
func (m *Matrix) Bit(i, j int) bool { return m.row(i).Bit(j) }

// Set changes the entry in row i and column j to 1 or 0.
func (m *Matrix) Set(i, j int, one bool) { m.row(i).Set(j, one) }

// Row returns a copy of row i.
func (m *Matrix) Row(i int) *Vector { return m.row(i).Clone() }

// Clone returns a copy of m.
func (m *Matrix) Clone() *Matrix { return &Matrix{m.rows, m.cols, slices.Clone(m.words)} }

// Equal reports whether m and b have the same size and entries.
func (m *Matrix) Equal(b *Matrix) bool {
	return m.rows == b.rows && m.cols == b.cols && slices.Equal(m.words, b.words)
}

// Transpose returns the transpose of m.
func (m *Matrix) Transpose() *Matrix {
	t := NewMatrix(m.cols, m.rows)
	for i := range m.rows {
		for j := range m.row(i).Ones() {
			t.rowWords(j)[i/64] |= 1 << (i % 64)
		}
	}
	return t
}

// MulVector returns the product of m and the column x.
func (m *Matrix) MulVector(x *Vector) *Vector {
	checkMatch(m.cols, x.n)
	y := NewVector(m.rows)
	for i := range m.rows {
		y.Set(i, m.row(i).Dot(x))
	}
	return y
}

// Mul returns the product m·b, adding one row of b for each 1 in m.
func (m *Matrix) Mul(b *Matrix) *Matrix {
	checkMatch(m.cols, b.rows)
	product := NewMatrix(m.rows, b.cols)
	for i := range m.rows {
		for k := range m.row(i).Ones() {
			addWords(product.rowWords(i), b.rowWords(k))
		}
	}
	return product
}

// String returns the rows of m, one to a line.
func (m *Matrix) String() string {
	rows := make([]string, m.rows)
	for i := range rows {
		rows[i] = m.row(i).String()
	}
	return strings.Join(rows, "\n")
}
