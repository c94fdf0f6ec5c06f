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
	if a.out != "" && a.out != "-" {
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

// unfinished holds the temporary files that are being written.
var unfinished sync.Map

// writeWhole writes a file under a hidden name, and renames it once it is safely on disk.
func writeWhole(path string, write func(w io.Writer) error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("writing %s: %w", path, err)
		}
	}()
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
		if info, err = os.Stat(path); err == nil && !info.Mode().IsRegular() { // a device or a pipe must not be replaced
			file, err := os.OpenFile(path, os.O_WRONLY, 0)
			if err != nil {
				return err
			}
			return cmp.Or(write(file), file.Close())
		}
	}
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".%s.%s.tmp", filepath.Base(path), rand.Text()[:8]))
	unfinished.Store(temporary, true)
	defer unfinished.Delete(temporary)
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return errors.Unwrap(err) // without the temporary name
	}
	out := bufio.NewWriter(file)
	if err = cmp.Or(write(out), out.Flush(), file.Sync(), file.Close()); err == nil {
		err = os.Rename(temporary, path)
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
