package schedule

import (
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file tells how another program's table is divided into solutions.

// hasOwnDueDates reports whether a due column gives each job's own date. It may instead tell apart solutions for several
// due dates, and then most jobs come up more than once.
func hasOwnDueDates(t *table.Table, layout *schema.Layout, header int) bool {
	if !layout.Has(schema.Due) || layout.Has(schema.Version) {
		return false
	}
	dues, jobs := map[solutionKey]int{}, map[solutionKey]bool{}
	instances, count := map[string]bool{}, 0
	var row table.Row
	for index, rows := 0, t.Open(); ; index++ {
		if more, _ := rows.Next(&row); !more { // an error comes up again when the rows are read
			break
		}
		instance, due := row.At(layout[schema.Instance]).Text, row.At(layout[schema.Due])
		if index > header && strings.ContainsAny(due.Text, "0123456789") {
			count++
			dues[solutionKey{first: instance, second: due.Text}]++
			instances[instance], jobs[solutionKey{first: instance, second: row.At(layout[schema.Name]).Text}] = true, true
		}
	}
	if layout.Has(schema.Name) || len(dues) == len(instances) {
		return len(dues) > len(instances) && 3*len(jobs) > 2*count
	}
	for _, rows := range dues {
		if rows == 1 || rows*len(dues) != count && len(instances) == 1 {
			return true
		}
	}
	return false
}

// holdsOrders reports whether a row has a whole order in one cell, such as "[2, 0, 1]" or "Saw > Drill".
func holdsOrders(layout *schema.Layout, row *table.Row) bool {
	cell := row.At(orderColumn(layout))
	text := strings.TrimSpace(cell.Text)
	pieces := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,;|>→-[]()", r) })
	numeric := len(pieces) > 1 && !strings.Contains(text, "-") || strings.Contains(text, "->")
	for _, piece := range pieces {
		_, whole := number.Whole(piece)
		numeric = numeric && whole
	}
	switch {
	case cell.Kind != table.Text || layout.Has(schema.End) || layout.Has(schema.Version):
		return false
	case !layout.Has(schema.Rank): // a column of jobs, where only a machine's row can list several
		return layout.Has(schema.Machine) && !isTimed(layout) && (numeric || strings.HasPrefix(text, "["))
	case number.Is(text) && layout.Has(schema.Name):
		return false
	}
	listed := strings.HasPrefix(text, "[") || strings.Contains(text, " > ") || strings.Contains(text, "->") || strings.Contains(text, "→")
	return numeric || listed || !isTimed(layout) && len(pieces) > 1 && strings.ContainsAny(text, ",;|>→ ")
}

func orderColumn(layout *schema.Layout) int {
	if layout.Has(schema.Rank) {
		return layout[schema.Rank]
	}
	return layout[schema.Name]
}

// readOrderRow reads a row that holds a whole solution, or all the jobs of one machine.
func (g *gatherer) readOrderRow(layout schema.Layout, row *table.Row) error {
	machine := row.At(layout[schema.Machine]).Name()
	if machine == "" || len(g.solutions) == 0 {
		if _, err := g.start(row.Line); err != nil {
			return err
		}
		g.solutions[len(g.solutions)-1].takeLabels(g.titles, &layout, row, layout.Has(schema.Rank))
	}
	s := &g.solutions[len(g.solutions)-1]
	s.dropLabels(row)
	if !layout.Has(schema.Objective) && machine == "" {
		layout[schema.Objective] = layout[schema.Cost]
	}
	if err := g.claimAll(s, &layout, row); err != nil {
		return err
	}
	if err := g.readBegin(s, row.At(layout[schema.Start]), row.Line); err != nil {
		return err
	}
	order := row.At(orderColumn(&layout))
	if g.rows += strings.Count(order.Text, ",") + 1; g.rows > maxEntries {
		return source.Errorf(row.Line, "there are more than the limit of %d jobs in all", maxEntries)
	}
	if !order.Empty() {
		s.loose = append(s.loose, looseLine{Row: table.Row{Line: row.Line, Cells: []table.Cell{order}}, uncut: true, machine: machine})
	}
	return nil
}

// readBegin takes the time at which a bare order starts.
func (r *reader) readBegin(s *Solution, cell table.Cell, line int) error {
	if cell.Empty() {
		return nil
	}
	value, err := r.solutionNumber(s, cell, line)
	if err != nil {
		return source.Errorf(line, "the start %w", err)
	}
	if s.begin != nil && *s.begin != value {
		return source.Errorf(line, "the machines start at different times; give a start for each job, or none")
	}
	s.begin = &value
	return nil
}
