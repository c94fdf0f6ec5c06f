package main

import (
	"cmp"
	"context"
	"errors"
	"math"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/sharpcsp/sharpcsp/solve"
)

// grace is how long work that was told to stop may take to say why it was long.
const grace = 300 * time.Millisecond

// action runs the work of a command under the time and memory limits. It returns
// even if the work is stuck reading a terminal, or inside one long multiplication.
func (a *app) action(work func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(c *cobra.Command, args []string) error {
		if err := c.ValidateRequiredFlags(); err != nil {
			return err
		}
		if a.resume && (a.out == "" || a.out == "-" || a.output != "json") {
			return usageError("--resume needs --output json and --out FILE")
		}
		a.started, a.display = true, newDisplay(a.quiet)
		ctx, cancel := context.WithCancelCause(c.Context())
		defer cancel(nil)
		if a.timeout > 0 {
			var stop context.CancelFunc
			ctx, stop = context.WithTimeout(ctx, a.timeout)
			defer stop()
		}
		if a.workers > 0 && a.workers < runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(a.workers) // so that the collector keeps to it too
		}
		wanted := cmp.Or(a.memory, defaultMemory())
		a.memory = min(wanted, addressSpace())
		if a.capped = a.memory < wanted && a.memory < math.MaxInt/2; sameFile(a.out, append(args, a.evidence)) {
			return usageError("--out names a file that is also an input")
		}
		tuneCollector(a.memory)
		go watchMemory(ctx, cancel, a.memory, a.capped)
		done := make(chan error, 1)
		go func() { done <- work(ctx, args) }()
		var err error
		select {
		case err = <-done:
		case <-ctx.Done():
			wait := grace
			if errors.Is(context.Cause(ctx), solve.ErrMemory) { // the work may still be growing
				wait /= 50
			}
			select {
			case err = <-done:
			case <-time.After(wait):
				abandonWrites()
				err = ctx.Err()
			}
		}
		if ctx.Err() == nil || !errors.Is(err, ctx.Err()) {
			return err
		}
		stopped := &solve.StoppedError{Err: context.Cause(ctx), Hardness: a.display.doing()}
		if known, ok := errors.AsType[*solve.StoppedError](err); ok {
			stopped.Hardness = known.Hardness
		}
		return stopped
	}
}

func sameFile(path string, others []string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && slices.ContainsFunc(others, func(other string) bool {
		otherInfo, err := os.Stat(other)
		return err == nil && os.SameFile(info, otherInfo)
	})
}

// options returns the flags as options for solving.
func (a *app) options() []solve.Option {
	// The solver's budget is what the instance leaves, less room for garbage.
	budget := max(a.memory-metric("/memory/classes/heap/objects:bytes")-runtimeBytes, a.memory/3) * 2 / 3
	options := []solve.Option{solve.WithMethod(a.method), solve.WithWorkers(a.workers), solve.WithMemory(max(1, budget)), solve.WithDigits(a.digits), solve.WithMaxAnswerDigits(a.answerDigits)}
	if a.unsimplified {
		options = append(options, solve.WithoutSimplification())
	}
	return append(options, solve.WithProgress(a.display.show))
}
