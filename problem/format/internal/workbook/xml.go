package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// maxDepth is far more than any sheet needs.
const maxDepth = 64

// stream reads the elements of a part.
type stream struct {
	input   io.LimitedReader
	decoder *xml.Decoder
	depth   int
	open    [maxDepth + 1]xml.Name // by depth
	text    []byte                 // the character data before the last tag
}

// openStream needs no Close: a part of an archive in memory holds no resource.
func openStream(part *zip.File) (*stream, error) {
	content, err := part.Open()
	return newStream(content), err
}

func newStream(content io.Reader) *stream {
	s := &stream{input: io.LimitedReader{R: content, N: source.MaxBytes + 1}}
	if _, inMemory := content.(*strings.Reader); !inMemory {
		content = &s.input
	}
	s.decoder = xml.NewDecoder(content)
	return s
}

// renew lets the stream read source.MaxBytes more. So that limit holds for a row, where a sheet may be larger.
func (s *stream) renew() { s.input.N = source.MaxBytes + 1 }

// tag is a start tag or an end tag.
type tag struct {
	name       string
	opens      bool
	attributes []xml.Attr
}

func (t *tag) attribute(name string) string {
	for _, a := range t.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// next returns io.EOF only at the end of a whole part, whose checksum has then been verified.
func (s *stream) next() (tag, error) {
	s.text = s.text[:0]
	for {
		token, err := s.decoder.RawToken() // name spaces do not matter here, and Token takes a third longer
		switch token := token.(type) {
		case xml.StartElement:
			if s.depth++; s.depth > maxDepth {
				return tag{}, errors.New("its XML nests too deeply")
			}
			s.open[s.depth] = token.Name
			return tag{token.Name.Local, true, token.Attr}, nil
		case xml.EndElement:
			if s.depth == 0 || s.open[s.depth] != token.Name {
				return tag{}, errors.New("its XML closes an element that is not open")
			}
			s.depth--
			return tag{name: token.Name.Local}, nil
		case xml.CharData:
			s.text = append(s.text, token...)
		case nil:
			if errors.Is(err, io.EOF) && s.depth > 0 {
				err = io.ErrUnexpectedEOF
			}
			if s.input.N == 0 {
				err = fmt.Errorf("a part of it passes the limit of %d MB", source.MaxBytes>>20)
			}
			return tag{}, err
		}
	}
}

// skip passes over the element that has just opened.
func (s *stream) skip() (err error) {
	for depth := s.depth; s.depth >= depth && err == nil; {
		_, err = s.next()
	}
	return err
}

// content is what an xlsx cell or shared string holds. Some writers store a text both as its value and as runs.
type content struct {
	value, runs, formula          string
	hasValue, hasRuns, hasFormula bool
}

// content reads the element that has just opened. It leaves out the phonetic guides of a text.
func (s *stream) content() (c content, err error) {
	var runs strings.Builder
	for depth := s.depth; s.depth >= depth && err == nil; {
		var t tag
		switch t, err = s.next(); {
		case t.opens && t.name == "rPh":
			err = s.skip()
		case t.name == "f":
			c.formula, c.hasFormula = string(s.text), true
		case !t.opens && t.name == "v":
			c.value, c.hasValue = unescape(string(s.text)), true
		case !t.opens && t.name == "t":
			runs.WriteString(unescape(string(s.text)))
			c.hasRuns = true
		}
	}
	c.runs = runs.String()
	return c, err
}

var escapes = lazyregexp.New(`(?:_x[0-9A-Fa-f]{4}_)+`)

// unescape undoes the _x000D_ by which a workbook stores a code unit of UTF-16. An emoji takes two.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16) // the pattern admits only digits
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

// sharedStrings holds the texts end to end, so that a short one takes little more than its letters.
type sharedStrings struct {
	text string
	ends []uint32
}

const mostSharedStrings = 1 << 24

func (s *sharedStrings) at(index int) (string, bool) {
	if index < 0 || index+1 >= len(s.ends) {
		return "", false
	}
	return s.text[s.ends[index]:s.ends[index+1]], true
}

func readSharedStrings(part *zip.File) (sharedStrings, error) {
	s, err := openStream(part)
	var text strings.Builder
	// The largest size that the part can need spares the copies of a growing slice.
	ends := make([]uint32, 1, 2+min(part.UncompressedSize64/uint64(len("<si/>")), mostSharedStrings))
	for err == nil {
		var t tag
		if t, err = s.next(); t.opens && t.name == "si" {
			if len(ends) > mostSharedStrings {
				return sharedStrings{}, fmt.Errorf("the workbook has more than the limit of %d texts", mostSharedStrings)
			}
			var c content
			c, err = s.content()
			text.WriteString(c.runs)
			ends = append(ends, uint32(text.Len()))
		}
	}
	if errors.Is(err, io.EOF) {
		return sharedStrings{text.String(), ends}, nil
	}
	return sharedStrings{}, damaged(err)
}
