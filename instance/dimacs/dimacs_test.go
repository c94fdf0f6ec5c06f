package dimacs_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/instance/dimacs"
	"github.com/sharpcsp/sharpcsp/internal/testkit"
	"github.com/sharpcsp/sharpcsp/solve"
	"github.com/sharpcsp/sharpcsp/weights"
)

// read takes lines that are separated by "|".
func read(text string) (in *instance.Instance, warnings string, err error) {
	in, err = dimacs.Read(context.Background(), strings.NewReader(strings.ReplaceAll(text, "|", "\n")),
		instance.WithWarnings(func(w instance.Warning) { warnings += w.String() }))
	return in, warnings, err
}

func TestDialects(t *testing.T) {
	for _, c := range [][3]string{ // the file, Z, and a warning
		{"p cnf 0 0", "1"},
		{"p cnf 5 1|2 0", "16"},
		{"p cnf 2 2|1 0|-1 0", "0"},
		{"p cnf 2 1|0", "0"},
		{"p cnf 2 1|1 -1 2 2 0", "4"},
		{"p  cnf  3  2  |1|c between|2 0 -3|0", "3"},
		{"p cnf 2 1|1 2 0 c a remark|%|0|", "3"},
		{"p cnf 2 1|" + strings.Repeat("1 ", 50000) + "2 0", "3"},
		{"p cnf 80 1|1 2 3 0", "1057810092162800527867904"},
		{"p cnf 3 2|x1 2 3 0|x -1 2 0", "2"},
		{"p cnf 1 2|x 1 1 -1 0|x-1 -1 -1 0", "1"},
		{"c p weight -2 1/3 0|p cnf 3 1|c p weight 1 -2 0|c p weight -1 0.5 0|1 2 0", "-10/3"},
		{"p cnf 1 0|c p weight 1 1 0|c p weight -1 -1 0", "0"},
		{"p cnf 2 2|c p weight 1 1e-300 0|c p weight 2 1e-300 0|1 0|2 0", "1/1" + strings.Repeat("0", 600)},
		{"p cnf 3 2|w 1 0.2|w\t2\t-1|1 0|3 0", "1/5"},
		{"p cnf 1 1|w 1 0|1 0", "0"},
		{"p wcnf 2 1|w 1 0.25 0|1 2 0", "3/2"},
		{"p cnf 2 0|w 1 0.25 0", "5/2", "a literal without one weighs 1"},
		{"c weights 2 3 5 7|p cnf 2 1|1 -2 0", "45"},
		{"c weights are absent|c index|c p|p cnf 1 0", "2"},
		{"p cnf 1 0|c MUST MULTIPLY BY 2**3", "16"},
		{"p cnf 1 0|c MUST MULTIPLY BY 3/2 0", "3"},
		{"p cnf 2 1|c p show 1 0|c p show 2 0|1 2 0", "3"},
		{"p cnf 2 1|c ind 1 0|1 2 0", "3", `line 2: "c ind" is taken as an independent support`},
		{"p cnf 2 7|1 2 0", "3", "line 1: the header announces 7 clauses, but the file has 1"},
		{"p cnf 2 2|1 0 c p weight 1 0.3 0|cp weights 2 0.5 0|2 0", "3/20"},
		{"p cnf 1 0|%|0|c p weight 1 0.3 0", "2", "line 4: this and all that follows is ignored"},
		{"c t wmc|p cnf 1 0", "2", "the file has no weights"},
		{"p cnf 1 0|c MUST MULTIPLY BY: 4", "8"},
		{"p cnf 1 0|c must multiply by the number of symmetries", "2", "line 2: this line is taken as a comment"},
		{"p cnf 1 0|c weight 1 0.3 0", "2", `a weight starts with "c p weight"`},
		{"c weights - none|c " + strings.Repeat("w", 5<<20) + "|p cnf 1 0", "2"},
		{"c weights: \u20143 5|p cnf 1 0 # one variable", "2"},
		{"p cnf 2 1|c p weight 1 0|c p weight 2 0.5|1 2 0 # a remark", "1/2"},
		{"c a comment\u2028p cnf 1 00", "2"},
		{"p cnf 1 99999999999", "2", "announces 99999999999 clauses"},
		{"p cnf 1 0|c weights: 2 per variable", "2", "line 2: this line is taken as a comment"},
		{"p cnf 1 0|c p weigth 1 0.3 0", "2", "line 2: this line, and any like it"},
		{"p cnf 1 0|c show 1 0", "2", `a projection with "c p show"`},
		{"c p wcnf 2 0|c p edge 125 301|c p = 160|c seed 7|p cnf 1 0|c MUST MULTIPLY BY 2**3 c from a preprocessor", "16"},
		{"p cnf 1 0|c see\u2028 1 0", "2"},
		{"c t pmc|p cnf 1 0", "2", "all variables are counted"},
	} {
		in, warnings, err := read(c[0])
		if err != nil {
			t.Errorf("%.60q: %v", c[0], err)
		} else if z := testkit.Must(solve.Partition(t.Context(), in)).RatString(); z != c[1] || (warnings == "") != (c[2] == "") || !strings.Contains(warnings, c[2]) {
			t.Errorf("%.60q: Z = %s with warnings %q; want %s and %q", c[0], z, warnings, c[1], c[2])
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"c only a comment":                           "there is no header",
		"% title|p cnf 1 0":                          `found "%" (a title`,
		"Xor chain|p cnf 1 0":                        `found "Xor" (a title`,
		"p cnf 1 0|c MUST MULTIPLY BY 2 ** 10":       `found "**" after the multiplier`,
		"p cnf 1 0|c MUST MULTIPLY BY 1\u00a0024":    `found "024" after the multiplier`,
		"p wcnf 1 0|w -1 0.5 0|w 1 0.2":              "line 3: the file ends inside a weight",
		"p cnf 1 0|c p wei":                          "cut off",
		"p cnf 1 0|c p weight-1 0.25 0":              "and then a space",
		"p cnf 1 0|c p weight 1 0|":                  "line 2: the weight is missing",
		"p cnf 1 0|c weights ,25 ,5":                 "write a decimal point",
		"p cnf 1 0|c weights - 0.5 0.5":              `expected a number, found "-"`,
		"p cnf 1 0|c MUST MULTIPLY BY (2**3)":        "expected a number",
		"1 2 0":                                      "line 1: expected the header",
		"p cnf 2":                                    "line 1: the header is not",
		"p cnf 2 1|p cnf 2 1":                        "line 2: a second header",
		"p cnf 99999999999 1":                        "over a limit (variables)",
		"p wcnf 2 1 9|9 1 2 0":                       "MaxSAT",
		"p wcnf 2 1|1 1 2 0":                         "MaxSAT",
		"p cnf 2 1|1 3 0":                            `line 2: literal "3" is beyond the 2 variables`,
		"p cnf 2 1|1 two 0":                          `line 2: expected a literal, found "two"`,
		"p cnf 2 2|1 0|-1|2":                         "line 3: the file ends inside a clause",
		"p cnf 2 2|1|x 1 2 0":                        "line 3: a parity line starts before",
		"p cnf 1 0|c p weight 1 0.2":                 "line 2: the file ends inside a weight",
		"p cnf 1 0|c p weight 1 0,5 0":               "write a decimal point",
		"p cnf 1 0|c p weight 1 1 2 0":               "a weight is one real number",
		"p cnf 1 0|c p weight 2 1 0":                 "line 2: literal 2 has a weight",
		"p cnf 1 0|w 1 .5|w 1 .6":                    "line 3: literal 1 has another weight on line 2",
		"p cnf 2 0|w 1 .5|c p weight 2 1 0":          "line 3: the file has weights both as",
		"p cnf 2 0|c weights 1 2 3":                  "lists 3 numbers",
		"p cnf 3 0|c p show 1 3 0":                   `line 2: projected counting is not supported: the projection ("c p show" or "vp") leaves out variable 2`,
		"p cnf 1 0|c p show 0":                       "projected counting",
		"p pcnf 2 0 1|vp 1 0":                        "projected counting",
		"p cnf 1 0|c MUST MULTIPLY BY 2**9999999999": "over a limit",
	} {
		if _, _, err := read(text); !errors.As(err, new(*instance.ParseError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestConstantsAreWrittenInTheRangeOfADouble(t *testing.T) {
	in, _, _ := read("p cnf 2000 0|w 1 0.5|c MUST MULTIPLY BY -3")
	var text strings.Builder
	testkit.Must(0, dimacs.Write(context.Background(), &text, in))
	for line := range strings.Lines(text.String()) {
		if words := strings.Fields(line); len(words) == 6 {
			if w, _ := strconv.ParseFloat(words[4], 64); w == 0 {
				t.Fatalf("%.40s underflows", line)
			}
		}
	}
	if back, _, err := read(text.String()); err != nil || testkit.Must(solve.Partition(t.Context(), back)).RatString() != "-3" {
		t.Errorf("Z is not -3 after %v", err)
	}
}

func ExampleRead() {
	in, err := dimacs.Read(context.Background(), strings.NewReader("p cnf 2 1\nc p weight 1 0.25 0\n1 2 0\n"))
	fmt.Println(in.Functions(), err)
	// Output:
	// [clause(x1, x2) table(3/4, 1/4)] <nil>
}

func ExampleWrite() {
	in := instance.New(2)
	in.Add(weights.Ints(1, 1, 1, 0), 0, 1)
	in.Add(weights.Theta(big.NewRat(1, 3)), 1)
	if err := dimacs.Write(context.Background(), os.Stdout, in); err != nil {
		panic(err)
	}
	// Output:
	// c t wmc
	// p cnf 2 1
	// c p weight 1 1 0
	// c p weight -1 1 0
	// c p weight 2 1/3 0
	// c p weight -2 1 0
	// -2 -1 0
}
