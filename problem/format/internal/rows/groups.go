package rows

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// checkGroups stops at a table like a pivot table, whose totals are labelled like jobs. One row may be the sum of its
// neighbours by chance, so all the top rows must fall into such groups, in length and penalties alike.
func (s *scan) checkGroups() error {
	columns, top := s.columns, s.Top
	if s.Header == nil || s.Table.Bare || !columns.Has(schema.Length) || s.Choice.Names(schema.Length) || !columns.Has(schema.Alpha) ||
		!columns.Has(schema.Beta) || columns.Has(schema.InputPosition) || columns.Has(schema.Order) {
		return nil
	}
	var rows []groupRow
	for i := s.Start; i < len(top); i++ {
		row, readable := groupRow{Row: &top[i]}, !claim.IsSummary(&top[i])
		for k, role := range [...]schema.Role{schema.Length, schema.Alpha, schema.Beta} {
			size, ok := s.size(row.Row, columns.Layout[role])
			row.sizes[k], readable = size, readable && ok
		}
		if readable {
			rows = append(rows, row)
		}
	}
	whole := len(top) < table.TopRows
	totals := groupTotals(rows, whole)
	if slices.Reverse(rows); totals == nil && whole {
		totals = groupTotals(rows, whole)
		slices.Reverse(totals)
	}
	if totals == nil {
		return nil
	}
	leave := message.Choice{Label: "they are totals"}
	for _, row := range totals {
		leave.Flags = append(leave.Flags, s.leaveOut(row, "").Flags...)
	}
	named := s.Choice.With(columns.Titles, schema.Pick{Role: schema.Length, Column: s.lead})
	choices := []message.Choice{leave, {Label: "all are jobs", Flags: []string{"--columns", named}}}
	cause := message.Quote(totals[0].String()) + " and other rows each sum up the jobs next to them"
	if !whole {
		cause, choices = cause+", so delete them if they are totals", choices[1:]
	}
	return &source.Error{Line: totals[0].Line, Err: message.Ask(0, cause, choices...)}
}

// groupRow is a row with its length and penalties.
type groupRow struct {
	*table.Row
	sizes [3]float64
}

// groupTotals returns the first row of each group, if there are several and each sums up the rest of its group. Unless
// the rows are the whole table, the last group may be cut off.
func groupTotals(rows []groupRow, whole bool) (totals []*table.Row) {
	several := false
	for len(rows) > 0 {
		var sums [3]float64
		end := 1
		for ; end < len(rows) && sums[0] < rows[0].sizes[0] && !near(sums[0], rows[0].sizes[0]); end++ {
			for k := range sums {
				sums[k] += rows[end].sizes[k]
			}
		}
		if !slices.EqualFunc(sums[:], rows[0].sizes[:], near) || end == 1 {
			if whole || end < len(rows) {
				return nil
			}
			break
		}
		totals, several, rows = append(totals, rows[0].Row), several || end > 2, rows[end:]
	}
	if len(totals) < 2 || !several {
		return nil
	}
	return totals
}
