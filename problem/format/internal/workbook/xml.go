package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// maxDepth is far more than any sheet needs.
const maxDepth = 64

// stream reads the elements of a part.
type stream struct {
	decoder *xml.Decoder
	depth   int
	text    []byte // the character data since the last start tag
}

// openStream needs no Close: a part of an archive in memory holds no resource.
func openStream(part *zip.File) (*stream, error) {
	content, err := part.Open()
	return &stream{decoder: xml.NewDecoder(content)}, err
}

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
	for {
		token, err := s.decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			if s.depth++; s.depth > maxDepth {
				return tag{}, errors.New("its XML nests too deeply")
			}
			s.text = s.text[:0]
			return tag{token.Name.Local, true, token.Attr}, nil
		case xml.EndElement:
			s.depth--
			return tag{name: token.Name.Local}, nil
		case xml.CharData:
			s.text = append(s.text, token...)
		case nil:
			return tag{}, err
		}
	}
}

// content returns the value inside the cell or shared string that has just opened: its v, or its runs of text without
// their phonetic guides.
func (s *stream) content() (value string, formula bool, err error) {
	var text strings.Builder
	phonetic := false
	for depth := s.depth; s.depth >= depth; {
		t, err := s.next()
		switch {
		case err != nil:
			return "", false, err
		case t.name == "rPh":
			phonetic = t.opens
		case t.name == "f":
			formula = true
		case !t.opens && !phonetic && (t.name == "v" || t.name == "t"):
			text.WriteString(unescape(string(s.text)))
		}
	}
	return text.String(), formula, nil
}

var escape = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape undoes the _x000D_ by which a workbook stores characters that XML cannot.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(match string) string {
		code, _ := strconv.ParseUint(match[2:6], 16, 16) // the pattern admits only digits
		return string(rune(code))
	})
}

func readSharedStrings(part *zip.File) ([]string, error) {
	s, err := openStream(part)
	texts := []string{}
	for err == nil {
		var t tag
		if t, err = s.next(); t.opens && t.name == "si" {
			var text string
			text, _, err = s.content()
			texts = append(texts, text)
		}
	}
	if errors.Is(err, io.EOF) {
		return texts, nil
	}
	return nil, err
}
