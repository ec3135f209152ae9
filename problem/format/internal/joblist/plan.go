package joblist

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// jobPlan is what the top of a table shows about the rest.
type jobPlan struct {
	layout heading.Layout
	header *table.Row // nil if there is none
	start  int        // index of the first row that is no title
	left   int        // the first column in use
	width  int        // no row has cells beyond this
	// counted says that a line with the number of jobs comes before them, and batch that the number of such lists
	// comes first of all, as in OR-Library.
	counted, batch bool
}

const columnsAdvice = "say which column is which with --columns, as in --columns name,length,alpha,beta"

// headsJobs also takes a header without a length, to say so, but not a title like "Jobs due this week".
func headsJobs(m *heading.Match) bool {
	return m.Known >= 1 && m.Layout.Has(heading.Length) || m.Known >= 2 && 2*m.Known > m.Width
}

func (c *collector) planJobs(t *table.Table, top []table.Row) (*jobPlan, error) {
	if len(top) == 0 {
		return nil, errors.New("the file is empty")
	}
	p := &jobPlan{}
	header := c.FindHeader(top, headsJobs)
	var data int
	var err error
	if header >= 0 {
		data, err = c.planFromHeader(p, t, top, header)
	} else {
		data, err = c.planWithoutHeader(p, t, top)
	}
	if err != nil {
		return nil, err
	}
	p.start = data
	if !t.Bare && (p.width-p.left > 1 || header >= 0) {
		counts := 0
		for i := data - 1; i >= 0 && (i == header || p.isCount(&top[i])); i-- {
			if i != header {
				p.start, counts = i, counts+1
			}
		}
		p.counted, p.batch = counts > 0, counts > 1
	}
	for i := range top[:p.start] {
		if i != header && p.holdsJob(&top[i]) {
			return nil, source.Errorf(top[i].Line, "this row looks like a job, but stands above the table's first row")
		}
	}
	return p, nil
}

func (p *jobPlan) holdsJob(row *table.Row) bool {
	return !slices.ContainsFunc([]heading.Role{heading.Length, heading.Alpha, heading.Beta}, func(role heading.Role) bool {
		return !row.At(p.layout[role]).Numeric()
	})
}

// isCount reports whether a row is a lone number, or a number and a due date above rows of three or more cells.
func (p *jobPlan) isCount(row *table.Row) bool {
	first, end := row.Span()
	if first > p.left || end-first != 1 && (end-first != 2 || p.width-p.left < 3) {
		return false
	}
	_, words := row.Count()
	return words == 0
}

// planFromHeader returns the index of the first row of jobs.
func (c *collector) planFromHeader(p *jobPlan, t *table.Table, top []table.Row, header int) (int, error) {
	p.header = &top[header]
	commented := p.header.Cells[0].Text == "#" && t.Separator.Aligned()
	if commented && !slices.ContainsFunc(top[header+1:], func(row table.Row) bool { return len(row.Cells) == len(p.header.Cells) }) {
		p.header.Cells = p.header.Cells[1:]
	}
	m, titles := c.Match(p.header), intake.TitlesOf(p.header)
	if err := c.checkJobColumns(&m, titles, "column"); err != nil {
		return 0, &source.Error{Line: p.header.Line, Err: err}
	}
	p.layout, p.width = m.Layout, max(len(titles), slices.Max(m.Layout[:])+1)
	p.left, _ = p.header.Span()
	c.noteJobColumns(p.header.Line, "column", titles, &m)
	for column, title := range p.header.Cells {
		filled := func(row table.Row) bool { return !row.At(column).Empty() }
		if title.Empty() && m.Layout.RoleOf(column) == heading.None && slices.ContainsFunc(top[header+1:], filled) {
			c.Note(p.header.Line, "ignored column %d, which has no heading", column+1)
		}
	}
	data := header + 1
	// Counts may follow a header that is a comment. Elsewhere a lone number is a job with cells missing.
	for commented && p.width > 1 && data < len(top) && p.isCount(&top[data]) {
		data++
	}
	return data, nil
}

// checkJobColumns refuses headings that leave a job's numbers in doubt.
func (c *collector) checkJobColumns(m *heading.Match, titles []string, what string) error {
	layout := &m.Layout
	timed := layout.Has(heading.Start)
	early, late := layout.Has(heading.Alpha) || c.shared[0].Text != "", layout.Has(heading.Beta) || c.shared[1].Text != ""
	layout[heading.Start], layout[heading.Count] = heading.Absent, heading.Absent
	switch {
	case m.Err != nil:
		return m.Err
	case !layout.Has(heading.Length) && timed:
		return fmt.Errorf("this is a schedule and not a job list: no %s gives the length", what)
	case !layout.Has(heading.Length):
		return fmt.Errorf("no %s gives the length; %s", what, adviceOnMissing(heading.Length, titles, layout))
	case timed && (m.Vague[heading.Alpha] || m.Vague[heading.Beta]):
		return errors.New("beside start times, earliness and tardiness could be penalties or a schedule's outcome; " + columnsAdvice)
	case c.Choice.Width() > 0 && !early && !late:
		return nil
	case early && !late:
		return fmt.Errorf("no %s gives the tardiness penalty; %s", what, adviceOnMissing(heading.Beta, titles, layout))
	case late && !early:
		return fmt.Errorf("no %s gives the earliness penalty; %s", what, adviceOnMissing(heading.Alpha, titles, layout))
	}
	for column, title := range titles {
		if !early && layout.RoleOf(column) == heading.None && heading.MayBePenalty(title) {
			return fmt.Errorf("the %s %s may be a penalty; take it for both sides with --columns penalty=HEADING, name each "+
				"with alpha=HEADING,beta=HEADING, or list the columns without it, as in --columns name,length,-", what, message.Quote(title))
		}
	}
	return nil
}

func adviceOnMissing(role heading.Role, titles []string, layout *heading.Layout) string {
	if unused := intake.UnusedTitles(titles, layout); len(unused) > 0 {
		return fmt.Sprintf("if it is among %s, name it with --columns %v=HEADING", message.QuoteAll(unused), role)
	}
	return "add one"
}

const unitPenalties = "no penalties are given, so each is 1"

func (c *collector) noteJobColumns(line int, what string, titles []string, m *heading.Match) {
	layout := &m.Layout
	c.NoteIgnored(line, what, titles, layout)
	if !layout.Has(heading.Alpha) && c.shared[0].Text == "" {
		c.NoteOnce(line, unitPenalties)
	}
	for _, role := range []heading.Role{heading.Length, heading.Alpha, heading.Beta, heading.Due} {
		if m.Vague[role] && !spellsOut(titles[layout[role]], role) {
			c.NoteOnce(line, fmt.Sprintf("took the %s %s as %v", what, message.Quote(titles[layout[role]]), role))
		}
	}
	if own, priced := unitAt(titles, layout[heading.Length]), unitAt(titles, layout[heading.Beta]); clash(own, priced) {
		c.NoteOnce(line, fmt.Sprintf("lengths are in %s and penalties refer to %s; no unit was converted", own, priced))
	}
}

// spellsOut reports whether a title is the role's own name, with no unit but one of time. "Length (mm)" is not.
func spellsOut(title string, role heading.Role) bool {
	return heading.Key(title) == role.String() && (!strings.ContainsAny(title, "([") || heading.TimeUnit(title) != "")
}

func unitAt(titles []string, column int) string {
	if column < 0 || column >= len(titles) {
		return ""
	}
	return heading.TimeUnit(titles[column])
}

func clash(unit, other string) bool { return unit != "" && other != "" && unit != other }

// planWithoutHeader returns the index of the first row of jobs.
func (c *collector) planWithoutHeader(p *jobPlan, t *table.Table, top []table.Row) (int, error) {
	first := slices.IndexFunc(top, func(row table.Row) bool { return !isTitle(&row, t.Separator) })
	if t.Bare {
		first = 0
	}
	if first < 0 {
		return 0, source.Errorf(top[0].Line, "found no jobs: %s is neither a known header nor a row of numbers", message.Quote(top[0].String()))
	}
	left, right := usualSpan(top[first:])
	p.left, p.width = left, right
	data := first
	for !t.Bare && right-left > 1 && data < len(top) && p.isCount(&top[data]) {
		data++
	}
	if layout, ok := c.Choice.Positional(); ok {
		m := heading.Match{Layout: layout}
		if err := c.checkJobColumns(&m, nil, "column"); err != nil {
			return 0, fmt.Errorf("--columns: %w", err)
		}
		p.layout, p.width = m.Layout, max(right, c.Choice.Width())
		c.noteJobColumns(top[first].Line, "column", nil, &m)
		if listed := c.Choice.Width(); listed > 0 && listed < right {
			c.Note(top[first].Line, "ignored all after column %d", listed)
		}
		return data, nil
	}
	if c.Choice.Given() {
		return 0, source.Errorf(top[0].Line, "found no header with the headings that --columns names")
	}
	if first > 0 && !intake.IsComment(&top[first-1]) {
		above := &top[first-1]
		// A header may lack a cell above the row numbers, or have more. Between blanks, so may any title.
		_, words := above.Count()
		if width := right - left; words == width && data == first || !t.Separator.Aligned() && words >= max(width-1, min(width, 3)) {
			return 0, source.Errorf(above.Line, "the headings %s are unknown; %s", message.QuoteAll(intake.TitlesOf(above)), columnsAdvice)
		}
	}
	if right-left == 1 && !t.Bare && onlyCounts(top[first:]) {
		p.layout, p.width = heading.InOrder(0, heading.Length, heading.Alpha, heading.Beta), 3
		return len(top), nil
	}
	roles := guessRoles(top[data:], left, right)
	if roles == nil {
		return 0, source.Errorf(top[first].Line, "there is no header, and %d columns leave their meaning open; %s", right-left, columnsAdvice)
	}
	p.layout, p.width = heading.InOrder(left, roles...), right
	if data == first || len(roles) != 3 { // counts before rows of three are a known format
		c.NoteOnce(top[first].Line, intake.AssumedColumns(roles))
	}
	if !p.layout.Has(heading.Alpha) && c.shared[0].Text == "" {
		c.NoteOnce(top[first].Line, unitPenalties)
	}
	return data, nil
}

// isTitle reports whether a row above a table without a header is free text. Between blanks, "Week 51 plan" has three cells.
func isTitle(row *table.Row, separator table.Separator) bool {
	numbers, words := row.Count()
	_, labelled := dueLabel(row)
	return numbers == 0 || labelled || intake.IsComment(row) || separator.Aligned() && words > numbers && !row.Cells[0].Numeric()
}

// usualSpan returns the columns that most rows of several cells fill, or else those of the first row.
func usualSpan(rows []table.Row) (left, right int) {
	left, right = rows[0].Span()
	votes, most := map[[2]int]int{}, 0
	for i := range rows {
		first, end := rows[i].Span()
		if end-first < 2 || intake.IsComment(&rows[i]) {
			continue
		}
		span := [2]int{first, end}
		if votes[span]++; votes[span] > most || votes[span] == most && end-first > right-left {
			left, right, most = first, end, votes[span]
		}
	}
	return left, right
}

// onlyCounts tells a file of counts whose jobs are all missing, or rightly absent, from a column of lengths.
func onlyCounts(rows []table.Row) bool {
	return len(rows) <= 2 || !slices.ContainsFunc(rows[1:], func(row table.Row) bool { return row.String() != "0" })
}

// guessRoles returns the customary meaning of the columns from left up to right, or nil if there is none.
func guessRoles(rows []table.Row, left, right int) []heading.Role {
	wordy := func(column int) bool {
		words := 0
		for i := range rows {
			if cell := rows[i].At(column); !cell.Empty() && !cell.Numeric() {
				words++
			}
		}
		return 2*words >= len(rows)
	}
	numbers := []heading.Role{heading.Length, heading.Alpha, heading.Beta}
	switch width := right - left; {
	case width == 1, width == 3 && !wordy(left) && !wordy(right-1):
		return numbers[:width]
	case width != 2 && width != 4:
		return nil
	case wordy(left), width == 4 && numbered(rows, left):
		return append([]heading.Role{heading.Name}, numbers[:width-1]...)
	case wordy(right - 1):
		return append(numbers[:width-1], heading.Name)
	}
	return nil
}

// numbered reports whether the first of four columns counts the rows, while the last cannot be a common due date.
func numbered(rows []table.Row, left int) bool {
	base, varies := 1, false
	for i := range rows {
		if i == 0 && rows[i].At(left).Text == "0" {
			base = 0
		}
		if rows[i].At(left).Text != strconv.Itoa(base+i) {
			return false
		}
		varies = varies || rows[i].At(left+3) != rows[0].At(left+3)
	}
	return varies && len(rows) >= 3
}
