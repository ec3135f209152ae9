package format

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// maxNotes keeps the notes on an untidy file readable and small.
const maxNotes = 20

// notebook collects the notes on one file.
type notebook struct {
	place   Location
	notes   []Note
	omitted int
	// ofSchedule says that the advice in messages must name the flags for the second file of verify.
	ofSchedule bool
}

func (n *notebook) at(line int) Location { return Location{n.place.File, n.place.Sheet, line} }

func (n *notebook) note(line int, format string, args ...any) {
	if len(n.notes) == maxNotes {
		n.omitted++
		return
	}
	n.notes = append(n.notes, Note{n.at(line), n.withFlags(fmt.Sprintf(format, args...))})
}

func (n *notebook) withFlags(message string) string {
	if n.ofSchedule {
		for _, flag := range []string{"columns", "sheet", "encoding", "separator", "decimal"} {
			message = strings.ReplaceAll(message, "--"+flag, "--schedule-"+flag)
		}
	}
	return message
}

// advised keeps an error that gives no advice as it is, since callers may test it with errors.Is.
func (n *notebook) advised(err error) error {
	if message := n.withFlags(err.Error()); message != err.Error() {
		return errors.New(message)
	}
	return err
}

// noteOnce is for a remark that may hold for many rows or lists.
func (n *notebook) noteOnce(line int, text string) {
	shown := n.withFlags(text)
	if !slices.ContainsFunc(n.notes, func(note Note) bool { return note.Text == shown }) {
		n.note(line, "%s", text)
	}
}

func (n *notebook) all() []Note {
	if n.omitted == 0 {
		return n.notes
	}
	return append(n.notes, Note{n.at(0), fmt.Sprintf("and %d more notes", n.omitted)})
}

// locate turns the errors of the inner packages into an *Error.
func (n *notebook) locate(err error) error {
	var atLine *source.Error
	if errors.As(err, &atLine) {
		return &Error{n.at(atLine.Line), n.advised(atLine.Err)}
	}
	return &Error{n.at(0), n.advised(err)}
}

// reader is what reading job lists and reading schedules have in common.
type reader struct {
	notebook
	options    Options
	vocabulary heading.Vocabulary
	choice     heading.Choice
	encoding   encoding.Encoding
	separator  table.Separator
	numbers    numberReader
}

func newReader(name string, options Options, vocabulary heading.Vocabulary) (*reader, error) {
	r := &reader{notebook: notebook{place: Location{File: name}}, options: options, vocabulary: vocabulary}
	var err error
	if r.choice, err = heading.ParseChoice(options.Columns, vocabulary); err != nil {
		return nil, fmt.Errorf("--columns: %w", err)
	}
	if r.encoding, err = source.Lookup(options.Encoding); err != nil {
		return nil, fmt.Errorf("--encoding: %w", err)
	}
	if r.separator, err = parseSeparator(options.Separator); err != nil {
		return nil, err
	}
	switch options.Decimal {
	case "":
	case DecimalPoint, ".":
		r.numbers.mark = number.Point
	case DecimalComma, ",":
		r.numbers.mark = number.Comma
	default:
		return nil, fmt.Errorf("--decimal: %q is neither point nor comma", string(options.Decimal))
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

// content is a file in one of its three forms.
type content struct {
	sheets []workbook.Sheet
	json   *jsonview.Document
	text   string
}

func (r *reader) open(input io.Reader) (content, error) {
	raw, err := source.Load(input)
	if err != nil {
		return content{}, err
	}
	if workbook.Is(raw) {
		sheets, err := workbook.Open(raw)
		if err == nil && len(sheets) == 0 {
			err = errors.New("the workbook has no sheet of cells")
		}
		return content{sheets: sheets}, err
	}
	if r.options.Sheet != "" {
		r.note(0, "ignored --sheet, since this is not a workbook")
	}
	text, err := source.Decode(raw, r.encoding)
	if err != nil {
		return content{}, err
	}
	if text.Assumed != "" {
		r.note(0, "the text is not UTF-8, so it was read as %s; pass --encoding if names look wrong", text.Assumed)
	}
	if r.separator == table.Unknown && jsonview.Is(text.UTF8) {
		document, err := jsonview.Parse(text.UTF8)
		return content{json: document}, err
	}
	return content{text: text.UTF8}, nil
}

// sheetFit is how well a sheet suits a reader.
type sheetFit int

const (
	blankSheet sheetFit = iota
	otherSheet
	headerlessSheet
	headedSheet
)

// pickSheet returns the sheet of the options, or else the only visible one that fits best.
func (r *reader) pickSheet(sheets []workbook.Sheet, fitOf func(*table.Table, []table.Row) sheetFit) (*table.Table, error) {
	if r.options.Sheet != "" {
		return r.namedSheet(sheets)
	}
	best, bestFit := sheets[0].Table, blankSheet
	var rivals, filled []string
	for _, sheet := range sheets {
		top, err := sheet.Top()
		if err != nil {
			r.place.Sheet = sheet.Sheet
			return nil, err
		}
		if len(top) == 0 {
			continue
		}
		filled = append(filled, sheet.Sheet)
		switch fit := fitOf(sheet.Table, top); {
		case sheet.Hidden:
		case fit > bestFit:
			best, bestFit, rivals = sheet.Table, fit, []string{sheet.Sheet}
		case fit == bestFit:
			rivals = append(rivals, sheet.Sheet)
		}
	}
	if len(rivals) > 1 {
		return nil, fmt.Errorf("cannot tell which of the sheets %s to read; choose one with --sheet", quoteAll(rivals))
	}
	r.place.Sheet = best.Sheet
	if others := slices.DeleteFunc(filled, func(name string) bool { return name == best.Sheet }); len(others) > 0 {
		r.note(0, "read this sheet and not %s; pass --sheet for another", quoteAll(others))
	}
	return best, nil
}

func (r *reader) namedSheet(sheets []workbook.Sheet) (*table.Table, error) {
	names := make([]string, len(sheets))
	for i, sheet := range sheets {
		names[i] = sheet.Sheet
	}
	index := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, r.options.Sheet) })
	if position, err := strconv.Atoi(r.options.Sheet); index < 0 && err == nil {
		index = position - 1
	}
	if index < 0 || index >= len(sheets) {
		return nil, fmt.Errorf("there is no sheet %q; the sheets are %s", r.options.Sheet, quoteAll(names))
	}
	r.place.Sheet = names[index]
	return sheets[index].Table, nil
}

// match reads a row as headings.
func (r *reader) match(row *table.Row) heading.Match {
	return r.choice.Match(titlesOf(row), r.vocabulary)
}

func titlesOf(row *table.Row) []string {
	titles := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		titles[i] = cell.Text
	}
	return titles
}

// headerScore returns how many headings a row holds, if it is more likely a header than data.
func (r *reader) headerScore(row *table.Row, usable func(*heading.Match) bool) int {
	numbers, words := row.Count()
	if words == 0 || numbers > 0 && words < 2 {
		return 0
	}
	if m := r.match(row); usable(&m) && (numbers == 0 || m.Known >= 2 && !slices.ContainsFunc(m.Layout[:], func(column int) bool {
		return row.At(column).Numeric()
	})) {
		return m.Known
	}
	return 0
}

// findHeader returns the index of the row with the most known headings above the data, or -1.
func (r *reader) findHeader(top []table.Row, usable func(*heading.Match) bool) int {
	header, best := -1, 0
	for i := range top {
		if score := r.headerScore(&top[i], usable); score > best {
			header, best = i, score
		} else if numbers, _ := top[i].Count(); best > 1 && numbers > 0 {
			break
		}
	}
	return header
}

func unusedTitles(titles []string, layout *heading.Layout) []string {
	var unused []string
	for column, title := range titles {
		if layout.RoleOf(column) == heading.None && strings.TrimSpace(title) != "" {
			unused = append(unused, title)
		}
	}
	return unused
}

// noteIgnored names the columns or keys that have no role.
func (r *reader) noteIgnored(line int, what string, titles []string, layout *heading.Layout) {
	ignored := unusedTitles(titles, layout)
	if len(ignored) > 1 {
		what += "s"
	}
	if len(ignored) > 0 {
		r.noteOnce(line, fmt.Sprintf("ignored the %s %s", what, quoteAll(ignored)))
	}
}

// checkVersion refuses a file from a later release, which this one could misread.
func checkVersion(cell table.Cell, line int) error {
	if cell.Empty() {
		return nil
	}
	written, ok := positionOf(cell.Text)
	switch {
	case !ok:
		return source.Errorf(line, "%s should be a version number, not %s", versionKey, quote(cell.Text))
	case written > version:
		return source.Errorf(line, "the file has %s %d, and this release reads up to %d; use a later release", versionKey, written, version)
	}
	return nil
}
