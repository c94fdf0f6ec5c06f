package text

import (
	"bufio"
	"context"
	"io"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/internal/fileconfig"
)

// A Writer buffers output. Its first failure sticks, and the end of its context is
// one, so a loop need only look at OK and leave the error to Flush.
type Writer struct {
	buffer *bufio.Writer
	err    error
	config fileconfig.Config
}

type cancellable struct {
	ctx context.Context
	to  io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.to.Write(p)
}

// NewWriter returns a Writer to w.
func NewWriter(ctx context.Context, w io.Writer, options ...instance.FileOption) *Writer {
	return &Writer{buffer: bufio.NewWriterSize(cancellable{ctx, w}, bufferSize), config: configure(options)}
}

// Write makes w an io.Writer.
func (w *Writer) Write(p []byte) (n int, err error) {
	n, w.err = w.buffer.Write(p)
	return n, w.err
}

// Add is Write without the results.
func (w *Writer) Add(p []byte) { _, w.err = w.buffer.Write(p) }

// Warn passes a warning to the caller.
func (w *Writer) Warn(message string) {
	if w.config.Warn != nil {
		w.config.Warn(w.config.Name, 0, message)
	}
}

// DropsLabel warns if in is a part, for a format that cannot say so.
func (w *Writer) DropsLabel(in *instance.Instance) {
	if part, ok := in.Part(); ok {
		w.Warn("this format cannot say that the instance is " + part.String() + ", so its result will not combine")
	}
}

// OK reports whether all has gone well so far.
func (w *Writer) OK() bool { return w.err == nil }

// Flush writes what is buffered, and returns the first failure.
func (w *Writer) Flush() error { return w.buffer.Flush() }
