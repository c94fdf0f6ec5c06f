package main

import (
	"context"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/instance/dimacs"
	"github.com/sharpcsp/sharpcsp/instance/format"
	"github.com/sharpcsp/sharpcsp/solve"
)

func (a *app) solve() *cobra.Command {
	var planOnly, resume bool
	c := &cobra.Command{
		Use:   "solve FILE",
		Short: "Compute Z, exactly or to proven digits",
		Example: `  sharpcsp solve examples/lattice.scsp
  sharpcsp solve formula.cnf.gz --timeout 10m --output competition
  sharpcsp solve model.uai --evidence model.uai.evid --digits 12
  sharpcsp solve formula.cnf --plan`,
		Args: cobra.ExactArgs(1),
		RunE: a.action(func(ctx context.Context, args []string) error {
			switch {
			case resume && (a.out == "" || a.out == "-" || a.output != "json"):
				return usageError("--resume needs --output json and --out FILE")
			case planOnly && a.output != "" && a.output != "text" && a.output != "json":
				return usageError("--plan prints text or json")
			}
			in, err := a.load(ctx, args[0])
			if err != nil {
				return err
			}
			if resume && a.alreadySolved(ctx, in) {
				a.display.note("%s already holds the result", a.out)
				return nil
			}
			plan, err := solve.NewPlan(ctx, in, a.options()...)
			if err != nil {
				return err
			}
			if planOnly {
				return a.printPlan(plan)
			}
			a.advise(in, plan)
			result, err := plan.Run(ctx)
			if err != nil {
				return err
			}
			if a.output == "competition" {
				return a.printForCompetition(ctx, in, result)
			}
			return a.printZ(result)
		}),
	}
	a.solveFlags(c)
	a.outputFlags(c, "text", "json", "competition", "uai")
	a.fullFlag(c)
	c.Flags().BoolVar(&planOnly, "plan", false, "print the components, methods and predicted costs, and stop")
	c.Flags().BoolVar(&resume, "resume", false, "do nothing if the file of --out already holds the result of this part")
	return c
}

func (a *app) marginals() *cobra.Command {
	c := &cobra.Command{
		Use:   "marginals FILE",
		Short: "For each variable, compute the part of Z in which it is 1",
		Example: `  sharpcsp marginals examples/alarm.uai --evidence examples/alarm.uai.evid
  sharpcsp marginals model.uai --digits 9 --output uai`,
		Args: cobra.ExactArgs(1),
		RunE: a.action(func(ctx context.Context, args []string) error {
			in, err := a.load(ctx, args[0])
			if err != nil {
				return err
			}
			plan, err := solve.NewPlan(ctx, in, append(a.options(), solve.WithMarginals())...)
			if err != nil {
				return err
			}
			a.advise(in, plan)
			result, err := plan.Run(ctx)
			switch {
			case err != nil:
				return err
			case a.output == "json":
				return a.emitJSON(indented(result))
			case a.output == "uai":
				return a.printMAR(in, result)
			}
			return a.emit(func(w io.Writer) error { return a.printMarginals(w, in, result) })
		}),
	}
	a.solveFlags(c)
	a.outputFlags(c, "text", "json", "uai")
	a.fullFlag(c)
	return c
}

// advise says, before the work starts, what a user may not have meant.
func (a *app) advise(in *instance.Instance, plan *solve.Plan) {
	if in.NumVariables() == 0 && in.NumConstraints() == 0 && a.format == format.SCSP {
		a.display.note("the file is a language, with no variables or constraints; perhaps you want classify")
	}
	var exact, rounded float64
	for _, c := range plan.Components() {
		if c.Method == solve.Elimination && !c.SearchFirst {
			exact, rounded = exact+c.Seconds, rounded+c.RoundedSeconds
		}
	}
	if a.digits == 0 && exact > 2 && exact > 10*rounded && !math.IsInf(exact, 1) {
		a.display.note("the exact answer is predicted to take %.0f s of one core; --digits 12 would give proven digits in %.2g s", exact, rounded)
	}
}

// alreadySolved reports whether the file of --out answers this very part, well enough.
func (a *app) alreadySolved(ctx context.Context, in *instance.Instance) bool {
	result, err := readResult(ctx, a.out)
	if err != nil {
		return false
	}
	wanted, isPart := in.Part()
	found, _ := result.Part()
	return isPart && found == wanted && (result.Digits() == 0 || a.digits > 0 && result.Digits() >= a.digits)
}

type componentSummary struct {
	Variables   int          `json:"variables"`
	Constraints int          `json:"constraints"`
	Method      solve.Method `json:"method"`
	Size        int          `json:"size"`
	SearchFirst bool         `json:"search_first"`
	Seconds     *float64     `json:"seconds"` // null if it cannot be predicted
	Bytes       float64      `json:"bytes"`
}

func (a *app) printPlan(plan *solve.Plan) error {
	if a.output != "json" {
		return a.emitText("%v", plan)
	}
	components := []componentSummary{}
	for _, c := range plan.Components() {
		s := componentSummary{c.Variables, c.Constraints, c.Method, c.Size, c.SearchFirst, nil, math.Round(c.Bytes)}
		if c.Method != solve.Search && !math.IsInf(c.Seconds, 1) {
			s.Seconds = &c.Seconds
		}
		components = append(components, s)
	}
	return a.emitJSON(indented(map[string][]componentSummary{"components": components}))
}

// printForCompetition decides satisfiability apart from Z, since weights can be 0 or cancel.
func (a *app) printForCompetition(ctx context.Context, in *instance.Instance, result *solve.Result) error {
	formula, weighted := in, true
	if a.format == format.DIMACS && a.evidence == "" {
		formula = dimacs.Formula(in)
		weighted = formula.NumConstraints() < in.NumConstraints()
	}
	satisfiable := result.Z().Sign() != 0
	if !satisfiable && weighted {
		var err error
		if satisfiable, err = solve.Satisfiable(ctx, formula, a.options()...); err != nil {
			return err
		}
	}
	return a.emitText("%s", competitionLines(result, satisfiable, weighted))
}
