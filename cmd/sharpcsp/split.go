package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/instance/scsp"
	"github.com/sharpcsp/sharpcsp/solve"
)

func (a *app) split() *cobra.Command {
	var parts int
	var dir string
	c := &cobra.Command{
		Use:   "split FILE --parts N --dir DIR",
		Short: "Cut an instance into files whose partition functions add up to Z",
		Example: `  sharpcsp split big.cnf --parts 64 --dir parts
  parallel sharpcsp solve {} --output json --out results/{/.}.json --resume ::: parts/part-*
  sharpcsp combine results/*.json`,
		Args: cobra.ExactArgs(1),
		RunE: a.action(func(ctx context.Context, args []string) error {
			in, err := a.load(ctx, args[0])
			if err != nil {
				return err
			}
			all, err := solve.Split(ctx, in, parts, a.options()...)
			if err != nil {
				return err
			}
			var paths []string
			for part := range all {
				label, _ := part.Part()
				if label.Number == 1 {
					err = prepareDirectory(dir, label)
				}
				paths = append(paths, partPath(dir, label))
				if err = errors.Join(err, ctx.Err()); err == nil {
					err = writeWhole(partPath(dir, label), func(w io.Writer) error { return scsp.Write(w, part) })
				}
				if err != nil {
					return err
				}
			}
			if len(paths) == 1 && parts > 1 {
				a.display.note("the instance is easy as it is, so it stays one part")
			}
			if a.output == "json" {
				return a.emitJSON(indented(map[string][]string{"parts": paths}))
			}
			return a.emitText("%s", strings.Join(paths, "\n"))
		}),
	}
	a.solveFlags(c)
	a.outputFlags(c, "text", "json")
	c.Flags().Var(whole(&parts, 1, solve.MaxParts), "parts", "make at most this many parts")
	c.Flags().StringVar(&dir, "dir", "", "write them into this `DIR`, as part-1.scsp and so on")
	_ = errors.Join(c.MarkFlagRequired("parts"), c.MarkFlagRequired("dir"), c.MarkFlagDirname("dir")) // the flags exist
	return c
}

func partPath(dir string, p instance.Part) string {
	return filepath.Join(dir, fmt.Sprintf("part-%d.scsp", p.Number))
}

// prepareDirectory makes dir, and refuses it if it holds parts of another split,
// which a later glob would mix in. Those of this split are simply written again.
func prepareDirectory(dir string, first instance.Part) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, "part-") && strings.HasSuffix(name, ".scsp") {
			file, err := os.Open(filepath.Join(dir, name))
			if err != nil {
				return err
			}
			var found instance.Part
			_, _ = fmt.Fscanf(file, "part %d of %d split %s", &found.Number, &found.Of, &found.Split) // anything else is foreign
			if err := file.Close(); err != nil || found.Split != first.Split {
				return errors.Join(err, fmt.Errorf("%s belongs to another split; remove the old parts, or choose another --dir", file.Name()))
			}
		}
	}
	return err
}

func (a *app) combine() *cobra.Command {
	c := &cobra.Command{
		Use:     "combine RESULT...",
		Short:   "Add up the results of all the parts of a split",
		Example: `  sharpcsp combine results/*.json`,
		Args:    cobra.MinimumNArgs(1),
		RunE: a.action(func(ctx context.Context, paths []string) error {
			var results []*solve.Result
			var names []string
			var faults []error
			for _, path := range paths {
				if result, err := readResult(ctx, path); err != nil {
					faults = append(faults, err)
				} else {
					results, names = append(results, result), append(names, path)
				}
			}
			sum, err := solve.Combine(ctx, results...)
			if e, ok := errors.AsType[*solve.CombineError](err); ok {
				faults = append(faults, blame(e, results, names)...)
			}
			if err := errors.Join(append([]error{err}, faults...)...); err != nil {
				return err
			}
			asSure := func(r *solve.Result) bool { return r.Digits() == sum.Digits() }
			if !slices.ContainsFunc(results, asSure) || math.IsNaN(sum.Z().Log10()) {
				a.display.note("warning: the parts cancel, so the sum has fewer digits than they do; solve them with more --digits, or exactly")
			}
			return a.printZ(sum)
		}),
	}
	a.runFlags(c)
	a.outputFlags(c, "text", "json", "uai")
	a.fullFlag(c)
	return c
}

func readResult(ctx context.Context, path string) (*solve.Result, error) {
	file, name, err := open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	result, err := solve.ReadResult(ctx, file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return result, nil
}

// blame names the files behind a refusal.
func blame(e *solve.CombineError, results []*solve.Result, names []string) (faults []error) {
	for i, r := range results {
		part, isPart := r.Part()
		switch {
		case !isPart:
			faults = append(faults, fmt.Errorf("%s: the result of a whole instance, not of a part", names[i]))
		case slices.Contains(e.Foreign, i):
			faults = append(faults, fmt.Errorf("%s: %v of another split", names[i], part))
		case slices.Contains(e.Repeated, part.Number):
			faults = append(faults, fmt.Errorf("%s: one of several results for %v", names[i], part))
		}
	}
	const mostNamed = 64
	for _, number := range e.Missing[:min(len(e.Missing), mostNamed)] {
		faults = append(faults, fmt.Errorf("no result for %s", partPath("", instance.Part{Number: number})))
	}
	return faults
}
