package text

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"

	"github.com/sharpcsp/sharpcsp/instance"
)

// jsonGrowth is how many times its length JSON may take while it is read. Lists of
// very short items take more; the callers bound those by other means.
const jsonGrowth = 4

// ReadJSON decodes r, as Decode does, and stores the one JSON value in it. It
// fails as a Scanner does, and returns that for any further errors.
func ReadJSON[T any](ctx context.Context, r io.Reader, into *T, options ...instance.FileOption) *Scanner {
	s := Open(ctx, r, options...)
	var data []byte
	for s.Peek() != End {
		piece := s.buffer[s.at:]
		data, s.at = append(data, piece...), len(s.buffer)
		s.Charge(jsonGrowth * int64(len(piece)))
	}
	if len(bytes.TrimSpace(data)) == 0 {
		s.Fail(s.ErrorAt(0, "the file is empty"))
	}
	if s.err != nil {
		return s
	}
	line := func(offset int64) int { return 1 + bytes.Count(data[:offset], []byte("\n")) }
	err := json.Unmarshal(data, into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		s.Fail(s.ErrorAt(line(syntax.Offset), "not JSON, or cut off: %w", err))
	} else if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		s.Fail(s.ErrorAt(line(kind.Offset), "%.40s is not allowed at %q", kind.Value, "."+kind.Field))
	} else if err != nil {
		s.Fail(s.ErrorAt(0, "%w", err))
	}
	return s
}
