package joblist

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file tells jobs from the other rows of a table: titles, comments, units, totals and a labelled due date.

func (s *tableScan) skipTitle(row *table.Row) {
	if !s.takeDue(row) {
		s.Note(row.Line, "skipped %s above the table", message.Quote(row.String()))
	}
}

func (s *tableScan) takeDue(row *table.Row) bool {
	cell, found := dueLabel(row)
	if found && len(s.dues) < message.MaxNotes {
		s.Note(row.Line, "read %s as the due date", message.Quote(row.String()))
		s.dues = append(s.dues, labelledDue{cell, row.Line})
		return true
	}
	return false
}

// dueLabel returns the value in a row like "Due date, 22" or "# d = 22".
func dueLabel(row *table.Row) (table.Cell, bool) {
	first, end := row.Span()
	if end == first || end-first > 8 || number.Is(row.Cells[first].Text) {
		return table.Cell{}, false
	}
	before := table.Row{Cells: row.Cells[first : end-1]}
	label, value := before.String(), row.Cells[end-1]
	if at := strings.LastIndexAny(value.Text, ":="); at >= 0 && value.Kind == table.Text {
		label, value = label+" "+value.Text[:at], table.Cell{Text: strings.TrimSpace(value.Text[at+1:])}
	}
	meaning := heading.OfJobs(label)
	// A job may well be called D, so the short forms need their sign.
	return value, meaning.Role == heading.Due && value.Numeric() && (meaning.Doubt == 0 || strings.ContainsAny(row.String(), ":="))
}

// mayBeAside is the quick test that nearly every job fails.
func (s *tableScan) mayBeAside(row *table.Row) bool {
	if s.layout.Has(heading.InputPosition) && !row.At(s.layout[heading.InputPosition]).Empty() {
		return false
	}
	name, lead := row.At(s.layout[heading.Name]).Text, row.Cells[0].Text
	if s.layout.Has(heading.Name) && name == "" || summaryKind(name) != noSummary {
		return true
	}
	if s.layout[heading.Name] != 0 && (lead == "" || lead[0]-'0' > 9) || lead != "" && (lead[0] == '#' || lead[0] == '/') {
		return true
	}
	beta := row.At(s.layout[heading.Beta]).Text
	return beta == "" || beta[0]-'0' > 9
}

// skipAside reports whether a row is no job, and notes why.
func (s *tableScan) skipAside(row *table.Row) (bool, error) {
	lengthCell := row.At(s.layout[heading.Length])
	lacksPenalty := s.layout.Has(heading.Beta) && (row.At(s.layout[heading.Alpha]).Empty() || row.At(s.layout[heading.Beta]).Empty())
	switch {
	case intake.IsComment(row) && (s.table.Separator.Aligned() || !lengthCell.Numeric()):
		if !s.takeDue(row) {
			s.Note(row.Line, "skipped the comment %s", message.Quote(row.String()))
		}
		return true, nil
	case (lacksPenalty || !s.layout.Has(heading.Beta)) && mayLabelDue(row) && s.takeDue(row):
		return true, nil
	case s.header != nil && s.rows == 0 && intake.IsUnits(row, &s.layout, heading.Length):
		s.Note(row.Line, "skipped the units %s", message.Quote(row.String()))
		return true, nil
	case s.header != nil && lengthCell.Text == s.header.At(s.layout[heading.Length]).Text:
		return false, source.Errorf(row.Line, "the header comes again; delete it, or tell several job lists apart by a column headed \"instance\"")
	}
	if aside, err := s.skipSummary(row, lacksPenalty); aside || err != nil {
		return aside, err
	}
	if s.rows > 0 && (s.footer.Line != 0 || row.Line > s.lastLine+1) && !lengthCell.Numeric() {
		if numbers, words := row.Count(); numbers == 0 && (words == 1 && s.width > 1 || s.table.Separator.Aligned()) {
			if s.footer.Line == 0 {
				s.footer = row.Clone()
			}
			return true, nil
		}
	}
	return false, nil
}

// mayLabelDue spares the rows of a list without penalties the full look-up.
func mayLabelDue(row *table.Row) bool {
	first, _ := row.Span()
	lead := row.At(first).Text
	return len(lead) >= 3 && slices.ContainsFunc([]string{"due", "dea", "com", "lie"}, func(stem string) bool {
		return strings.EqualFold(lead[:3], stem)
	})
}

type summary int

const (
	noSummary summary = iota
	total
	average
)

// summaryKind tells by its first word whether a label could head a total or an average.
func summaryKind(label string) summary {
	if label == "" || !strings.ContainsRune("tsgamTSGAM ", rune(label[0])) {
		return noSummary
	}
	label = strings.TrimSpace(label)
	var word [16]byte
	size := 0
	for ; size < min(len(label), len(word)) && label[size]|0x20-'a' < 26; size++ {
		word[size] = label[size] | 0x20
	}
	switch string(word[:size]) {
	case "total", "totals", "totale", "totaal", "sum", "summe", "somme", "suma", "subtotal", "grand", "gesamt", "gesamtsumme":
		return total
	case "average", "avg", "mean", "mittelwert", "moyenne":
		return average
	}
	return noSummary
}

// runningSums add up a draft's jobs, as far as a summary row has needed them.
type runningSums struct {
	jobs         int
	all, section problem.Job // section is since the last total
	longest      problem.Time
}

func (d *draft) updatedSums() *runningSums {
	sums := &d.sums
	for _, job := range d.Jobs[sums.jobs:] {
		for _, sum := range [...]*problem.Job{&sums.all, &sums.section} {
			sum.Length, sum.Alpha, sum.Beta = sum.Length+job.Length, sum.Alpha+job.Alpha, sum.Beta+job.Beta
		}
		sums.longest = max(sums.longest, job.Length)
	}
	sums.jobs = len(d.Jobs)
	return sums
}

// states reports whether a row gives the length of a sum, and whether it gives its penalties too or leaves them empty.
func (s *tableScan) states(row *table.Row, sum problem.Job) (length, all bool) {
	holds := func(role heading.Role, want number.Value) bool {
		cell := row.At(s.layout[role])
		spelling, err := number.Parse(cell.Text, s.Numbers.Mark)
		return err == nil && spelling.Value == want || role != heading.Length && cell.Empty()
	}
	scale := s.current.Scale
	length = holds(heading.Length, scale.Time(sum.Length))
	return length, length && holds(heading.Alpha, scale.Weight(sum.Alpha)) && holds(heading.Beta, scale.Weight(sum.Beta))
}

// noteSilentTotal warns of a last row that has no label, yet adds up all three columns.
func (s *tableScan) noteSilentTotal() {
	jobs := s.current.Jobs
	if len(jobs) < 3 {
		return
	}
	last, sum := jobs[len(jobs)-1], s.current.updatedSums().all
	if last.Length > 0 && sum.Length == 2*last.Length && sum.Alpha == 2*last.Alpha && sum.Beta == 2*last.Beta {
		s.Note(int(s.current.lines[len(jobs)-1]), "took the last row as a job, though it is the sum of the others; delete it if it is a total")
	}
}

// skipSummary goes by the numbers as well as the label, since a job may be called Total.
func (s *tableScan) skipSummary(row *table.Row, lacksPenalty bool) (bool, error) {
	d := s.current
	if d == nil || len(d.Jobs) == 0 {
		return false, nil
	}
	first, _ := row.Span()
	name := row.At(s.layout[heading.Name]).Text
	label := name
	if summaryKind(label) == noSummary && name == "" {
		label = row.At(first).Text
	}
	kind := summaryKind(label)
	unlabelled := kind == noSummary && name == "" && len(d.Jobs) > 1 && d.Jobs[len(d.Jobs)-1].Name != ""
	if kind == noSummary && !unlabelled {
		return false, nil
	}
	sums := d.updatedSums()
	spelling, err := number.Parse(row.At(s.layout[heading.Length]).Text, s.Numbers.Mark)
	stated := spelling.Value
	ofAll, allOfAll := s.states(row, sums.all)
	ofSection, allOfSection := s.states(row, sums.section)
	matches := ofAll || ofSection
	if kind == average {
		mean := d.Scale.Time(sums.all.Length).Float() / float64(len(d.Jobs))
		matches = err == nil && len(d.Jobs) > 1 && math.Abs(stated.Float()-mean) <= 0.51*math.Pow10(-min(stated.Places, 9))
	}
	// "Total" says more than "Total refit" or "Sum-4" do.
	bareLabel := kind != noSummary && (heading.Key(label) == "grandtotal" ||
		!strings.ContainsFunc(strings.Trim(label, " :.="), func(r rune) bool { return !unicode.IsLetter(r) }))
	switch {
	case bareLabel && (lacksPenalty || err != nil || matches && len(d.Jobs) > 1),
		(allOfAll || allOfSection) && (bareLabel || len(d.Jobs) > 1):
		s.Note(row.Line, "skipped the summary row %s", message.Quote(row.String()))
		if kind == total && !matches && err == nil {
			s.Note(row.Line, "its length is %v, but the jobs above it add up to %v", stated, d.Scale.Time(sums.all.Length))
		}
		sums.section = problem.Job{}
		return true, nil
	case !bareLabel:
	case kind == total && len(d.Jobs) > 1 && stated.Float() > d.Scale.Time(sums.longest).Float():
		return false, source.Errorf(row.Line, "%s could be a job or a stale total, since the lengths above add up to %v "+
			"and not %v; rename the job or delete the row", message.Quote(label), d.Scale.Time(sums.all.Length), stated)
	default:
		s.Note(row.Line, "took %s as a job, since its length does not sum up the jobs above", message.Quote(label))
	}
	return false, nil
}
