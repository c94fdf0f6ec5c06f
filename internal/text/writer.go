package text

import (
	"bufio"
	"context"
	"io"
)

// A Writer buffers output. Its first failure sticks, and the end of its context is
// one, so a loop need only look at OK and leave the error to Flush.
type Writer struct {
	buffer *bufio.Writer
	err    error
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
func NewWriter(ctx context.Context, w io.Writer) *Writer {
	return &Writer{buffer: bufio.NewWriterSize(cancellable{ctx, w}, bufferSize)}
}

// Write makes w an io.Writer.
func (w *Writer) Write(p []byte) (n int, err error) {
	n, w.err = w.buffer.Write(p)
	return n, w.err
}

// Add is Write without the results.
func (w *Writer) Add(p []byte) { _, w.err = w.buffer.Write(p) }

// OK reports whether all has gone well so far.
func (w *Writer) OK() bool { return w.err == nil }

// Flush writes what is buffered, and returns the first failure.
func (w *Writer) Flush() error { return w.buffer.Flush() }
