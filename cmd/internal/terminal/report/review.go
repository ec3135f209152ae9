package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// section is a part of the report below the schedule. It is left out if it has neither text nor rows.
type section struct {
	text    string
	columns []termtext.Column
	rows    [][]string
	omitted string // tells of further rows
}

// extent is how much the sections show.
type extent struct{ rows, days int }

// A terminal gets what fits a screen, and a file all that a person might read.
var briefly, inFull = extent{rows: 20, days: daysAcross}, extent{rows: 1000, days: 10 * daysAcross}

const daysAcross = 7

func (s schedule) writeSections(w io.Writer, most extent) error {
	for _, part := range slices.Concat(s.load(most), []section{s.lateOrders(most), s.changed(most), s.explanation(), s.promise()}) {
		if part.text == "" && part.rows == nil {
			continue
		}
		if fmt.Fprintln(w); part.text != "" {
			fmt.Fprintln(w, termtext.Safe(part.text))
		}
		if err := termtext.NewTable(part.columns...).WriteAll(w, slices.Values(part.rows)); err != nil {
			return err
		}
		if part.omitted != "" {
			fmt.Fprintln(w, part.omitted)
		}
	}
	return nil
}

func (s schedule) more(count int, noun string) string {
	if count <= 0 {
		return ""
	}
	return fmt.Sprintf("and %s more %s", s.Figure(strconv.Itoa(count)), noun)
}

// load gives a table for each week or so.
func (s schedule) load(most extent) (tables []section) {
	if len(s.plan.Schedule) == 0 {
		return nil
	}
	load := s.Load(most.days)
	for first := 0; first == 0 || first < len(load.Days); first += daysAcross {
		last := min(first+daysAcross, len(load.Days))
		table := section{columns: []termtext.Column{termtext.Left("Load")}, omitted: s.more(len(load.Whole)-most.rows, "machines")}
		for _, day := range load.Days[first:last] {
			table.columns = append(table.columns, termtext.Right(day.Name))
		}
		if last == len(load.Days) {
			table.columns = append(table.columns, termtext.Right("Whole plan"), termtext.Right("Busy"))
		}
		for m, whole := range load.Whole[:min(len(load.Whole), most.rows)] {
			row := []string{s.MachineLabel(problem.Machine(m))}
			if len(s.MachineNames) == 0 {
				row[0] = "Machine " + row[0]
			}
			for _, share := range load.ByDay[m][first:last] {
				row = append(row, percent(share))
			}
			table.rows = append(table.rows, append(row, percent(whole), s.Duration(whole.Busy))[:len(table.columns)])
		}
		tables = append(tables, table)
	}
	if table := &tables[len(tables)-1]; load.MoreDays {
		table.omitted = strings.TrimSpace(table.omitted + " (later days are not shown)")
	}
	return tables
}

// percent shows 0% only for an idle machine, and 100% only for a full one.
func percent(share flow.Share) string {
	switch share.Busy {
	case share.Open:
		return map[bool]string{true: "closed", false: "100%"}[share.Open == 0]
	case 0:
		return "0%"
	}
	return fmt.Sprintf("%.0f%%", min(max(100*float64(share.Busy)/float64(share.Open), 1), 99))
}

func (s schedule) lateOrders(most extent) section {
	late, count := s.LateOrders(most.rows)
	table := section{
		columns: []termtext.Column{termtext.Left("Late order"), termtext.Right("Late by"), termtext.Right("Cost"), termtext.Left("Why")},
		omitted: s.more(count-len(late), "that cost less"),
	}
	for _, order := range late {
		table.rows = append(table.rows, []string{order.Name, s.Duration(order.Late), s.Price(order.Cost), order.Why})
	}
	return table
}

// changeCounts is the line of the head that sums up the changes.
func (s schedule) changeCounts() string {
	if s.changes == nil {
		return ""
	}
	switched := 0
	for _, move := range s.changes.Moved {
		if move.From.Machine != move.To.Machine {
			switched++
		}
	}
	var parts []string
	for i, count := range []int{switched, len(s.changes.Moved) - switched, len(s.changes.New), len(s.changes.Gone)} {
		if count > 0 {
			parts = append(parts, s.Figure(strconv.Itoa(count))+[...]string{" on another machine", " at another time", " new", " gone"}[i])
		}
	}
	if parts == nil {
		return "none"
	}
	return strings.Join(parts, ", ") + "; " + s.Figure(strconv.Itoa(len(s.Jobs)-len(s.changes.Moved)-len(s.changes.New))) + " as before"
}

// changed lists the new jobs, those that moved, and those that are gone.
func (s schedule) changed(most extent) section {
	if s.changes == nil {
		return section{}
	}
	place := func(at problem.Placement) string {
		switch {
		case at.Machine == problem.AllMachines:
			return "on a machine that is gone"
		case s.MachineCount() == 1:
			return s.StartAt(at.Start)
		case len(s.MachineNames) == 0:
			return s.StartAt(at.Start) + " on machine " + s.MachineLabel(at.Machine)
		}
		return s.StartAt(at.Start) + " on " + s.MachineLabel(at.Machine)
	}
	table := section{
		columns: []termtext.Column{termtext.Left("Changed"), termtext.Left("Was"), termtext.Left("Now"), termtext.Left("")},
		omitted: s.more(len(s.changes.New)+len(s.changes.Moved)+len(s.changes.Gone)-most.rows, "changes; --json has them all"),
	}
	starts := make([]problem.Time, len(s.Jobs))
	for _, slot := range s.plan.Schedule {
		starts[slot.Job] = slot.Start
	}
	room := func(count int) int { return min(count, most.rows-len(table.rows)) }
	for _, j := range s.changes.New[:room(len(s.changes.New))] {
		table.rows = append(table.rows, []string{s.Label(j), "", place(problem.Placement{Machine: s.plan.MachineOf(j), Start: starts[j]}), "new"})
	}
	for _, move := range s.changes.Moved[:room(len(s.changes.Moved))] {
		table.rows = append(table.rows, []string{s.Label(move.Job), place(move.From), place(move.To), s.moveRemark(move)})
	}
	for _, name := range s.changes.Gone[:room(len(s.changes.Gone))] {
		table.rows = append(table.rows, []string{name, "", "", "gone"})
	}
	return table
}

func (s schedule) moveRemark(move format.Move) string {
	var parts []string
	if move.From.Machine != move.To.Machine {
		parts = append(parts, "another machine")
	}
	switch shift := move.To.Start - move.From.Start; {
	case move.From.Machine == problem.AllMachines:
	case shift > 0:
		parts = append(parts, s.Duration(shift)+" later")
	case shift < 0:
		parts = append(parts, s.Duration(-shift)+" earlier")
	}
	return strings.Join(parts, ", ")
}

func (s schedule) explanation() section {
	if s.Answers.Explain == nil {
		return section{}
	}
	return section{text: s.Answers.Explain.Text}
}

func (s schedule) promise() section {
	if s.Answers.Promise == nil {
		return section{}
	}
	table := section{text: s.Answers.Promise.Text, columns: []termtext.Column{termtext.Left("Done by"), termtext.Right("Costs more"), termtext.Left("")}}
	for _, offer := range s.Answers.Promise.Earlier {
		price := "no plan found"
		if offer.Extra.Least == problem.CostLimit {
			price = "impossible"
		} else if offer.Extra.Found < problem.CostLimit {
			price = s.Price(offer.Extra.Found)
		}
		table.rows = append(table.rows, []string{s.EndAt(offer.By), price, s.EstimateText(offer.Extra)})
	}
	return table
}
