package rows

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/layout"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file tells totals and averages from jobs. It goes by the numbers as well as the label, since a job may be
// called Total.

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

// mostMarks is how far back a total may begin, in sections and subtotals.
const mostMarks = 64

func (s *scan) startSection() {
	if s.marks = append(s.marks, s.tally()); len(s.marks) > mostMarks {
		s.marks = slices.Delete(s.marks, 0, 1)
	}
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }

// states reports whether a row gives the length of the jobs since a mark, and whether it gives their penalties too or
// leaves them empty.
func (s *scan) states(row *table.Row, since sumMark) (length, all bool) {
	holds := func(k int) bool {
		stated, ok := s.size(row, s.summed()[k])
		return k > 0 && row.At(s.summed()[k]).Empty() || ok && near(stated, s.tally().sums[k]-since.sums[k])
	}
	length = s.rows > since.rows && holds(0)
	return length, length && holds(1) && holds(2)
}

// checkSilentTotal looks at a last row that is not labelled as a total, yet adds up the jobs above it. It stops where
// that can hardly be chance.
func (s *scan) checkSilentTotal(last *table.Row) error {
	// Nearly every last row is less than the first few, which spares adding up the rest.
	stated, _ := s.size(last, s.lead)
	if s.rows < 3 || s.columns.Has(schema.Instance) || s.columns.Has(schema.Order) && last.Name(s.columns.Layout[schema.Machine]) != "" || s.sumsTo(min(s.rows-1, table.TopRows)).sums[0] > 2*stated {
		return nil
	}
	halves := sumMark{sums: s.tally().sums}
	for k := range halves.sums {
		halves.sums[k] /= 2
	}
	if _, all := s.states(last, halves); all && halves.sums[0] > 0 {
		name := s.columns.Layout[schema.Name]
		if s.rows > 3 && !last.At(name).Empty() && s.columns.Has(schema.Alpha) && !s.columns.Has(schema.InputPosition) && !strings.HasSuffix(last.At(name).Text, renamed) {
			return s.askAboutTotal(last, name, "could be a job, though its numbers are the sums of all the others")
		}
		s.Note(last.Line, "took the last row as a job, though it is the sum of the others; delete it if it is a total")
	}
	return nil
}

// labelOf returns the cell that may label a row as a summary, and what it says.
func (s *scan) labelOf(row *table.Row) (column int, says claim.Summary) {
	name := s.columns.Layout[schema.Name]
	if says = claim.SummaryOf(row.At(name).Text); says.Kind != claim.NoSummary {
		return name, says
	}
	for column, cell := range row.Cells {
		if cell.Text == "" || cell.Text[0]-'0' <= 9 && cell.Text[len(cell.Text)-1] < 'A' || s.IsBeside(column) {
			continue
		}
		if says = claim.SummaryOf(cell.Text); says.Kind != claim.NoSummary && (row.At(name).Text == "" || column < name && says.Kind > claim.WeakTotal && (says.Bare || says.Trail)) {
			return column, says
		}
	}
	return name, claim.Summary{}
}

const renamed = " (job)"

func (s *scan) skipSummary(row *table.Row, lacksPenalty bool) (bool, error) {
	column, says := s.labelOf(row)
	label := row.At(column).Text
	unlabelled := says.Kind == claim.NoSummary && (label == "" || s.lacksPenalties(row)) && s.inList > 1 && s.lastJob.Name(s.columns.Layout[schema.Name]) != ""
	if says.Kind == claim.NoSummary && !unlabelled || strings.HasSuffix(label, renamed) {
		return false, nil
	}
	if err := s.checkSuspect(); err != nil {
		return false, err
	}
	if says.Kind == claim.Statistic {
		below := s.closed > 0 && s.closedAt == s.rows && s.bareTotal && len(strings.Fields(label)) == 1 && !strings.ContainsAny(label, "0123456789")
		if below {
			s.skip(row, "the summary row")
		}
		return below, nil
	}
	stated, readable := s.size(row, s.lead)
	matches, matchesAll, several := false, false, false
	for _, since := range append([]sumMark{{}}, s.marks...) {
		length, all := s.states(row, since)
		matches, matchesAll, several = matches || length, matchesAll || all, several || length && s.rows-since.rows > 1
	}
	sum := s.tally().sums[0]
	if says.Kind == claim.Average {
		matches = readable && s.rows > 1 && s.isMean(row.At(s.lead).Text, stated)
	}
	values, _ := layout.CountValues(row.Cells)
	certain := says.Bare || says.Trail
	switch {
	case s.rows > 0 && says.Bare && (lacksPenalty || !readable || matches && s.rows > 1),
		s.rows > 0 && says.Trail && (!readable && values > 0 || says.Kind == claim.Average && matches),
		matchesAll && (certain || s.rows > 1):
		s.skip(row, "the summary row")
		if says.Kind == claim.Total && !matches && readable {
			s.Note(row.Line, "its length is %.12g, but the jobs above it add up to %.12g", stated, sum)
		}
		s.closed, s.closedAt, s.bareTotal = s.closed+1, s.rows, says.Bare
		s.startSection()
		return true, nil
	case says.Kind != claim.Total || !readable:
	case several, certain && s.rows > 1 && stated > s.tally().largest:
		return false, s.askAboutTotal(row, column, fmt.Sprintf("could be a job or a stale total, since its numbers are not all the sums "+
			"of those above, whose lengths add up to %.12g", sum))
	default:
		s.suspect, s.suspectAt, s.label = row.Clone(), s.tally(), column
	}
	if certain && readable {
		s.Note(row.Line, "took %s as a job, since its length does not sum up the jobs above", message.Quote(label))
	}
	return false, nil
}

// isMean reports whether a number is the mean length of all jobs or of the last section, as far as it has digits.
func (s *scan) isMean(text string, stated float64) bool {
	written, _ := number.Parse(text, s.Numbers.Mark)
	return slices.ContainsFunc(append([]sumMark{{}}, s.marks...), func(since sumMark) bool {
		mean := (s.tally().sums[0] - since.sums[0]) / float64(s.rows-since.rows)
		return math.Abs(stated-mean) <= 0.51*math.Pow10(-min(written.Value.Places, 9))
	})
}

// checkSuspect stops at a total that stands above its jobs, and has been taken for one.
func (s *scan) checkSuspect() error {
	row := s.suspect
	if s.suspect = (table.Row{}); row.Line == 0 {
		return nil
	}
	stated, _ := s.size(&row, s.lead)
	if below := s.tally().sums[0] - s.suspectAt.sums[0] - stated; stated == 0 || !near(below, stated) {
		return nil
	}
	return s.askAboutTotal(&row, s.label, "could be a job, or the total of the jobs below it")
}

func (s *scan) askAboutTotal(row *table.Row, column int, doubt string) error {
	label := row.At(column).Text

	return &source.Error{Line: row.Line, Err: message.Ask(column+1, message.Quote(label)+" "+doubt, s.leaveOut(row, "it is a total"), s.keepAsJob(row, column))}
}

// keepAsJob is the answer that marks a row's label as that of a job.
func (s *scan) keepAsJob(row *table.Row, column int) message.Choice {
	return message.Answer("it is a job", "--cell", s.cell(row.Line, column)+"="+row.At(column).Text+renamed)
}
