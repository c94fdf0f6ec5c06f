package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/solve"
)

const (
	shownDigits = 15  // of a number that is not shown exactly
	longestZ    = 400 // characters, before the short form is used
)

// describe writes Z for people: exactly if that is short or asked for.
func (a *app) describe(result *solve.Result) string {
	z := result.Z()
	x, exact := z.Rat()
	switch {
	case !exact && z.Sign() == 0:
		return fmt.Sprintf("Z is in %v", z)
	case !exact:
		return fmt.Sprintf("Z ≈ %s\nZ is in %v", z.Text(result.Digits()), z)
	}
	digits := int(float64(x.Num().BitLen()+x.Denom().BitLen()-2)*math.Log10(2)) + 1
	switch {
	case digits > longestZ && !a.full:
		return fmt.Sprintf("Z ≈ %s\nThe exact value has about %d digits; --full prints them.", z.Text(shownDigits), digits)
	case x.IsInt() || a.full:
		return fmt.Sprintf("Z = %v", z)
	}
	return fmt.Sprintf("Z = %v\nZ ≈ %s", z, z.Text(shownDigits))
}

func logText(z solve.Value) string {
	if log := z.Log10(); !math.IsInf(log, -1) {
		return strconv.FormatFloat(log, 'g', shownDigits, 64)
	}
	return "-inf"
}

func (a *app) printZ(result *solve.Result) error {
	a.display.show(solve.Progress{Stage: "printing"})
	switch z := result.Z(); a.output {
	case "json":
		return a.emitJSON(indented(result))
	case "uai":
		if z.Sign() < 0 || math.IsNaN(z.Log10()) {
			return fmt.Errorf("the UAI result is log10 Z, but Z is %s; use another --output", z.Text(shownDigits))
		}
		return a.emitText("PR\n%s", logText(z))
	}
	text := a.describe(result) + "\nmethod: " + result.Method().String()
	if part, ok := result.Part(); ok {
		text += "\n" + part.String()
	}
	return a.emitText("%s", text)
}

func competitionLines(result *solve.Result, satisfiable, weighted bool) string {
	z := result.Z()
	status, task, estimate, notation := "UNSATISFIABLE", "mc", "log10-estimate", "exact arb int"
	if satisfiable {
		status = "SATISFIABLE"
	}
	if z.Sign() < 0 {
		estimate = "neglog10-estimate"
	}
	x, exact := z.Rat()
	var number string
	switch {
	case !exact:
		notation = "approx arb prec-sci"
		number, _ = z.Bounds(result.Digits() + 2)
	case weighted:
		notation, number = "exact arb frac", x.String()
	default:
		number = x.RatString()
	}
	if weighted {
		task = "wmc"
	}
	return fmt.Sprintf("s %s\nc s type %s\nc s %s %s\nc s %s %s", status, task, estimate, logText(z), notation, number)
}

func (a *app) printMarginals(w io.Writer, in *instance.Instance, result *solve.Result) error {
	digits := cmp.Or(result.Digits(), 10)
	show := func(x solve.Value) string {
		if a.full {
			return x.String()
		}
		return x.Text(digits)
	}
	fmt.Fprintf(w, "%s\n\n", a.describe(result))
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "variable\tweight at 1\tshare of Z")
	for v := range in.NumVariables() {
		share := "undefined"
		if x, ok := result.Share(v, true); ok {
			share = show(x)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", in.Name(v), show(result.Marginal(v, true)), share)
	}
	return table.Flush()
}

func (a *app) printMAR(in *instance.Instance, result *solve.Result) error {
	if result.Z().Sign() == 0 {
		return errors.New("the UAI result is probabilities, which are undefined as Z is 0; use another --output")
	}
	words := []string{strconv.Itoa(in.NumVariables())}
	for v := range in.NumVariables() {
		words = append(words, "2")
		for _, one := range []bool{false, true} {
			share, _ := result.Share(v, one)
			words = append(words, share.Text(cmp.Or(result.Digits(), shownDigits)))
		}
	}
	return a.emitText("MAR\n%s", strings.Join(words, " "))
}
