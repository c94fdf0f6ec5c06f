package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/instance/format"
	"github.com/sharpcsp/sharpcsp/instance/uai"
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
		if a.memory = min(cmp.Or(a.memory, defaultMemory()), addressSpace()); sameFile(a.out, append(args, a.evidence)) {
			return usageError("--out names a file that is also an input")
		}
		tuneCollector(a.memory)
		go watchMemory(ctx, cancel, a.memory)
		done := make(chan error, 1)
		go func() { done <- work(ctx, args) }()
		var err error
		select {
		case err = <-done:
		case <-ctx.Done():
			select {
			case err = <-done:
			case <-time.After(grace):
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

// open returns a file, or standard input for "-", with its name for messages.
func open(path string) (io.ReadCloser, string, error) {
	if path == "-" {
		return io.NopCloser(os.Stdin), "standard input", nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, path, err
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, path, errors.Join(fmt.Errorf("%s is a directory", path), file.Close())
	}
	return file, path, nil
}

// withFile calls use with an open file and the options for reading it.
func (a *app) withFile(path string, use func(io.Reader, ...instance.ReadOption) error) error {
	file, name, err := open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	limits := a.limits
	if limits.Memory == 0 { // the default suits the default budget
		limits.Memory = max(1<<20, min(a.memory/2, max(a.memory/4, instance.DefaultLimits().Memory)))
	}
	return use(file, instance.WithName(name), instance.WithLimits(limits), instance.WithWarnings(func(w instance.Warning) { a.display.note("warning: %v", w) }))
}

// load reads an instance, and applies the evidence. It sets a.format to the format that it was in.
func (a *app) load(ctx context.Context, path string) (in *instance.Instance, err error) {
	if path == "-" && a.evidence == "-" {
		return nil, usageError("the instance and the evidence cannot both be standard input")
	}
	err = a.withFile(path, func(r io.Reader, options ...instance.ReadOption) error {
		if a.format == 0 {
			in, a.format, err = format.Read(ctx, r, options...)
		} else {
			in, err = a.format.Read(ctx, r, options...)
		}
		if errors.Is(err, instance.ErrLimit) && a.limits.Memory == 0 && a.memory < solve.DefaultMemory && strings.Contains(err.Error(), "(memory)") {
			return fmt.Errorf("%w: %w", solve.ErrMemory, err) // the limit came from the budget
		}
		return err
	})
	if err == nil && a.evidence != "" {
		if a.format == format.DIMACS {
			a.display.note("warning: evidence counts variables from 0, so its variable 0 is variable 1 of the formula")
		}
		err = a.withFile(a.evidence, func(r io.Reader, options ...instance.ReadOption) error {
			return uai.ReadEvidence(ctx, r, in, options...)
		})
	}
	return in, err
}

// options returns the flags as options for solving.
func (a *app) options() []solve.Option {
	// The solver's budget is what the instance leaves, less room for garbage.
	budget := max(a.memory-metric("/memory/classes/heap/objects:bytes")-runtimeBytes, a.memory/3) * 2 / 3
	options := []solve.Option{solve.WithMethod(a.method), solve.WithWorkers(a.workers), solve.WithMemory(max(1, budget)), solve.WithDigits(a.digits)}
	if a.answerDigits > 0 {
		options = append(options, solve.WithMaxAnswerDigits(a.answerDigits))
	}
	if a.unsimplified {
		options = append(options, solve.WithoutSimplification())
	}
	return append(options, solve.WithProgress(a.display.show))
}
