package text

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// ReadJSON decodes r, as Decode does, and stores the one JSON value in it. It
// refuses text longer than limit. Its errors name the line.
func ReadJSON[T any](r io.Reader, limit int64, into *T) error {
	plain, err := Decode(r)
	if err != nil {
		return err
	}
	data, err := io.ReadAll(io.LimitReader(plain, limit+1))
	switch {
	case err != nil:
		return err
	case int64(len(data)) > limit:
		return fmt.Errorf("it is longer than %d MiB", limit>>20)
	case len(bytes.TrimSpace(data)) == 0:
		return errors.New("it is empty")
	}
	line := func(offset int64) int { return 1 + bytes.Count(data[:offset], []byte("\n")) }
	err = json.Unmarshal(data, into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: not JSON, or cut off: %w", line(syntax.Offset), err)
	}
	if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: %.40s is not allowed at %q", line(kind.Offset), kind.Value, "."+kind.Field)
	}
	return err
}
