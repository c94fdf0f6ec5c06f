package main

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
)

// emit writes the result of a command, to standard output or to the file of --out.
func (a *app) emit(write func(w io.Writer) error) error {
	if a.out != "" && a.out != "-" && !isStandardOutput(a.out) {
		return writeWhole(a.out, write)
	}
	a.display.close()
	out := bufio.NewWriter(os.Stdout)
	if err := cmp.Or(write(out), out.Flush()); err != nil {
		return fmt.Errorf("writing the result: %w", err)
	}
	return nil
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

// followLinks returns the file that path leads to, which need not exist.
func followLinks(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(cmp.Or(dir, "."))
		if err != nil {
			return "", err
		}
		next, err := os.Readlink(filepath.Join(dir, name))
		if isLink := err == nil; !isLink {
			return filepath.Join(dir, name), nil
		}
		if path = next; !filepath.IsAbs(next) {
			path = dir + string(filepath.Separator) + next
		}
	}
	return "", errors.New("too many symbolic links")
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

// unfinished holds the temporary files that are being written.
var unfinished sync.Map

// writeWhole writes a file under a hidden name, and renames it once it is safely on disk.
func writeWhole(path string, write func(w io.Writer) error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("writing %s: %w", path, err)
		}
	}()
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() { // a device or a pipe must not be replaced
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return errors.Unwrap(err)
		}
		out := bufio.NewWriter(file)
		return cmp.Or(write(out), out.Flush(), file.Close())
	}
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	temporary := filepath.Join(filepath.Dir(target), fmt.Sprintf(".%.100s.%s.tmp", filepath.Base(target), rand.Text()[:8]))
	unfinished.Store(temporary, true)
	defer unfinished.Delete(temporary)
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return errors.Unwrap(err) // without the temporary name
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	out := bufio.NewWriter(file)
	if err = cmp.Or(write(out), out.Flush(), file.Sync(), file.Close()); err == nil {
		err = os.Rename(temporary, target)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to report
	}
	return err
}

// abandonWrites removes the files of work that will not be waited for.
func abandonWrites() {
	for path := range unfinished.Range {
		_ = os.Remove(path.(string)) // it may just have been renamed
	}
}
