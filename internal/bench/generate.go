package main

// Families of instances. Each is written as it is made, to keep the driver small.

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strconv"
)

// A family writes an instance of a given size.
type family func(w io.Writer, r *rand.Rand, size int)

func (b *bench) generate(f family, size int) (string, error) {
	file, err := os.CreateTemp(b.dir, "generated-*.txt")
	if err != nil {
		return "", err
	}
	w := bufio.NewWriter(file)
	f(w, rand.New(rand.NewPCG(uint64(size), 1)), size)
	return file.Name(), errors.Join(w.Flush(), file.Close())
}

// gridEdges visits the edges of a square grid in a scattered order.
func gridEdges(side int, visit func(u, v int)) {
	const stride = 1_000_003 // a prime
	for i, count := 0, 2*side*(side-1); i < count; i++ {
		e := int(int64(i) * stride % int64(count))
		if line, at := e/2/(side-1), e/2%(side-1); e%2 == 0 {
			visit(line*side+at, line*side+at+1)
		} else {
			visit(at*side+line, (at+1)*side+line)
		}
	}
}

// signedLattice is (−1)^(xy) on the edges of a grid.
func signedLattice(w io.Writer, _ *rand.Rand, side int) {
	fmt.Fprintln(w, "cz = table(1, 1, 1, -1)")
	gridEdges(side, func(u, v int) { fmt.Fprintf(w, "cz(v%d, v%d)\n", u, v) })
}

// spinGlass has its own couplings on each edge of a grid.
func spinGlass(w io.Writer, r *rand.Rand, side int) {
	fmt.Fprintln(w, "MARKOV", side*side)
	for range side * side {
		fmt.Fprint(w, "2 ")
	}
	fmt.Fprintln(w, 2*side*(side-1))
	gridEdges(side, func(u, v int) { fmt.Fprintln(w, 2, u, v) })
	gridEdges(side, func(int, int) {
		fmt.Fprintf(w, "4 %.4f %.4f %.4f %.4f\n", 0.1+r.Float64(), 0.1+r.Float64(), 0.1+r.Float64(), 0.1+r.Float64())
	})
}

// productType has a third of its constraints tie variables, and the rest weigh them with fractions.
func productType(w io.Writer, r *rand.Rand, constraints int) {
	const functions = 200
	for i := range functions {
		fmt.Fprintf(w, "u%d = table(%d/%d, %d/%d)\n", i, 1+r.IntN(999), 1+r.IntN(999), 1+r.IntN(999), 1+r.IntN(999))
	}
	fmt.Fprintln(w, "ne = table(0, 2/3, 5/7, 0)")
	for v := range constraints / 3 {
		fmt.Fprintf(w, "u%d(a%d)\nu%d(b%[2]d)\nne(a%[2]d, b%[2]d)\n", r.IntN(functions), v, r.IntN(functions))
	}
}

// denseForm is one sign polynomial with half of all pairs.
func denseForm(w io.Writer, r *rand.Rand, n int) {
	fmt.Fprintf(w, "q = sign(x%d", n)
	var line []byte
	for i := 1; i <= n; i++ {
		line = line[:0]
		for j, prefix := i+1, fmt.Sprintf("+x%d*x", i); j <= n; j++ {
			if r.Uint32()&1 == 1 {
				line = strconv.AppendInt(append(line, prefix...), int64(j), 10)
			}
		}
		fmt.Fprintf(w, "%s\n", line)
	}
	fmt.Fprint(w, ")\nq(v1")
	for i := 2; i <= n; i++ {
		fmt.Fprintf(w, ", v%d", i)
	}
	fmt.Fprintln(w, ")")
}

// nearQuadratic is a quadratic sign on 200 variables, with some disjoint cubic terms.
func nearQuadratic(w io.Writer, r *rand.Rand, cubics int) {
	fmt.Fprintln(w, "cz = sign(x1*x2)\nccz = sign(x1*x2*x3)")
	for range 4000 {
		fmt.Fprintf(w, "cz(v%d, v%d)\n", r.IntN(200), r.IntN(200))
	}
	for i := range cubics {
		fmt.Fprintf(w, "ccz(v%d, v%d, v%d)\n", 3*i, 3*i+1, 3*i+2)
	}
}

// denseGlass has couplings on half of all pairs, so that its width is near its size.
func denseGlass(w io.Writer, r *rand.Rand, n int) {
	fmt.Fprintln(w, "f = table(3, 1, 2, 5)\ng = table(1, 4, 3, 2)")
	for i := range n {
		for j := range i {
			if r.IntN(2) == 0 {
				fmt.Fprintf(w, "%c(v%d, v%d)\n", "fg"[r.IntN(2)], i, j)
			}
		}
	}
}

// randomClauses returns random 3-CNF with the given number of clauses for each variable.
func randomClauses(ratio float64) family {
	return func(w io.Writer, r *rand.Rand, n int) {
		m := int(ratio * float64(n))
		fmt.Fprintf(w, "c t mc\np cnf %d %d\n", n, m)
		for range m {
			for range 3 {
				fmt.Fprint(w, (1+r.IntN(n))*(1-2*r.IntN(2)), " ")
			}
			fmt.Fprintln(w, 0)
		}
	}
}

// signedGates is a quadratic sign on a random graph of mean degree 10, as AND gates that weigh −1.
func signedGates(w io.Writer, r *rand.Rand, n int) {
	fmt.Fprintf(w, "c t wmc\np cnf %d %d\n", 6*n, 15*n)
	for v := 1; v <= 6*n; v++ {
		fmt.Fprintf(w, "c p weight %d %d 0\nc p weight -%[1]d 1 0\n", v, 1-2*min(1, (v-1)/n))
	}
	for gate := n + 1; gate <= 6*n; gate++ {
		a := r.IntN(n)
		fmt.Fprintf(w, "%d -%d 0\n%d -%[2]d 0\n-%[1]d -%[3]d %[2]d 0\n", 1+a, gate, 1+(a+1+r.IntN(n-1))%n)
	}
}
