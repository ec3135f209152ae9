// Package intake is what reading job lists and reading schedules have in common: the options, opening a file in any of
// its forms, finding a header, and the habits of its numbers.
package intake

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/modeldata"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// Reader is the state of reading one file.
type Reader struct {
	message.Notebook
	Options    Options
	vocabulary func(heading string) schema.Meaning
	Choice     schema.Choice
	encoding   encoding.Encoding
	Separator  table.Separator
	Numbers    NumberReader
}

// New checks the options.
func New(name string, options Options, vocabulary func(heading string) schema.Meaning) (*Reader, error) {
	r := &Reader{Notebook: message.Notebook{Place: message.Location{File: name}}, Options: options, vocabulary: vocabulary}
	var err error
	if r.Choice, err = schema.ParseChoice(options.Columns, vocabulary); err != nil {
		return nil, fmt.Errorf("--columns: %w", err)
	}
	if r.encoding, err = source.Lookup(options.Encoding); err != nil {
		return nil, fmt.Errorf("--encoding: %w", err)
	}
	if r.Separator, err = parseSeparator(options.Separator); err != nil {
		return nil, err
	}
	switch options.Decimal {
	case "":
	case "point", ".":
		r.Numbers.Mark = number.Point
	case "comma", ",":
		r.Numbers.Mark = number.Comma
	default:
		return nil, fmt.Errorf("--decimal: %q is neither point nor comma", options.Decimal)
	}
	if !slices.Contains([]JobIDs{"", ByName, FromZero, FromOne}, options.JobIDs) {
		return nil, fmt.Errorf("--job-ids: %q is none of name, from0 and from1", string(options.JobIDs))
	}
	return r, nil
}

func parseSeparator(text string) (table.Separator, error) {
	switch text {
	case "":
		return table.Unknown, nil
	case "comma":
		return ',', nil
	case "semicolon":
		return ';', nil
	case "tab", `\t`, "\t":
		return '\t', nil
	case "space":
		return table.Blanks, nil
	}
	if len(text) != 1 || text[0] < ' ' || text[0] >= utf8.RuneSelf || text == `"` {
		return 0, fmt.Errorf("--separator: %q is not comma, semicolon, tab, space or one ASCII character", text)
	}
	return table.Separator(text[0]), nil
}

// Content is a file in one of its three forms.
type Content struct {
	Sheets []workbook.Sheet
	JSON   *jsonview.Document
	Text   string
	Table  *table.Table // in place of Text, if that has been cut into cells already
	Size   int          // in bytes
}

// Opened stands in for the input of a Reader where the file has been opened already.
type Opened struct {
	io.Reader // nil
	Content
}

// Open loads the file and tells its form.
func (r *Reader) Open(input io.Reader) (Content, error) {
	if opened, ok := input.(*Opened); ok {
		return opened.Content, nil
	}
	raw, err := source.Load(input)
	if err != nil {
		return Content{}, err
	}
	if workbook.Is(raw) {
		sheets, err := workbook.Open(raw)
		if err == nil && len(sheets) == 0 {
			err = errors.New("the workbook has no sheet of cells")
		}
		return Content{Sheets: sheets, Size: len(raw)}, err
	}
	if r.Options.Sheet != "" {
		r.Note(0, "ignored --sheet, since this is not a workbook")
	}
	text, err := source.Decode(raw, r.encoding)
	if err != nil {
		return Content{}, err
	}
	if text.Assumed != "" {
		r.Note(0, "the text is not UTF-8, so it was read as %s; pass --encoding if names look wrong", text.Assumed)
	}
	// A model's output, such as "start = [0, 4];", is a schedule like any other.
	if language := modeldata.Detect(text.UTF8); language != "" && r.Separator == table.Unknown && !r.OfSchedule {
		r.ReadAs = string(language) + " data"
		if text.UTF8, err = modeldata.ToJSON(text.UTF8, language); err != nil {
			return Content{}, err
		}
		r.Note(0, "read this as %s, going by its names", r.ReadAs)
	}
	if r.Separator == table.Unknown && jsonview.Is(text.UTF8) {
		document, err := jsonview.Parse(text.UTF8)
		return Content{JSON: document, Size: len(raw)}, err
	}
	return Content{Text: text.UTF8, Size: len(raw)}, nil
}

// CheckVersion refuses a file from a later release, which this one could misread.
func CheckVersion(cell table.Cell, line int) error {
	if cell.Empty() {
		return nil
	}
	written, ok := PositionOf(cell.Text)
	switch {
	case !ok:
		return source.Errorf(line, "%s should be a version number, not %s", own.VersionKey, message.Quote(cell.Text))
	case written > own.FactoryVersion:
		return source.Errorf(line, "the file has %s %d, and this release reads up to %d; use a later release", own.VersionKey, written, own.FactoryVersion)
	}
	return nil
}

// MaxLists bounds the job lists or schedules of a file, each of which takes far more memory than its few bytes there.
const MaxLists = 100_000
