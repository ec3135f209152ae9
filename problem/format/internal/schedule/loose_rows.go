package schedule

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file tells what the cells of a schedule without a header mean, once its lines are cut.

// takeLead reads the numbers before a whole order, as in "60 0.5 0 2 0 3 1 4". They are the cost, then perhaps the due
// factor, and then perhaps the start. The number of jobs may come before the cost.
func (l *looseReader) takeLead() error {
	const longestLead = 3
	n := len(l.jobs.shop.Jobs)
	size := l.cells - n
	if l.role != schema.None || l.solution.Objective != nil || size < 1 || size > longestLead || n < 2 ||
		len(l.rows[0].Cells) < size || l.rows[0].machine != "" || l.timedRoles() != nil {
		return nil
	}
	first := &l.rows[0]
	lead, all := first.Cells[:size], []table.Cell{}
	for _, row := range l.rows {
		all = append(all, row.Cells...)
	}
	if slices.ContainsFunc(lead, func(c table.Cell) bool { return !c.Numeric() }) || !slices.ContainsFunc(lead, l.isNoJob) || !l.isWholeOrder(all[size:]) {
		return nil
	}
	line := first.Line
	if first.Cells, l.cells = first.Cells[size:], n; len(first.Cells) == 0 {
		l.rows = l.rows[1:]
	}
	if size > 1 && lead[0].Text == strconv.Itoa(n) && !isFactor(lead[1]) {
		lead = lead[1:]
	}
	said := message.Quote(lead[0].Text) + " as the claimed cost"
	if _, err := l.claim(l.solution, schema.Objective, lead[0], line); err != nil {
		return err
	}
	if lead = lead[1:]; len(lead) == 2 || len(lead) == 1 && isFactor(lead[0]) {
		said, lead = said+", "+message.Quote(lead[0].Text)+" as the due factor, which is not checked,", lead[1:]
	}
	if len(lead) == 1 {
		said += " and " + message.Quote(lead[0].Text) + " as the start"
		if err := l.readBegin(l.solution, lead[0], line); err != nil {
			return err
		}
	}
	l.Note(line, "read %s before the order", said)
	return nil
}

func isFactor(cell table.Cell) bool {
	spelling, err := number.Parse(cell.Text, number.NoMark)
	return err == nil && spelling.Value.Units > 0 && spelling.Value.Cmp(number.New(1, 0)) < 0
}

// isWholeOrder reports whether the cells are all different, and each is a job.
func (l *looseReader) isWholeOrder(cells []table.Cell) bool {
	seen := make(map[string]bool, len(cells))
	for _, cell := range cells {
		if seen[cell.Text] || l.isNoJob(cell) {
			return false
		}
		seen[cell.Text] = true
	}
	return true
}

// takeLoneCost reads a number on a line of its own, before or after the jobs, as the claimed cost.
func (l *looseReader) takeLoneCost() error {
	n := len(l.jobs.shop.Jobs)
	if len(l.rows) == 0 || l.role != schema.None || l.solution.Objective != nil {
		return nil
	}
	isLone := func(row looseLine) bool { return len(row.Cells) == 1 && row.machine == "" && row.Cells[0].Numeric() }
	last := l.rows[len(l.rows)-1]
	for _, index := range []int{0, len(l.rows) - 1} {
		row := l.rows[index]
		if !isLone(row) {
			continue
		}
		// With several machines, a lone job may be all that the first one runs.
		aboveRows := index == 0 && len(l.rows) > 1 && len(l.rows[1].Cells) > 1 && (l.jobs.shop.MachineCount() == 1 || l.cells != n)
		surplus := index == 0 && l.cells == n+1 && (!isLone(last) || !l.isNoJob(last.Cells[0]))
		if !l.isNoJob(row.Cells[0]) && !aboveRows && !surplus {
			continue
		}
		l.Note(row.Line, "read %s as the claimed cost", message.Quote(row.Cells[0].Text))
		l.rows, l.cells = slices.Delete(l.rows, index, index+1), l.cells-1
		_, err := l.claim(l.solution, schema.Objective, row.Cells[0], row.Line)
		return err
	}
	return nil
}

// isNoJob reports whether a cell is a number that is neither a name nor a position.
func (l *looseReader) isNoJob(cell table.Cell) bool {
	position, whole := intake.PositionOf(cell.Text)
	return cell.Numeric() && !l.jobs.knows(cell.Text) && (!whole || position > int64(len(l.jobs.shop.Jobs)))
}

// addAll reads the rows as a job and its times each, or else as runs of jobs.
func (l *looseReader) addAll() error {
	n, machines := len(l.jobs.shop.Jobs), l.jobs.shop.MachineCount()
	labelled := slices.ContainsFunc(l.rows, func(row looseLine) bool { return row.machine != "" })
	roles := l.timedRoles()
	// On several machines, the second of three numbers could be a machine or a start.
	if roles != nil && (machines == 1 || len(roles) == 2 || labelled || slices.Contains(roles, schema.Machine)) {
		l.NoteOnce(l.rows[0].Line, intake.AssumedColumns(roles))
		layout := schema.InOrder(0, roles...)
		for i := range l.rows {
			l.machine = l.rows[i].machine
			if err := l.addEntry(l.solution, &layout, &l.rows[i].Row); err != nil {
				return err
			}
		}
		return nil
	}
	if l.role == schema.None && !labelled && (roles != nil || len(l.rows) > max(n/2, 1) && l.cells >= 2*len(l.rows)-2 && l.cells > n+1) {
		example := "name,-,start"
		if machines > 1 {
			example = "name,machine,start"
		}
		return source.Errorf(l.rows[0].Line, "cannot tell the columns from %s; head them job and start, or name them with "+
			"--columns, as in --columns %s", message.Quote(l.rows[0].String()), example)
	}
	// Fewer lines than machines leave open which machine is idle, unless that makes no difference or JSON shows it.
	byLine := l.role == schema.None && !labelled && machines > 1 && len(l.rows) > 0 && len(l.rows) <= machines &&
		(len(l.rows) == machines || l.rows[0].nth > 0 || len(l.rows) > 1 && areAlike(l.jobs.shop))
	if byLine {
		l.NoteOnce(l.rows[0].Line, "took each line as the order of one machine")
	}
	layout := schema.InOrder(0, cmp.Or(l.role, schema.Name))
	for k, row := range l.rows {
		if l.machine = row.machine; byLine {
			l.machine = l.machineLabel(cmp.Or(row.nth, k+1))
		}
		for i := range row.Cells {
			if err := l.addEntry(l.solution, &layout, &table.Row{Line: row.Line, Cells: row.Cells[i : i+1]}); err != nil {
				return err
			}
		}
	}
	return nil
}

// machineLabel names the nth machine, from 1, in a way that no other machine's name can take.
func (l *looseReader) machineLabel(nth int) string {
	if names := l.jobs.shop.MachineNames; nth <= len(names) && names[nth-1] != "" {
		return names[nth-1]
	}
	return strconv.Itoa(nth)
}

// timedRoles returns the columns if every row is a job, perhaps a named machine, a start and perhaps an end.
func (l *looseReader) timedRoles() []schema.Role {
	n := len(l.jobs.shop.Jobs)
	if len(l.rows) == 0 || l.role != schema.None || len(l.rows[0].Cells) < 2 {
		return nil
	}
	roles := []schema.Role{schema.Name, schema.Start, schema.End}
	if second := l.rows[0].Cells[1]; len(l.rows[0].Cells) > 2 && !second.Numeric() && l.isMachine(second.Text) {
		roles = slices.Insert(roles, 1, schema.Machine)
	}
	width, firstTime, allJobs := len(l.rows[0].Cells), len(roles)-2, true
	for _, row := range l.rows {
		if len(row.Cells) != width || width > len(roles) || !isTime(row.Cells[firstTime]) || !isTime(row.Cells[width-1]) {
			return nil
		}
		allJobs = allJobs && (row.Cells[0].Numeric() || l.jobs.knows(row.Cells[1].Text))
	}
	if allJobs && (l.cells == n || len(l.rows) == 1 && n > 1) {
		return nil // an order, perhaps wrapped over lines
	}
	return roles[:width]
}

// isMachine reports whether a label such as "Lathe" or "M2" stands for a machine rather than a job.
func (l *looseReader) isMachine(label string) bool {
	_, named := namedMachine(l.jobs.shop, label)
	_, numbered := machineNumber(label)
	return (named || numbered && l.jobs.shop.MachineCount() > 1) && !l.jobs.knows(label)
}
