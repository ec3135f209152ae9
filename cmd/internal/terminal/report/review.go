package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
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
				row = append(row, share.String())
			}
			table.rows = append(table.rows, append(row, whole.String(), s.Duration(whole.Busy))[:len(table.columns)])
		}
		tables = append(tables, table)
	}
	if table := &tables[len(tables)-1]; load.MoreDays {
		table.omitted = strings.TrimSpace(table.omitted + " (later days are not shown)")
	}
	return tables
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

// changed lists the new jobs, those that moved, and those that are gone.
func (s schedule) changed(most extent) section {
	if s.changes == nil {
		return section{}
	}
	table := section{
		columns: []termtext.Column{termtext.Left("Changed"), termtext.Left("Was"), termtext.Left("Now"), termtext.Left("")},
		omitted: s.more(len(s.changes.New)+len(s.changes.Moved)+len(s.changes.Gone)-most.rows, "changes; --json has them all"),
	}
	for _, c := range s.ChangesInWords(s.changes, most.rows) {
		table.rows = append(table.rows, []string{c.Name, c.Was, c.Now, c.Remark})
	}
	return table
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
		table.rows = append(table.rows, []string{s.EndAt(offer.By), s.OfferText(offer), s.EstimateText(offer.Extra)})
	}
	return table
}
