package joblist

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file tells totals and averages from jobs. It goes by the numbers as well as the label, since a job may be
// called Total.

type summaryKind uint8

const (
	noSummary summaryKind = iota
	statistic             // "Max" is a job, unless it follows a total
	weakTotal             // "Grand" also begins a piano
	total
	average
)

// summary is what a label says.
type summary struct {
	kind  summaryKind
	bare  bool // it says nothing else: "Total" says more than "Total refit" or "Sum-4" do
	trail bool // the word comes last, as spreadsheets label their subtotals
}

var summaryWords = func() map[string]summaryKind {
	words, v := map[string]summaryKind{}, &schema.Vocabulary
	for kind, list := range [...]string{
		statistic: v.Statistic, weakTotal: v.WeakSum, total: v.Sum, average: v.Average,
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = summaryKind(kind)
		}
	}
	return words
}()

// summaryLengths has, for each first byte, a bit for each length that a word of summaryWords has.
var summaryLengths = func() (lengths [256]uint32) {
	for word := range summaryWords {
		lengths[word[0]] |= 1 << len(word)
	}
	return lengths
}()

// kindOfWord is on the path of every named job, so it allocates nothing for a word in ASCII.
func kindOfWord(word string) summaryKind {
	var lower [16]byte
	if len(word) < 2 || len(word) > len(lower) {
		return noSummary
	}
	if word[0] < utf8.RuneSelf && summaryLengths[word[0]|0x20]&(1<<len(word)) == 0 && isASCII(word) {
		return noSummary
	}
	for i := range len(word) {
		if word[i] >= utf8.RuneSelf {
			return summaryWords[quantity.Fold(word)]
		}
		lower[i] = word[i] | 0x20
	}
	return summaryWords[string(lower[:len(word)])]
}

func isASCII(text string) bool {
	var all byte
	for i := range len(text) {
		all |= text[i]
	}
	return all < utf8.RuneSelf
}

func isLetter(b byte) bool { return b|0x20-'a' < 26 || b >= utf8.RuneSelf }

const opening, closing = 1, 2

// labelEdges marks the signs that may stand around a label.
var labelEdges = [256]uint8{' ': opening | closing, '*': opening | closing, '(': opening, '[': opening, ':': closing, '.': closing, '=': closing, ')': closing, ']': closing}

func summaryOf(label string) (s summary) {
	start, end := 0, len(label)
	for start < end && labelEdges[label[start]]&opening != 0 {
		start++
	}
	for start < end && labelEdges[label[end-1]]&closing != 0 {
		end--
	}
	label = label[start:end]
	first, last := 0, len(label)
	for first < len(label) && isLetter(label[first]) {
		first++
	}
	for last > first && isLetter(label[last-1]) {
		last--
	}
	s.kind = kindOfWord(label[:first])
	if first == len(label) {
		s.bare = s.kind > weakTotal
		return s
	}
	if trailing := kindOfWord(label[last:]); trailing != noSummary {
		s.bare = s.kind != noSummary && last == first+1 && max(s.kind, trailing) > weakTotal
		if trailing > weakTotal {
			s.kind, s.trail = trailing, true
		}
	}
	if s.kind <= weakTotal && last > first+len(" total") && label[first+1] > '9' && strings.Contains(label[first+2:last], "otal ") {
		s.kind = total
	}
	return s
}

func isSummaryRow(row *table.Row) bool {
	return slices.ContainsFunc(row.Cells, func(cell table.Cell) bool { return summaryOf(cell.Text).kind > weakTotal })
}

// totals remembers where the sums of the columns stood.
type totals struct {
	marks     []sumMark // at the latest section, the latest total, and the latest total of totals
	closed    int       // how many totals were skipped
	closedAt  int       // how many jobs stand above the latest
	bareTotal bool      // it is labelled only as a total
	// suspect is a job labelled like a total, which may turn out to sum up the jobs below it.
	suspect   table.Row
	suspectAt sumMark
	label     int // its column
}

type sumMark struct {
	sums []float64
	rows int
}

func (s *tableScan) mark() sumMark { return sumMark{slices.Clone(s.source.Sums), s.rows} }

// mostMarks is how far back a total may begin, in sections and subtotals.
const mostMarks = 64

func (s *tableScan) startSection() {
	if s.marks = append(s.marks, s.mark()); len(s.marks) > mostMarks {
		s.marks = slices.Delete(s.marks, 0, 1)
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }

// states reports whether a row gives the length of the jobs since a mark, and whether it gives their penalties too or
// leaves them empty.
func (s *tableScan) states(row *table.Row, since sumMark) (length, all bool) {
	holds := func(column int) bool {
		if column != s.source.Lead && row.At(column).Empty() {
			return true
		}
		stated, ok := s.source.Size(row, column, s.Numbers.Mark)
		sum := s.source.Sums[column]
		if since.sums != nil {
			sum -= since.sums[column]
		}
		return ok && near(stated, sum)
	}
	length = s.rows > since.rows && holds(s.source.Lead)
	return length, length && holds(s.source.Layout[schema.Alpha]) && holds(s.source.Layout[schema.Beta])
}

// checkSilentTotal looks at a last row that is not labelled as a total, yet adds up the jobs above it. It stops where
// that can hardly be chance.
func (s *tableScan) checkSilentTotal(last *table.Row) error {
	halves := sumMark{sums: slices.Clone(s.source.Sums)}
	for column := range halves.sums {
		halves.sums[column] /= 2
	}
	if _, all := s.states(last, halves); all && s.rows >= 3 && s.rows == s.size() && halves.sums[s.source.Lead] > 0 {
		name := s.source.Layout[schema.Name]
		if s.rows > 3 && !last.At(name).Empty() && s.source.Has(schema.Alpha) && !s.source.Has(schema.InputPosition) && !strings.HasSuffix(last.At(name).Text, renamed) {
			return s.askAboutTotal(last, name, "could be a job, though its numbers are the sums of all the others")
		}
		s.Note(last.Line, "took the last row as a job, though it is the sum of the others; delete it if it is a total")
	}
	return nil
}

// labelOf returns the cell that may label a row as a summary, and what it says.
func (s *tableScan) labelOf(row *table.Row) (column int, says summary) {
	name := s.source.Layout[schema.Name]
	if says = summaryOf(row.At(name).Text); says.kind != noSummary {
		return name, says
	}
	for column, cell := range row.Cells {
		if cell.Text == "" || cell.Text[0]-'0' <= 9 && !isLetter(cell.Text[len(cell.Text)-1]) || s.isBeside(column) {
			continue
		}
		if says = summaryOf(cell.Text); says.kind != noSummary && (row.At(name).Text == "" || column < name && says.kind > weakTotal && (says.bare || says.trail)) {
			return column, says
		}
	}
	return name, summary{}
}

const renamed = " (job)"

func (s *tableScan) skipSummary(row *table.Row, lacksPenalty bool) (bool, error) {
	column, says := s.labelOf(row)
	label := row.At(column).Text
	unlabelled := says.kind == noSummary && (label == "" || s.lacksPenalties(row)) && s.size() > 1 && s.current.Jobs()[s.size()-1].Name != ""
	if says.kind == noSummary && !unlabelled || strings.HasSuffix(label, renamed) {
		return false, nil
	}
	if err := s.checkSuspect(); err != nil {
		return false, err
	}
	if says.kind == statistic {
		below := s.closed > 0 && s.closedAt == s.rows && s.bareTotal && len(strings.Fields(label)) == 1 && !strings.ContainsAny(label, "0123456789")
		if below {
			s.skip(row, "the summary row")
		}
		return below, nil
	}
	stated, readable := s.source.Size(row, s.source.Lead, s.Numbers.Mark)
	matches, matchesAll, several := false, false, false
	for _, since := range append([]sumMark{{}}, s.marks...) {
		length, all := s.states(row, since)
		matches, matchesAll, several = matches || length, matchesAll || all, several || length && s.rows-since.rows > 1
	}
	sum := s.source.Sums[s.source.Lead]
	if says.kind == average {
		matches = readable && s.rows > 1 && s.isMean(row.At(s.source.Lead).Text, stated)
	}
	values, _ := countValues(row.Cells)
	certain := says.bare || says.trail
	switch {
	case s.rows > 0 && says.bare && (lacksPenalty || !readable || matches && s.rows > 1),
		s.rows > 0 && says.trail && (!readable && values > 0 || says.kind == average && matches),
		matchesAll && (certain || s.rows > 1):
		s.skip(row, "the summary row")
		if says.kind == total && !matches && readable {
			s.Note(row.Line, "its length is %.12g, but the jobs above it add up to %.12g", stated, sum)
		}
		s.closed, s.closedAt, s.bareTotal = s.closed+1, s.rows, says.bare
		s.startSection()
		return true, nil
	case says.kind != total || !readable:
	case several, certain && s.rows > 1 && stated > s.source.Largest:
		return false, s.askAboutTotal(row, column, fmt.Sprintf("could be a job or a stale total, since its numbers are not all the sums "+
			"of those above, whose lengths add up to %.12g", sum))
	default:
		s.suspect, s.suspectAt, s.label = row.Clone(), s.mark(), column
	}
	if certain && readable {
		s.Note(row.Line, "took %s as a job, since its length does not sum up the jobs above", message.Quote(label))
	}
	return false, nil
}

// isMean reports whether a number is the mean length of all jobs or of the last section, as far as it has digits.
func (s *tableScan) isMean(text string, stated float64) bool {
	written, _ := number.Parse(text, s.Numbers.Mark)
	return slices.ContainsFunc(append([]sumMark{{sums: make([]float64, len(s.source.Sums))}}, s.marks...), func(since sumMark) bool {
		mean := (s.source.Sums[s.source.Lead] - since.sums[s.source.Lead]) / float64(s.rows-since.rows)
		return math.Abs(stated-mean) <= 0.51*math.Pow10(-min(written.Value.Places, 9))
	})
}

// checkSuspect stops at a total that stands above its jobs, and has been taken for one.
func (s *tableScan) checkSuspect() error {
	row := s.suspect
	if s.suspect = (table.Row{}); row.Line == 0 {
		return nil
	}
	stated, _ := s.source.Size(&row, s.source.Lead, s.Numbers.Mark)
	if below := s.source.Sums[s.source.Lead] - s.suspectAt.sums[s.source.Lead] - stated; stated == 0 || !near(below, stated) {
		return nil
	}
	return s.askAboutTotal(&row, s.label, "could be a job, or the total of the jobs below it")
}

func (s *tableScan) askAboutTotal(row *table.Row, column int, doubt string) error {
	label := row.At(column).Text

	return &source.Error{Line: row.Line, Err: message.Ask(column+1, message.Quote(label)+" "+doubt, s.leaveOut(row, "it is a total"), s.keepAsJob(row, column))}
}

// keepAsJob is the answer that marks a row's label as that of a job.
func (s *tableScan) keepAsJob(row *table.Row, column int) message.Choice {
	return message.Choice{Label: "it is a job", Flags: []string{"--cell", s.cell(row.Line, column) + "=" + row.At(column).Text + renamed}}
}
