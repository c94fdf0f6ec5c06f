package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/sharpcsp/sharpcsp/solve"
)

const (
	runtimeBytes = 12 << 20 // about what the process takes before it has done anything
	codeBytes    = 4 << 20  // the part of that which the collector does not know of
)

// systemNumber returns the number that follows label in one of Linux's files about
// the process, or false on another system, or if there is none.
func systemNumber(path, label string) (int64, bool) {
	text, _ := os.ReadFile(path) // no file, no number
	found := regexp.MustCompile(`(?m)^` + label + `\s*(\d+)`).FindSubmatch(text)
	if found == nil {
		return 0, false
	}
	n, err := strconv.ParseInt(string(found[1]), 10, 64)
	return n, err == nil
}

// defaultMemory is the library's default, unless the machine or the container has less.
func defaultMemory() int64 {
	most := solve.DefaultMemory
	if kilobytes, ok := systemNumber("/proc/meminfo", "MemTotal:"); ok {
		most = min(most, kilobytes*768)
	}
	if bytes, ok := systemNumber("/sys/fs/cgroup/memory.max", ""); ok {
		most = min(most, bytes/4*3)
	}
	return most
}

// chooseBudget returns the budget for what --memory asked, or for 0. It is capped at what
// is safe under "ulimit -v", past which Go crashes: the heap takes addresses in large
// steps, and gives none back.
func chooseBudget(asked int64) (bytes int64, capped bool) {
	asked = min(cmp.Or(asked, defaultMemory()), math.MaxInt/2)
	limit, ok := systemNumber("/proc/self/limits", "Max address space")
	if !ok {
		return asked, false
	}
	kilobytes, _ := systemNumber("/proc/self/status", "VmSize:")
	safe := max(runtimeBytes, (limit-1024*kilobytes-(128<<20))/2)
	return min(asked, safe), safe < asked
}

// tuneCollector makes the collector keep to the budget, and run seldom far below it.
func tuneCollector(budget int64) {
	debug.SetMemoryLimit(max(budget/10*9-codeBytes, runtimeBytes))
	if os.Getenv("GOGC") != "" {
		return
	}
	// A small heap is collected only once it has grown to a few tens of MiB.
	debug.SetGCPercent(800)
	runtime.AddCleanup(new([32]byte), func(int) { debug.SetGCPercent(100) }, 0)
}

func metric(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// resident returns the memory that the process has touched, if the system tells.
func resident() int64 {
	if kilobytes, ok := systemNumber("/proc/self/status", "VmRSS:"); ok {
		return 1024 * kilobytes
	}
	return math.MaxInt64
}

// watchMemory ends the work if what it holds nears the budget, or if it outruns the
// collector, in spite of the accounts of the readers and the solver, which are
// estimates. Memory that was never touched, such as most of an xz dictionary, counts
// only if addresses are capped.
func watchMemory(ctx context.Context, cancel context.CancelCauseFunc, budget int64, capped bool) {
	near, past := max(budget/10*8, runtimeBytes), max(budget/10*11, 2*runtimeBytes)
	for ctx.Err() == nil {
		time.Sleep(3 * time.Millisecond)
		mapped := metric("/memory/classes/total:bytes") - metric("/memory/classes/heap/released:bytes")
		if metric("/gc/heap/live:bytes") > near && (capped || resident() > near) || mapped+codeBytes > past && resident() > past {
			cancel(fmt.Errorf("%w (the budget is %s)", solve.ErrMemory, humanize.IBytes(uint64(budget))))
		}
	}
}
