package qps

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/goqp/goqp/internal/bytesize"
)

// text turns a file's bytes into lines of UTF-8, whatever their compression, encoding and line ends.
type text struct {
	scanner  *bufio.Scanner
	source   errorKeeper
	limit    int // on a line's bytes
	searched int // bytes of an unfinished line, which a slow source must not make us search again

	line    string
	number  int  // of line, from 1
	partial bool // line has no line end
}

// signatures are the first bytes of files that users mistake for QPS.
var signatures = [...]struct{ prefix, what string }{
	{"PK\x03\x04", "a zip archive: unpack it first"},
	{"BZh", "compressed with bzip2: unpack it first, or use gzip"},
	{"\xfd7zXZ", "compressed with xz: unpack it first, or use gzip"},
	{"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it first, or use gzip"},
	{"7z\xbc\xaf", "a 7z archive: unpack it first"},
	{gzipSignature, "compressed twice: unpack it first"},
	{"\xff\xfe\x00\x00", "UTF-32 text: save it as UTF-8"},
	{"\x00\x00\xfe\xff", "UTF-32 text: save it as UTF-8"},
}

const (
	gzipSignature = "\x1f\x8b"
	byteOrderMark = "\ufeff"
	bufferBytes   = 4096
)

func openText(r io.Reader, limits Limits) (*text, error) {
	in, head, err := peek(r)
	if err == nil && strings.HasPrefix(head, gzipSignature) {
		if in, err = gzip.NewReader(in); err == nil {
			in, head, err = peek(in)
		}
	}
	if err != nil {
		return nil, explain(err)
	}
	for _, s := range signatures {
		if strings.HasPrefix(head, s.prefix) {
			return nil, errors.New("the file is " + s.what)
		}
	}
	in = &boundedReader{r: in, limit: limits.Text}
	t := &text{source: errorKeeper{r: decodeUTF16(in, head)}, limit: int(limits.Line)}
	t.scanner = bufio.NewScanner(&t.source)
	t.scanner.Buffer(make([]byte, bufferBytes), t.limit+len("\r\n"))
	t.scanner.Split(t.cutLine)
	return t, nil
}

// peek returns the first bytes of r, and a reader that still yields them.
func peek(r io.Reader) (io.Reader, string, error) {
	buffered := bufio.NewReaderSize(r, bufferBytes)
	head, err := buffered.Peek(8)
	if err == io.EOF {
		return bytes.NewReader(head), string(head), nil
	}
	return buffered, string(head), err
}

// explain words the errors of a damaged stream for the user.
func explain(err error) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the file is cut short: %w", err)
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader):
		return fmt.Errorf("the file is damaged: %w", err)
	}
	return err
}

// cutLine is a bufio.SplitFunc for lines that end in LF, CRLF or CR.
func (t *text) cutLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := t.searched
	for end < len(data) && data[end] != '\n' && data[end] != '\r' {
		end++
	}
	t.searched = 0
	switch {
	case end > t.limit:
		return 0, nil, &LimitError{"Line", "the line is longer than the line limit of " + bytesize.Format(float64(t.limit))}
	case end < len(data) && data[end] == '\n':
		return end + 1, data[:end], nil
	case end+1 < len(data) && data[end+1] == '\n':
		return end + 2, data[:end], nil
	case end+1 < len(data), end < len(data) && atEOF:
		return end + 1, data[:end], nil
	case end > 0 && t.source.err == io.EOF:
		t.partial = true
		return end, data, nil
	}
	t.searched = end
	return 0, nil, nil
}

// scan advances to the next line. Once it returns false, err tells why.
func (t *text) scan() bool {
	if !t.scanner.Scan() {
		return false
	}
	t.number++
	t.line = t.scanner.Text()
	if !utf8.ValidString(t.line) {
		t.line = fromLatin1(strings.TrimPrefix(t.line, byteOrderMark))
	}
	for strings.HasPrefix(t.line, byteOrderMark) {
		t.line = t.line[len(byteOrderMark):]
	}
	return true
}

func (t *text) err() error { return explain(t.scanner.Err()) }

// windows1252 is what Windows has at 0x80 to 0x9f, where Latin-1 has control codes.
var windows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

func fromLatin1(s string) string {
	runes := make([]rune, len(s))
	for i := range runes {
		runes[i] = rune(s[i])
		if 0x80 <= s[i] && s[i] < 0xa0 {
			runes[i] = windows1252[s[i]-0x80]
		}
	}
	return string(runes)
}

// errorKeeper remembers how a stream ended, which a bufio.SplitFunc is not told:
// the bytes before a failure are not a last line.
type errorKeeper struct {
	r   io.Reader
	err error
}

func (k *errorKeeper) Read(p []byte) (n int, err error) {
	n, k.err = k.r.Read(p)
	return n, k.err
}

// boundedReader fails once more than limit bytes have passed.
type boundedReader struct {
	r           io.Reader
	read, limit int64
}

func (b *boundedReader) Read(p []byte) (int, error) {
	n, err := b.r.Read(p)
	b.read += int64(n)
	if b.read > b.limit {
		return 0, &LimitError{"Text", "the text, after any unzipping, is longer than the text limit of " + bytesize.Format(float64(b.limit))}
	}
	return n, err
}
