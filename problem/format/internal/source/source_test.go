package source

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ raw, encoding, want, assumed string }{
		{raw: "Crème", want: "Crème"},
		{raw: "\xef\xbb\xbfCrème\x1a", want: "Crème"},
		{raw: "Cr\xe8me \x80", want: "Crème €", assumed: "Windows-1252"},
		{raw: "Crème, Cr\xe8me", want: "Crème, Crème", assumed: "Windows-1252"},
		{raw: "\xff\xfe4\x00\xe8\x00", encoding: "gbk", want: "4è"},
		{raw: "\x004\x00,\x001\x00,\x002", want: "4,1,2", assumed: "UTF-16BE"},
		{raw: "\xcf\xe8\xeb\xe0", encoding: "Windows-1251", want: "Пила"},
	} {
		given, err := Lookup(c.encoding)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Decode(c.raw, given); err != nil || got != (Text{c.want, c.assumed}) {
			t.Errorf("%q: got %+v, %v", c.raw, got, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for _, c := range []struct {
		raw, cause string
		line       int
	}{
		{"job\r\n\xcf\xe8\xeb\xe0", "--encoding", 2},
		{"a long first line\nand a second one\n\x00", "NUL", 3},
		{"%PDF-1.7", "PDF", 0},
		{"\xd0\xcf\x11\xe0", ".xls", 0},
	} {
		_, err := Decode(c.raw, nil)
		if placed, ok := errors.AsType[*Error](err); !ok || placed.Line != c.line || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%q: got %#v", c.raw, err)
		}
	}
}

// sized claims a size, and fails if it is read.
type sized struct {
	io.Reader
	size int
}

func (s sized) Len() int { return s.size }

func TestLoad(t *testing.T) {
	long := strings.Repeat("4 1 2\n", heldBytes/5)
	if got, err := Load(io.MultiReader(strings.NewReader(long))); err != nil || got != long {
		t.Errorf("a long stream came back with %d of %d bytes, and %v", len(got), len(long), err)
	}
	broken := errors.New("broken")
	if _, err := Load(iotest.ErrReader(broken)); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	if _, err := Load(sized{iotest.ErrReader(broken), MaxBytes + 1}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestCountLineEnds(t *testing.T) {
	if got := CountLineEnds("a\nb\r\nc\rd"); got != 3 {
		t.Errorf("got %d", got)
	}
}
