package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// withoutHeader returns the index of the first row of jobs.
func (c *finder) withoutHeader() (int, error) {
	t, top := c.Table, c.Top
	first := slices.IndexFunc(top, func(row table.Row) bool { return !isTitle(&row, t.Separator) })
	if t.Bare {
		first = 0
	}
	if wide := slices.IndexFunc(top, func(row table.Row) bool { return len(row.Cells) > 1 }); first < 0 && wide >= 0 && len(top) > wide+1 && !t.Separator.Aligned() {
		first = wide + 1 // nothing is known of its headings
	}
	if first < 0 {
		return 0, source.Errorf(top[0].Line, "found no jobs: %s is neither a known header nor a row of numbers", message.Quote(top[0].String()))
	}
	c.readTitles(top[:first])
	left, right := usualSpan(top[first:])
	c.Left, c.Width, c.Line = left, right, top[first].Line
	data := first
	for !t.Bare && right-left > 1 && data < len(top) && c.IsCount(&top[data]) {
		data++
	}
	if _, ok := c.Choice.Positional(); ok {
		c.Width = max(right, c.Choice.Width())
		if listed := c.Choice.Width(); listed > 0 && listed < right {
			c.Note(top[first].Line, "ignored all after column %d", listed)
		}
		return data, nil
	}
	if c.Choice.Given() {
		return 0, source.Errorf(top[0].Line, "found no header with the headings that --columns names")
	}
	if first > 0 && !intake.IsComment(&top[first-1]) && LabelsIn(top[first-1].Cells, 0, 0, true) == nil {
		above := &top[first-1]
		// A header may lack a cell above the row numbers, or have more. Between blanks, so may any title.
		_, words := above.Count()
		if width := right - left; words == width && data == first || !t.Separator.Aligned() && words >= max(width-1, min(width, 3)) {
			return 0, c.askAboutColumns(above.Line, "the headings "+message.QuoteAll(intake.TitlesOf(above))+" are unknown", byHeading, top[data:], left, right)
		}
	}
	if right-left == 1 && !t.Bare && onlyCounts(top[first:]) {
		c.Width, c.Given = 3, schema.Listing(0, schema.Length, schema.Alpha, schema.Beta)
		return len(top), nil
	}
	roles := guessRoles(top[data:], left, right)
	if roles == nil {
		return 0, c.askAboutColumns(top[first].Line, fmt.Sprintf("there is no header, and %d columns leave their meaning open", right-left), byPosition, top[data:], left, right)
	}
	if data == first || len(roles) != 3 { // counts before rows of three are a known format
		c.NoteOnce(top[first].Line, intake.AssumedColumns(roles))
	}
	c.Given = schema.Listing(left, roles...)
	return data, nil
}

// Examples of --columns.
const (
	byPosition = "name,length,alpha,beta"
	byHeading  = `"name=HEADING,length=HEADING,due=HEADING", with quantity=HEADING in place of the length if another table has the times`
)

// askAboutColumns offers the customary meaning of the columns, if there is one.
func (c *finder) askAboutColumns(line int, cause, example string, rows []table.Row, left, right int) error {
	c.survey.Columns = slices.Repeat([]survey.Column{{Role: schema.None.String()}}, right)
	words := slices.Repeat([]string{schema.None.String()}, left)
	roles := guessRoles(rows, left, right)
	for _, role := range roles {
		words = append(words, role.String())
	}
	question := message.Ask(0, cause)
	if roles != nil {
		example = strings.Join(words, ",")
		question.Choices = []message.Choice{{Label: "the columns are " + example, Flags: []string{"--columns", example}}}
	}
	return &source.Error{Line: line, Err: question.Advising("--columns", "; say which column is which with --columns, as in --columns "+example)}
}

// isTitle reports whether a row above a table without a header is free text. Between blanks, "Week 51 plan" has three cells.
func isTitle(row *table.Row, separator table.Separator) bool {
	numbers, words := CountValues(row.Cells)
	return numbers == 0 || LabelsIn(row.Cells, row.Line, 0, true) != nil || intake.IsComment(row) || separator.Aligned() && words > numbers && !row.Cells[0].Numeric()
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
func guessRoles(rows []table.Row, left, right int) []schema.Role {
	wordy := func(column int) bool {
		words := 0
		for i := range rows {
			if cell := rows[i].At(column); !cell.Empty() && !claim.IsValue(cell) {
				words++
			}
		}
		return 2*words >= len(rows)
	}
	numbers := []schema.Role{schema.Length, schema.Alpha, schema.Beta}
	switch width := right - left; {
	case width == 1, width == 3 && !wordy(left) && !wordy(right-1):
		return numbers[:width]
	case width != 2 && width != 4:
		return nil
	case wordy(left), width == 4 && numbered(rows, left):
		return append([]schema.Role{schema.Name}, numbers[:width-1]...)
	case wordy(right - 1):
		return append(numbers[:width-1], schema.Name)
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
