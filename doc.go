// Package sharpcsp is the overview of a library for weighted Boolean counting with
// weights of either sign. It has no API of its own.
//
// An instance gives each assignment of its variables a weight, the product of some
// rational factors, and Z is the sum of the weights. Bulatov, Dyer, Goldberg,
// Jalsenius and Richerby ("The Complexity of Weighted Boolean #CSP with Mixed
// Signs") proved which sets of factors make Z easy to compute, and that all others
// make it #P-hard. The packages turn that theorem into a tool:
//
//   - [github.com/sharpcsp/sharpcsp/weights] has the factors;
//   - [github.com/sharpcsp/sharpcsp/instance] has instances, and their file formats below it;
//   - [github.com/sharpcsp/sharpcsp/classify] gives the theorem's verdict, with reasons;
//   - [github.com/sharpcsp/sharpcsp/solve] computes Z and marginals, for any instance;
//   - [github.com/sharpcsp/sharpcsp/reduce] runs the reductions, and certifies hardness;
//   - [github.com/sharpcsp/sharpcsp/gf2] is the algebra under them, and useful alone.
//
// The command is [github.com/sharpcsp/sharpcsp/cmd/sharpcsp].
package sharpcsp
