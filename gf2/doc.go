// Package gf2 is linear and polynomial algebra over GF(2), the field of two
// elements, where addition is exclusive or and multiplication is and.
//
//   - [Vector] and [Matrix] are packed bits. An [Echelon] form gives rank,
//     solutions and the null space.
//   - [Affine] is the solution set of linear equations.
//   - [Poly] is a polynomial in algebraic normal form.
//   - [Quadratic] is a polynomial of degree at most 2, built to be summed: its
//     roots can be counted in polynomial time, even under linear equations.
//
// Coordinates and variables are numbered from 0. In text, variable 0 is x1, as
// in mathematics. In a truth table, variable 0 is the most significant bit of
// the index.
//
// A Vector, Matrix or Quadratic is changed only by methods that say so, and only when
// it is their receiver; the receiver may also be an argument. All other types are
// immutable. No function keeps an argument, and every result belongs to the caller.
// Copy those three by Clone, where there is one, and never by assignment. Any value may
// be read by many goroutines at once.
//
// Sizes that do not match, and indices out of range, are mistakes in the
// program, and panic.
package gf2
