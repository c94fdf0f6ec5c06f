package text

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"

	"github.com/mikelolasagasti/xz"
	encodings "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxDictionary is what an xz header may ask for: four times that of xz -9.
const maxDictionary = 256 << 20

var unreadable = map[string]string{
	"BZh91AY":          "compressed with bzip2; only gzip and xz are read",
	"\x28\xb5\x2f\xfd": "compressed with zstd; only gzip and xz are read",
	"PK\x03\x04":       "a zip archive; unpack it first",
	"\xff\xfe\x00\x00": "in UTF-32; save it as UTF-8",
	"\x00\x00\xfe\xff": "in UTF-32; save it as UTF-8",
}

// Decode undoes compression and encoding, which it tells from the content. It
// returns UTF-8 in which every line ends with \n, every kind of space is ' ',
// and every kind of minus sign is '-'. Bytes that are not UTF-8 pass through.
func Decode(r io.Reader) (io.Reader, error) {
	source := bufio.NewReaderSize(r, bufferSize)
	var inner io.Reader
	var err error
	switch head, _ := source.Peek(6); {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		inner, err = gzip.NewReader(source)
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		inner, err = xz.NewReader(source, maxDictionary)
	}
	if err != nil {
		return nil, damaged(err)
	}
	if inner != nil {
		source = bufio.NewReaderSize(decompressed{inner}, bufferSize)
	}
	head, err := source.Peek(8)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for magic, what := range unreadable {
		if bytes.HasPrefix(head, []byte(magic)) {
			return nil, errors.New("the file is " + what)
		}
	}
	if order, ok := utf16Order(head); ok {
		source = bufio.NewReaderSize(transform.NewReader(source, encodings.UTF16(order, encodings.IgnoreBOM).NewDecoder()), bufferSize)
	}
	return &plain{source: source}, nil
}

// utf16Order knows UTF-16 by its mark, or by the zero half of a first letter.
func utf16Order(head []byte) (encodings.Endianness, bool) {
	switch {
	case len(head) < 2:
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0:
		return encodings.LittleEndian, true
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0:
		return encodings.BigEndian, true
	}
	return encodings.LittleEndian, false
}

type decompressed struct{ io.Reader }

func (d decompressed) Read(p []byte) (int, error) {
	n, err := d.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

func damaged(err error) error {
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return fmt.Errorf("the compressed data is damaged or cut off: %w", err)
}

// plain replaces the characters that editors and word processors put in.
type plain struct {
	source  *bufio.Reader
	afterCR bool
	spare   []byte // the rest of a character that did not fit
}

func (p *plain) Read(out []byte) (int, error) {
	if len(p.spare) > 0 {
		n := copy(out, p.spare)
		p.spare = p.spare[n:]
		return n, nil
	}
	if _, err := p.source.Peek(1); err != nil {
		return 0, err
	}
	in, _ := p.source.Peek(min(len(out), p.source.Buffered()))
	if len(in) > 0 && in[0] >= utf8.RuneSelf {
		return p.readRune(out)
	}
	n, used := 0, 0
	for ; used < len(in) && in[used] < utf8.RuneSelf; used++ {
		c := in[used]
		if c != '\n' || !p.afterCR {
			out[n] = asciiForms[c]
			n++
		}
		p.afterCR = c == '\r'
	}
	_, err := p.source.Discard(used)
	return n, err
}

var asciiForms = func() (forms [utf8.RuneSelf]byte) {
	for c := range forms {
		forms[c] = byte(c)
	}
	forms['\r'], forms['\t'], forms['\v'], forms['\f'] = '\n', ' ', ' ', ' '
	forms[0x1a] = ' ' // the end-of-file mark of DOS
	return forms
}()

func (p *plain) readRune(out []byte) (int, error) {
	in, err := p.source.Peek(utf8.UTFMax)
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	r, size := utf8.DecodeRune(in)
	if size == 1 {
		r = map[byte]rune{0xa0: '\u00a0', 0x96: '\u2013'}[in[0]] // as Windows-1252 has them
	}
	switch {
	case unicode.IsSpace(r):
		p.spare = []byte{' '}
	case r == '\ufeff' || r == '\u200b' || r == '\u2060': // marks and spaces of no width
	case r == '\u2212' || r >= '\u2010' && r <= '\u2013':
		p.spare = []byte{'-'}
	default:
		p.spare = bytes.Clone(in[:size])
	}
	p.afterCR = false
	n := copy(out, p.spare)
	p.spare = p.spare[n:]
	_, err = p.source.Discard(size)
	return n, err
}
