package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"sharpcsp": main}) }

// TestScripts runs testdata/script. There "status N COMMAND" requires that exit status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			if err := os.CopyFS(filepath.Join(env.WorkDir, "stored"), os.DirFS("testdata/stored")); err != nil {
				return err
			}
			return os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS("../../examples"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": requireStatus, "clique": writeClique},
	})
}

func requireStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// writeClique writes, for "clique N FILE", an instance of width N − 1 that nothing simplifies.
func writeClique(ts *testscript.TestScript, _ bool, args []string) {
	n, err := strconv.Atoi(args[0])
	ts.Check(err)
	text := []byte("f = table(3, 1, 2, 5)\n")
	for i := range n {
		for j := range i {
			text = fmt.Appendf(text, "f(v%d, v%d)\n", i, j)
		}
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), text, 0o666))
}
