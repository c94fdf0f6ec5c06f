package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
)

// emit writes the result of a command, to standard output or to the file of --out.
func (a *app) emit(write func(w io.Writer) error) error {
	if a.out != "" && a.out != "-" && !isStandardOutput(a.out) {
		return writeWhole(a.out, write)
	}
	a.display.close()
	if err := buffered(os.Stdout, write); err != nil {
		return fmt.Errorf("writing the result: %w", err)
	}
	return nil
}

func buffered(to io.Writer, write func(w io.Writer) error) error {
	out := bufio.NewWriter(to)
	return cmp.Or(write(out), out.Flush())
}

func (a *app) emitText(format string, args ...any) error {
	return a.emit(func(w io.Writer) error {
		_, err := fmt.Fprintf(w, format+"\n", args...)
		return err
	})
}

func (a *app) emitJSON(data []byte, err error) error {
	if err != nil {
		return err
	}
	return a.emit(func(w io.Writer) error {
		_, err := w.Write(append(data, '\n'))
		return err
	})
}

func indented[T any](result T) ([]byte, error) { return json.MarshalIndent(result, "", "  ") }

// isStandardOutput knows it by any name, such as /dev/stdout.
func isStandardOutput(path string) bool {
	named, err := os.Stat(path)
	standard, standardErr := os.Stdout.Stat()
	return err == nil && standardErr == nil && os.SameFile(named, standard)
}

// A watchedWriter keeps its first failure, for text whose errors cobra drops.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	w.err = cmp.Or(w.err, err)
	return n, err
}
