package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/dustin/go-humanize"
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
		if c.Flags().Lookup("memory") != nil {
			a.memory = cmp.Or(a.memory, solve.DefaultMemory)
			tuneCollector(a.memory)
			go watchMemory(ctx, cancel, a.memory)
		}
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
		stopped := &solve.StoppedError{Err: context.Cause(ctx), Hardness: "it was still being read or written"}
		if known, ok := errors.AsType[*solve.StoppedError](err); ok {
			stopped.Hardness = known.Hardness
		}
		return stopped
	}
}

// runtimeBytes is about what the process takes before it has done anything.
const runtimeBytes = 12 << 20

// tuneCollector makes the collector keep to the budget, and run seldom far below it.
func tuneCollector(budget int64) {
	debug.SetMemoryLimit(max(budget, runtimeBytes))
	if os.Getenv("GOGC") != "" {
		return
	}
	// A small heap is collected only once it has grown to a few tens of MiB.
	debug.SetGCPercent(800)
	runtime.AddCleanup(new([16]byte), func(int) { debug.SetGCPercent(100) }, 0)
}

// watchMemory ends the work if what it holds passes the budget, in spite of the
// solver's own accounts. They are estimates, and do not cover reading.
func watchMemory(ctx context.Context, cancel context.CancelCauseFunc, budget int64) {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	ticker := time.NewTicker(10 * time.Millisecond)
	defer ticker.Stop()
	for ctx.Err() == nil {
		<-ticker.C
		if metrics.Read(sample); sample[0].Value.Uint64() > uint64(max(budget, runtimeBytes)) {
			cancel(fmt.Errorf("%w (the budget is %s)", solve.ErrMemory, humanize.IBytes(uint64(budget))))
		}
	}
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
	a.display.show(solve.Progress{Stage: "reading"})
	limits := a.limits
	if a.memory > solve.DefaultMemory && limits.Memory == 0 {
		limits.Memory = a.memory / 4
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
		return err
	})
	if err == nil && a.evidence != "" {
		err = a.withFile(a.evidence, func(r io.Reader, options ...instance.ReadOption) error {
			return uai.ReadEvidence(ctx, r, in, options...)
		})
	}
	return in, err
}

// options returns the flags as options for solving.
func (a *app) options() []solve.Option {
	// The solver's budget is what the instance leaves, less room for garbage.
	held := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(held)
	budget := max(a.memory-int64(held[0].Value.Uint64())-runtimeBytes, a.memory/3) * 3 / 4
	options := []solve.Option{solve.WithMethod(a.method), solve.WithWorkers(a.workers), solve.WithMemory(max(1, budget)), solve.WithDigits(a.digits)}
	if a.answerDigits > 0 {
		options = append(options, solve.WithAnswerDigits(a.answerDigits))
	}
	if a.unsimplified {
		options = append(options, solve.WithoutSimplification())
	}
	if a.display.live {
		options = append(options, solve.WithProgress(a.display.show))
	}
	return options
}
