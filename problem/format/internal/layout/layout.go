// Package layout finds the parts of a table from its top rows: titles and settings, the header, counts, and other
// tables at its side. It is the one stage that tries several readings; after it, data flows one way.
package layout

import (
	"cmp"
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Layout is what the top of a table shows about the rest.
type Layout struct {
	Table  *table.Table
	Top    []table.Row
	Header *table.Row // nil if there is none
	Line   int        // of the header, or else of the first row of numbers
	Titles []string   // the headings, with all their rows joined
	Sample []table.Row
	Given  schema.Choice // the user's word on the columns, or else their customary order
	// Headings are the indices of the header's rows, and Start is that of the first row that is no title.
	Headings []int
	Start    int
	Left     int    // the first column in use
	Width    int    // no row has cells beyond this
	Beside   []bool // the columns of another table
	// Counted says that a line with the number of jobs comes before them, and Batch that the number of such lists
	// comes first of all, as in OR-Library.
	Counted, Batch bool
	Settings       assemble.Settings
	Flags          assemble.Flags
	RateUnit       quantity.Unit // that a title gives the penalties
	Others         []Other
	LastSeen       int // the last line in which remarks were looked for
}

type finder struct {
	*intake.Reader
	*Layout
	survey *survey.Survey
}

// Find returns the layout of a table of jobs, with its settings added to the given ones. After an error, it holds what
// was found until then.
func Find(r *intake.Reader, seen *survey.Survey, t *table.Table, flags assemble.Flags, settings assemble.Settings) (*Layout, error) {
	top, err := t.Top()
	c := finder{r, &Layout{Table: t, Top: top, Given: r.Choice, Flags: flags, Settings: settings}, seen}
	if err != nil || len(top) == 0 {
		return c.Layout, cmp.Or(err, errors.New("the file is empty"))
	}
	header, _ := intake.BestHeader(top, func(row *table.Row) int { return claim.Score(row, c.Choice) })
	var data int
	if header >= 0 {
		data = c.fromHeader(header)
	} else if data, err = c.withoutHeader(); err != nil {
		return c.Layout, err
	}
	c.Start = data
	if !t.Bare && (c.Width-c.Left > 1 || header >= 0) {
		counts := 0
		for i := data - 1; i >= 0 && (slices.Contains(c.Headings, i) || c.IsCount(&top[i])); i-- {
			if !slices.Contains(c.Headings, i) {
				c.Start, counts = i, counts+1
			}
		}
		c.Counted, c.Batch = counts > 0, counts > 1
	}
	return c.Layout, nil
}

// IsCount reports whether a row is a lone number, or a number and a due date above rows of three or more cells.
func (p *Layout) IsCount(row *table.Row) bool {
	first, end := row.Span()
	if first > p.Left || end-first != 1 && (end-first != 2 || p.Width-p.Left < 3) {
		return false
	}
	_, words := row.Count()
	return words == 0
}

// fromHeader returns the index of the first row of jobs.
func (c *finder) fromHeader(header int) int {
	top := c.Top
	c.Header, c.Line, c.Headings = &top[header], top[header].Line, []int{header}
	commented := c.Header.Cells[0].Text == "#" && c.Table.Separator.Aligned()
	if commented && !slices.ContainsFunc(top[header+1:], func(row table.Row) bool { return len(row.Cells) == len(c.Header.Cells) }) {
		c.Header.Cells = c.Header.Cells[1:]
	}
	c.Left, _ = c.Header.Span()
	if c.Titles = intake.TitlesOf(c.Header); !c.Table.Bare {
		c.Titles = c.stackHeadings(c.Table, top, c.Titles)
	}
	for _, i := range c.Headings {
		c.survey.Mark(top[i].Line, survey.Heading, "")
	}
	data := slices.Max(c.Headings) + 1
	c.readTitles(top[:slices.Min(c.Headings)])
	c.readBeside(c.Titles, top[header:], top[data:])
	c.readRemarks(top[data:])
	c.Sample = slices.DeleteFunc(slices.Clone(top[data:]), func(row table.Row) bool {
		values, _ := CountValues(c.OwnCells(&row))
		return values == 0
	})
	c.Width = len(c.Titles)
	// Counts may follow a header that is a comment. Elsewhere a lone number is a job with cells missing.
	for commented && c.Width > 1 && data < len(top) && c.IsCount(&top[data]) {
		data++
	}
	return data
}

// Body yields the rows below the header, each until the next. The scan of the rows reports an error of the table.
func (p *Layout) Body(yield func(*table.Row) bool) {
	var row table.Row
	for index, rows := 0, p.Table.Open(); ; index++ {
		if more, _ := rows.Next(&row); !more || index >= p.Start && !yield(&row) {
			return
		}
	}
}

// CountValues returns how many cells hold a value, and how many hold other text. A merged range counts once.
func CountValues(cells []table.Cell) (values, words int) {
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
