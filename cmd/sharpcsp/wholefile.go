package main

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
)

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
		return cmp.Or(buffered(file, write), file.Close())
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
	if err = cmp.Or(buffered(file, write), file.Sync(), file.Close()); err == nil {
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
