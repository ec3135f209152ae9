package joblist

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// jobPlan is what the top of a table shows about the rest.
type jobPlan struct {
	source *assemble.Source
	header *table.Row // nil if there is none
	timed  bool       // the header claims a length
	// headings are the indices of the header's rows, and start is that of the first row that is no title.
	headings []int
	start    int
	left     int    // the first column in use
	width    int    // no row has cells beyond this
	beside   []bool // the columns of another table
	// counted says that a line with the number of jobs comes before them, and batch that the number of such lists
	// comes first of all, as in OR-Library.
	counted, batch bool
	rateUnit       quantity.Unit // that a title gives the penalties
	lastSeen       int           // the last line in which remarks were looked for
}

// planJobs returns as much of the plan as it could make, also with an error.
func (c *collector) planJobs(t *table.Table, top []table.Row) (*jobPlan, error) {
	p := &jobPlan{}
	if len(top) == 0 {
		return p, errors.New("the file is empty")
	}
	header, _ := intake.BestHeader(top, func(row *table.Row) int { return claim.Score(row, c.Choice) })
	var data int
	var err error
	if header >= 0 {
		data, err = c.planFromHeader(p, t, top, header)
	} else {
		data, err = c.planWithoutHeader(p, t, top)
	}
	if err != nil {
		return p, err
	}
	p.start = data
	if !t.Bare && (p.width-p.left > 1 || header >= 0) {
		counts := 0
		for i := data - 1; i >= 0 && (slices.Contains(p.headings, i) || p.isCount(&top[i])); i-- {
			if !slices.Contains(p.headings, i) {
				p.start, counts = i, counts+1
			}
		}
		p.counted, p.batch = counts > 0, counts > 1
	}
	for i := range top[:p.start] {
		if !slices.Contains(p.headings, i) && p.holdsJob(&top[i]) {
			return p, source.Errorf(top[i].Line, "this row looks like a job, but stands above the table's first row")
		}
	}
	return p, nil
}

func (p *jobPlan) holdsJob(row *table.Row) bool {
	columns := append(p.source.Times(), p.source.Layout[schema.Alpha], p.source.Layout[schema.Beta])
	return !slices.ContainsFunc(columns, func(column int) bool { return !claim.IsValue(row.At(column)) })
}

// planFromHeader returns the index of the first row of jobs.
func (c *collector) planFromHeader(p *jobPlan, t *table.Table, top []table.Row, header int) (int, error) {
	p.header, p.headings = &top[header], []int{header}
	commented := p.header.Cells[0].Text == "#" && t.Separator.Aligned()
	if commented && !slices.ContainsFunc(top[header+1:], func(row table.Row) bool { return len(row.Cells) == len(p.header.Cells) }) {
		p.header.Cells = p.header.Cells[1:]
	}
	p.left, _ = p.header.Span()
	titles := intake.TitlesOf(p.header)
	if !t.Bare {
		titles = c.stackHeadings(p, t, top, titles)
	}
	p.timed = claim.Times(titles, c.Choice)
	for _, i := range p.headings {
		c.survey.Mark(top[i].Line, survey.Heading, "")
	}
	data := slices.Max(p.headings) + 1
	c.readTitles(p, top[:slices.Min(p.headings)])
	c.readBeside(p, titles, top[header:], top[data:])
	c.readRemarks(p, top[data:])
	sample := slices.DeleteFunc(slices.Clone(top[data:]), func(row table.Row) bool {
		values, _ := countValues(p.ownCells(&row))
		return values == 0
	})
	err := c.resolve(p, claim.Table{Titles: titles, Rows: sample, Filled: filledBelow(t, top, data), Beside: p.beside, Choice: c.Choice}, p.header.Line)
	if err != nil {
		return 0, &source.Error{Line: p.header.Line, Err: err}
	}
	p.width = len(p.source.Titles)
	for column, title := range titles {
		filled := func(row table.Row) bool { return !row.At(column).Empty() }
		if strings.TrimSpace(title) == "" && p.source.RoleAt(column) == "-" && !p.source.GivesUnits(column) && !p.isBeside(column) && slices.ContainsFunc(sample, filled) {
			c.Note(p.header.Line, "ignored column %d, which has no heading", column+1)
		}
	}
	// Counts may follow a header that is a comment. Elsewhere a lone number is a job with cells missing.
	for commented && p.width > 1 && data < len(top) && p.isCount(&top[data]) {
		data++
	}
	return data, nil
}

// filledBelow returns the test whether a column has a cell in some row from a given one on. It reads the table at most once.
func filledBelow(t *table.Table, top []table.Row, data int) func(column int) bool {
	filled := sync.OnceValue(func() []bool {
		filled := make([]bool, table.MaxColumns)
		var row table.Row
		for index, rows := 0, t.Open(); ; index++ {
			if more, _ := rows.Next(&row); !more { // the scan meets the error again
				return filled
			}
			for column, cell := range row.Cells {
				filled[column] = filled[column] || index >= data && !cell.Empty()
			}
		}
	})
	return func(column int) bool { return len(top) == table.TopRows && filled()[column] }
}

// resolve gives the plan its source, and tells the survey.
func (c *collector) resolve(p *jobPlan, t claim.Table, line int) error {
	t.Noun = "column"
	columns, err := c.columnsOf(t, line)
	for _, role := range []schema.Role{schema.Alpha, schema.Beta} {
		if column := columns.Layout[role]; column != schema.Absent {
			if joined, ok := columns.Units[column].Join(p.rateUnit); ok { // else the heading is nearer than the title
				columns.Units[column] = joined
			}
		}
	}
	if c.survey.Table != nil {
		c.survey.Columns = make([]survey.Column, len(columns.Titles))
		for column, title := range columns.Titles {
			c.survey.Columns[column] = survey.Column{Heading: title, Role: columns.RoleAt(column)}
			if columns.RoleAt(column) != "-" {
				c.survey.Columns[column].Unit = columns.Units[column].String()
			}
		}
	}
	if err != nil {
		return err
	}
	if p.header != nil {
		c.survey.Summary = columns.Summary()
	}
	p.source = assemble.NewSource(columns, p.carried(columns, t.Rows))
	p.source.Line = line
	return nil
}

// carried returns the planner's own columns, and those of the length. A table of nothing but the solver's numbers has none.
func (p *jobPlan) carried(c *claim.Columns, sample []table.Row) (columns []int) {
	if p.header == nil || c.Has(schema.Version) {
		return nil
	}
	times := c.Times()
	worthwhile := len(times) > 1 && len(c.OnMachines) == 0
	for column, title := range c.Titles {
		foreign := c.RoleAt(column) == "-" && strings.TrimSpace(title) != "" && !p.isBeside(column)
		if timed := slices.Contains(times, column); foreign || timed || column == c.Layout[schema.Quantity] {
			columns = append(columns, column)
			worded := timed && len(sample) > 0 && (sample[0].At(column).Temporal() || !sample[0].At(column).Empty() && !sample[0].At(column).Numeric())
			worthwhile = worthwhile || foreign || worded || c.Units[column] != quantity.Unit{}
		}
	}
	if !worthwhile {
		return nil
	}
	return columns
}

// countValues returns how many cells hold a value, and how many hold other text. A merged range counts once.
func countValues(cells []table.Cell) (values, words int) {
	for _, cell := range cells {
		switch {
		case cell.Across || cell.Empty():
		case claim.IsValue(cell):
			values++
		default:
			words++
		}
	}
	return values, words
}
