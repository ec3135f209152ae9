package source

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text is a decoded file.
type Text struct {
	UTF8    string
	Assumed string // the encoding that was assumed, if the file did not show its own
}

// Lookup returns the encoding with a usual name, and nil for "".
func Lookup(name string) (encoding.Encoding, error) {
	name = strings.ToLower(strings.TrimSpace(name))
	switch name {
	case "":
		return nil, nil
	case "cp437", "ibm437":
		return charmap.CodePage437, nil
	case "cp850", "ibm850":
		return charmap.CodePage850, nil
	case "cp932":
		name = "shift_jis"
	case "cp936":
		name = "gbk"
	case "cp949":
		name = "euc-kr"
	case "cp950":
		name = "big5"
	case "latin-1":
		name = "latin1"
	case "macroman":
		name = "macintosh"
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q; try utf-8, utf-16le, windows-1252, shift_jis or the like", name)
	}
	return found, nil
}

// Decode follows a byte-order mark, else the given encoding if it is not nil, else the bytes.
func Decode(raw string, given encoding.Encoding) (Text, error) {
	if what := foreignFormat(raw); what != "" {
		return Text{}, Errorf(0, "this is %s", what)
	}
	var text Text
	known, markLength := byMark(raw)
	// An editor may have added text in another encoding after a mark of UTF-8.
	if raw = raw[markLength:]; known == nil || known == unicode.UTF8 && !utf8.ValidString(raw) {
		known = given
	}
	if known == nil {
		known, text.Assumed = unmarkedUTF16(raw)
	}
	var err error
	switch {
	case (known == nil || known == unicode.UTF8) && utf8.ValidString(raw):
		text.UTF8 = raw
	case known != nil:
		if text.UTF8, err = known.NewDecoder().String(raw); err == nil {
			err = refuse(text.UTF8, "\ufffd", fmt.Sprintf("the text is not valid %v; name its encoding with --encoding", known))
		}
	default:
		if err = refuse(raw, "\x00", notText); err == nil {
			text.UTF8, err = decodeWestern(raw)
			text.Assumed = "Windows-1252"
		}
	}
	if err != nil {
		return Text{}, err
	}
	text.UTF8 = strings.TrimRight(text.UTF8, "\x1a") // the end-of-file mark of DOS
	return text, refuse(text.UTF8, "\x00", notText)
}

// EncodingError is a fault that the name of another encoding may settle.
type EncodingError string

func (e EncodingError) Error() string { return string(e) }

const notText = "the file holds a NUL character, so it is not plain text; if it is UTF-16, pass --encoding utf-16le"

func refuse(text, character, cause string) error {
	if at := strings.Index(text, character); at >= 0 {
		return &Error{1 + CountLineEnds(text[:at]), EncodingError(cause)}
	}
	return nil
}

func foreignFormat(raw string) string {
	switch {
	case strings.HasPrefix(raw, "\xd0\xcf\x11\xe0"):
		return "an old .xls workbook, or one with a password; save it as .xlsx without a password, or as .csv"
	case strings.HasPrefix(raw, "\x1f\x8b"):
		return "a gzip archive; unpack it first"
	case strings.HasPrefix(raw, "%PDF-"):
		return "a PDF document; export the table as .csv or .xlsx"
	case strings.HasPrefix(raw, "<?xml"), strings.HasPrefix(raw, "<!DOCTYPE"), strings.HasPrefix(raw, "<html"):
		return "XML or HTML; export the table as .csv or .xlsx"
	}
	return ""
}

func byMark(raw string) (marked encoding.Encoding, markLength int) {
	switch {
	case strings.HasPrefix(raw, "\xef\xbb\xbf"):
		return unicode.UTF8, 3
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case strings.HasPrefix(raw, "\xff\xfe"):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case strings.HasPrefix(raw, "\xfe\xff"):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 0
}

// unmarkedUTF16 looks for the zero byte that UTF-16 puts on one side of every digit and separator.
func unmarkedUTF16(raw string) (encoding.Encoding, string) {
	sample := raw[:min(len(raw), 512)]
	var zeros [2]int
	for i := range len(sample) {
		if sample[i] == 0 {
			zeros[i%2]++
		}
	}
	switch many := len(sample) / 5; {
	case zeros[1] > many && zeros[0] < zeros[1]/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16LE"
	case zeros[0] > many && zeros[1] < zeros[0]/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16BE"
	}
	return nil, ""
}

// decodeWestern reads as Windows-1252 each run of high bytes that is not UTF-8, so a file edited in both survives.
// Western words have few accents in a row. A long run is another script, which only the user can name.
func decodeWestern(raw string) (string, error) {
	const longestRun = 3
	var text strings.Builder
	text.Grow(len(raw) + len(raw)/8)
	for start, end := 0, 0; start < len(raw); start = end {
		high := raw[start] >= utf8.RuneSelf
		for end < len(raw) && raw[end] >= utf8.RuneSelf == high {
			end++
		}
		if run := raw[start:end]; !high || utf8.ValidString(run) {
			text.WriteString(run)
			continue
		}
		for i := start; i < end; i++ {
			r := charmap.Windows1252.DecodeByte(raw[i])
			if end-start > longestRun || r == utf8.RuneError || r == 'ƒ' { // ƒ leads katakana in Shift JIS
				return "", &Error{1 + CountLineEnds(raw[:start]), EncodingError("the text is neither UTF-8 nor Western European; " +
					"name its encoding with --encoding, such as windows-1251, shift_jis, gbk or euc-kr")}
			}
			text.WriteRune(r)
		}
	}
	return text.String(), nil
}
