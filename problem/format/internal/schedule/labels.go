package schedule

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Label is a cell by which another program tells its solutions apart, such as the name of a method.
type Label struct {
	Heading, Text string
	column        int
}

// takeLabels keeps the cells without a role. If named is set, a name is the solution's and no job's, and is kept too.
func (s *Solution) takeLabels(titles []string, layout *schema.Layout, row *table.Row, named bool) {
	for column, title := range titles {
		role, text := layout.RoleOf(column), strings.TrimSpace(row.At(column).Text)
		isLabel := role == schema.None || role == schema.Name && named
		if isLabel && text != "" && strings.TrimSpace(title) != "" && len(s.Labels) < mostOthers {
			s.Labels = append(s.Labels, Label{strings.TrimSpace(title), text, column})
		}
	}
}

// dropLabels forgets those that another row of the solution does not repeat, as they speak of single jobs.
func (s *Solution) dropLabels(row *table.Row) {
	s.Labels = slices.DeleteFunc(s.Labels, func(l Label) bool { return strings.TrimSpace(row.At(l.column).Text) != l.Text })
}

// holdsHours reports whether a column headed h gives each job's hours, and no due factor. A factor is at most 1, and
// each solution that it tells apart has all the jobs.
func holdsHours(t *table.Table, layout schema.Layout, header int) bool {
	var row table.Row
	for index, rows := 0, t.Open(); ; index++ {
		if more, _ := rows.Next(&row); !more { // an error comes up again when the rows are read
			break
		}
		text := row.At(layout[schema.DueFactor]).Text
		if spelling, err := number.Parse(text, number.NoMark); index > header && text != "" && (err != nil || spelling.Value.Cmp(number.New(1, 0)) > 0) {
			return true
		}
	}
	layout[schema.Due] = layout[schema.DueFactor]
	return hasOwnDueDates(t, &layout, header)
}
