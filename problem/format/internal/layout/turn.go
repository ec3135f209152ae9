package layout

import (
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Turn returns the table turned upright if its jobs stand in columns, and otherwise nil.
func Turn(t *table.Table, choice schema.Choice) *table.Table {
	const lastLine = 1000 // a turned row has a cell for each line
	top, err := t.Top()
	if err != nil || len(top) < 2 || len(top) == table.TopRows || top[len(top)-1].Line > lastLine {
		return nil
	}
	var labels table.Row
	spelled, left := false, table.MaxColumns
	for i := range top {
		first, _ := top[i].Span()
		left = min(left, first)
	}
	for i := range top {
		if _, end := top[i].Span(); end-left > 1 && !top[i].At(left).Empty() {
			labels.Cells = append(labels.Cells, top[i].At(left))
			spelled = spelled || len(top[i].At(left).Text) > 1 && claim.Of(top[i].At(left).Text).Role != schema.None
		}
	}
	known := claim.Score(&labels, choice.Pairs())
	if known < 2 || 2*known <= len(labels.Cells) || !claim.Times(intake.TitlesOf(&labels), choice) || !spelled && choice.Width() > 0 {
		return nil
	}
	header, score := intake.BestHeader(top, func(row *table.Row) int { return claim.Score(row, choice) })
	if header >= 0 && claim.Times(intake.TitlesOf(&top[header])[left+1:], choice) && (score >= known || known < len(labels.Cells)) ||
		header >= 0 && claim.Times(intake.TitlesOf(&top[header])[left:left+1], choice) {
		return nil
	}
	return t.Turned(top)
}
