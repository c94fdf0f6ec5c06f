package gf2

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"
)

// A Vector is a fixed number of bits. The zero Vector has length 0.
type Vector struct {
	n     int
	words []uint64 // bits past n are 0
}

func wordsFor(n int) int { return (n + 63) / 64 }

func checkSize(n int) {
	if n < 0 {
		panic(fmt.Sprintf("gf2: negative size %d", n))
	}
}

func checkIndex(i, n int) {
	if i < 0 || i >= n {
		panic(fmt.Sprintf("gf2: index %d is out of range for size %d", i, n))
	}
}

func checkMatch(m, n int) {
	if m != n {
		panic(fmt.Sprintf("gf2: sizes %d and %d do not match", m, n))
	}
}

// NewVector returns the zero vector of length n.
func NewVector(n int) *Vector {
	checkSize(n)
	return &Vector{n, make([]uint64, wordsFor(n))}
}

// Bits returns the vector with the given coordinates, each 0 or 1.
func Bits(coordinates ...int) *Vector {
	v := NewVector(len(coordinates))
	for i, c := range coordinates {
		if c != 0 && c != 1 {
			panic(fmt.Sprintf("gf2: coordinate %d is %d, not 0 or 1", i, c))
		}
		v.Set(i, c == 1)
	}
	return v
}

// ParseVector reads a string of the characters 0 and 1, as written by [Vector.String].
func ParseVector(s string) (*Vector, error) {
	v := NewVector(len(s))
	for i, c := range s {
		if c != '0' && c != '1' {
			return nil, fmt.Errorf("character %d of a string of bits is %q, not 0 or 1", i+1, c)
		}
		v.Set(i, c == '1')
	}
	return v, nil
}

// Len returns the number of coordinates.
func (v *Vector) Len() int { return v.n }

// Bit reports whether coordinate i is 1.
func (v *Vector) Bit(i int) bool {
	checkIndex(i, v.n)
	return v.words[i/64]>>(i%64)&1 == 1
}

// Set changes coordinate i to 1 or 0.
func (v *Vector) Set(i int, one bool) {
	if v.Bit(i) != one {
		v.words[i/64] ^= 1 << (i % 64)
	}
}

// Flip inverts coordinate i.
func (v *Vector) Flip(i int) {
	checkIndex(i, v.n)
	v.words[i/64] ^= 1 << (i % 64)
}

// Add changes v to v + u.
func (v *Vector) Add(u *Vector) {
	checkMatch(v.n, u.n)
	addWords(v.words, u.words)
}

func addWords(dst, src []uint64) {
	dst = dst[:len(src)]
	for i, w := range src {
		dst[i] ^= w
	}
}

// Dot reports whether the inner product of v and u is 1.
func (v *Vector) Dot(u *Vector) bool {
	checkMatch(v.n, u.n)
	var sum uint64
	for i, w := range u.words {
		sum ^= w & v.words[i]
	}
	return bits.OnesCount64(sum)%2 == 1
}

// OnesCount returns how many coordinates are 1.
func (v *Vector) OnesCount() int {
	count := 0
	for _, w := range v.words {
		count += bits.OnesCount64(w)
	}
	return count
}

// Ones yields the coordinates that are 1, in increasing order.
func (v *Vector) Ones() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, w := range v.words {
			for ; w != 0; w &= w - 1 {
				if !yield(64*i + bits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}

// Equal reports whether v and u have the same length and coordinates.
func (v *Vector) Equal(u *Vector) bool { return v.n == u.n && slices.Equal(v.words, u.words) }

// Compare returns −1, 0 or 1 as v comes before u, equals it or comes after it
// in lexicographic order. They must have the same length.
func (v *Vector) Compare(u *Vector) int {
	checkMatch(v.n, u.n)
	for i, w := range v.words {
		if differ := w ^ u.words[i]; differ != 0 {
			if w&differ&-differ != 0 {
				return 1
			}
			return -1
		}
	}
	return 0
}

// Clone returns a copy of v.
func (v *Vector) Clone() *Vector { return &Vector{v.n, slices.Clone(v.words)} }

// String returns the coordinates in order, such as "0110".
func (v *Vector) String() string {
	text := slices.Repeat([]byte{'0'}, v.n)
	for i := range v.Ones() {
		text[i] = '1'
	}
	return string(text)
}

// MarshalText returns what String does.
func (v *Vector) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// UnmarshalText changes v to what [ParseVector] makes of text.
func (v *Vector) UnmarshalText(text []byte) error {
	parsed, err := ParseVector(string(text))
	if err == nil {
		*v = *parsed
	}
	return err
}
