package main

import (
	"os"
	"syscall"
)

// peakMemory returns the most that a process had resident. Linux starts the count
// from the size of this driver, so a figure below some 15 MiB only says "little".
func peakMemory(state *os.ProcessState) int64 {
	return 1024 * int64(uint64(state.SysUsage().(*syscall.Rusage).Maxrss))
}
