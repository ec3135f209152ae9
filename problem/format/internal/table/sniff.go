package table

import (
	"maps"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// Hints help Sniff to choose.
type Hints struct {
	Separator Separator      // if not Unknown, it is taken
	Header    func(*Row) int // how many headings a row is known to hold
	Width     int            // if not 0, the number of cells that the user expects in a row
}

// Sniff cuts text at the separator that reveals most of a header, or else most numbers. It obeys the line sep=; that
// Excel reads.
func Sniff(text string, hints Hints) *Table {
	if rest, found := strings.CutPrefix(text, "sep="); found && len(rest) > 1 && (rest[1] == '\r' || rest[1] == '\n') {
		if hints.Separator == Unknown {
			hints.Separator = Separator(rest[0])
		}
		text = rest[1:]
	}
	const sampleBytes = 16 << 10
	sample := strings.TrimLeft(text, " \t\r\n")
	sample = sample[:min(len(sample), sampleBytes)]
	closings := strings.Count(sample, ";\n") + strings.Count(sample, ";\r")
	terminated := 2*closings > source.CountLineEnds(sample) || closings == 0 && strings.HasSuffix(text, ";")

	var best *Table
	var bestScore score
	separators := candidates(sample, hints.Separator)
	for _, separator := range separators {
		t := Dialect{separator, terminated && separator != ';', MaxColumns}.Table(text)
		if len(separators) == 1 {
			best = t
		} else if s := scoreOf(t, hints); best == nil || s.beats(bestScore) {
			best, bestScore = t, s
		}
	}
	best.MaxRows = 1 + source.CountLineEnds(text)
	return best
}

// candidates lists the separators worth a try, the one to prefer in a tie first.
func candidates(sample string, given Separator) []Separator {
	if given != Unknown {
		return []Separator{given}
	}
	if strings.TrimLeft(sample, "0123456789 \r\n") == "" {
		return []Separator{Blanks}
	}
	separators := []Separator{WholeLine}
	for _, separator := range []Separator{'\t', ';', '|', ','} {
		if strings.IndexByte(sample, byte(separator)) >= 0 {
			separators = append(separators, separator)
		}
	}
	return append(separators, Blanks, WideGaps)
}

type score struct {
	headings   int // known ones, in the best header
	excess     int // the other cells there, which a wrong separator adds by cutting headings into words
	numbers    int
	aligned    bool         // the separator is white space, or there is none
	header     int          // the line of the best header
	fits       bool         // that header is as wide as the row below it
	even, data map[int]bool // the lines with as many cells as a neighbour, and more than one; those of them with numbers
}

func (s score) beats(other score) bool {
	// Blanks find headings in "Part Number,Run Time" too, but the comma also parts the rows below.
	if s.aligned && !other.aligned && (other.even[s.header] || other.fits && !s.fits && other.header == s.header) {
		return false
	}
	if other.aligned && !s.aligned && s.data[other.header] {
		return true
	}
	if s.headings == 0 && other.headings == 0 {
		if s.aligned != other.aligned && max(s.numbers, other.numbers) <= 0 { // a table of many words, under unknown headings
			return s.parts() || !other.parts() && s.numbers > other.numbers
		}
		return s.numbers > other.numbers
	}
	return s.headings > other.headings || s.headings == other.headings && s.excess < other.excess
}

// parts reports whether a sign has cut some rows with numbers into as many cells as their neighbours.
func (s score) parts() bool {
	return !s.aligned && slices.Contains(slices.Collect(maps.Values(s.data)), true)
}

func scoreOf(t *Table, hints Hints) score {
	s := score{aligned: t.Separator.Aligned() || t.Separator == WholeLine, even: map[int]bool{}, data: map[int]bool{}}
	top, _ := t.Top() // the reader meets the error again if this separator wins
	if !s.aligned && len(top) > 0 && len(top) < TopRows {
		s.headings, s.header = hints.Header(firstColumn(top)), top[0].Line // the jobs may stand in columns
	}
	// Looking headings up is slow, and after a long run of rows with digits the next such row is data too.
	const longRun = 12
	run := 0
	headingsIn := func(row *Row) int {
		if run++; !strings.ContainsAny(row.String(), "0123456789") {
			run = 0
		} else if run > longRun {
			return 0
		}
		return hints.Header(row)
	}
	for i := range top {
		row := &top[i]
		numbers, words := row.Count()
		if known := headingsIn(row); known > s.headings {
			s.headings, s.excess, s.header = known, numbers+words-known, row.Line
			s.fits = len(row.Cells) > 1 && i+1 < len(top) && len(top[i+1].Cells) == len(row.Cells)
		}
		s.even[row.Line] = t.Separator != '\t' && len(row.Cells) > 1 &&
			(i+1 < len(top) && len(top[i+1].Cells) == len(row.Cells) || i > 0 && len(top[i-1].Cells) == len(row.Cells))
		s.data[row.Line] = s.even[row.Line] && numbers > 0
		if numbers == 0 {
			continue // titles and comments say nothing about the separator
		}
		first, end := row.Span()
		gaps := end - first - numbers - words
		s.numbers += 2*(numbers-max(words-1, 0)) - gaps
		if end-first == hints.Width {
			s.numbers += 2 * MaxColumns
		}
	}
	return s
}

// firstColumn returns the first cell of each row that has more.
func firstColumn(rows []Row) *Row {
	column := &Row{}
	for _, row := range rows {
		if len(row.Cells) > 1 {
			column.Cells = append(column.Cells, row.Cells[0])
		}
	}
	return column
}
