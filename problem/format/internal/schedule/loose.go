package schedule

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads schedules without a header. "Frame, left" is one job and "3, 1" is two, and a first line of 878 may
// be a cost or a name, so most of the work waits for the instance.

// looseLine is a line of text still to be cut, or else a row of cells.
type looseLine struct {
	table.Row
	uncut bool
}

// mostLoose leaves room for a few claims and comments beside the jobs.
const mostLoose = problem.MaxJobs + maxTitles

func (g *gatherer) readLoose(t *table.Table, uncut bool) error {
	s, err := g.start(0)
	if err != nil {
		return err
	}
	if err := g.addLoose(s, t, uncut); err != nil {
		return err
	}
	if len(s.loose) == 0 && s.Objective == nil {
		return errors.New("the file is empty")
	}
	return nil
}

func (g *gatherer) addLoose(s *Solution, t *table.Table, uncut bool) error {
	var row table.Row
	for rows := t.Open(); ; {
		if more, err := rows.Next(&row); !more {
			return err
		}
		if g.rows += max(len(row.Cells), 1); len(s.loose) == mostLoose || g.rows > maxEntries {
			return source.Errorf(row.Line, "there are more than the limit of %d jobs", problem.MaxJobs)
		}
		first, end := row.Span()
		if end-first == 1 {
			role, cell := labelled(row.Cells[first].Text, false)
			if claimed, err := g.claim(s, role, cell, row.Line); err != nil {
				return err
			} else if claimed {
				continue
			}
		}
		if end > first {
			s.loose = append(s.loose, looseLine{table.Row{Line: row.Line, Cells: slices.Clone(row.Cells[first:end])}, uncut})
		}
	}
}

// looseReader turns the loose lines of a solution into entries.
type looseReader struct {
	gatherer
	solution *Solution
	jobs     *jobIndex
	rows     []table.Row
	cells    int
	role     heading.Role // of all values, if a label or a lone heading gives one
}

func (l *looseReader) read(lines []looseLine) error {
	for i, line := range lines {
		row := line.Row
		if line.uncut || len(row.Cells) == 1 {
			text, keep := l.unlabel(row.Cells[0], row.Line)
			if !keep {
				continue
			}
			row.Cells = []table.Cell{text}
			// Above lines without commas, 5,8 is a cost and not two jobs.
			decimalCost := i == 0 && len(lines) > 1 && number.Is(text.Text) && !strings.Contains(text.Text, " ") &&
				!strings.Contains(lines[1].Cells[0].Text, ",")
			if !decimalCost && text.Kind == table.Text {
				row.Cells = l.cut(text.Text)
			}
		}
		if claimed, err := l.takeClaim(&row); err != nil {
			return err
		} else if claimed || len(row.Cells) == 0 {
			continue
		}
		if l.cells += len(row.Cells); l.cells > 3*mostLoose {
			return source.Errorf(row.Line, "there are more than the limit of %d jobs", problem.MaxJobs)
		}
		l.rows = append(l.rows, row)
	}
	if err := l.takeLoneCost(); err != nil {
		return err
	}
	return l.addAll()
}

// unlabel takes off a label like "order:", and drops comments, lone headings and other programs' remarks.
func (l *looseReader) unlabel(cell table.Cell, line int) (table.Cell, bool) {
	text := cell.Text
	if _, whole := number.Whole(text); whole || l.jobs.knows(text) {
		return cell, true
	}
	label, rest, signed := strings.Cut(strings.Replace(text, "=", ":", 1), ":")
	role, key := heading.OfSchedules(label).Role, heading.Key(label)
	switch {
	case signed && (l.jobs.knows(label) || number.Is(label)):
		return table.Cell{Text: label + "\t" + rest}, true
	case role == heading.Start || role == heading.End:
		if len(l.rows) > 0 {
			return cell, true // which makes it an unknown job, since times after an order could be for either
		}
		l.role = role
	case role == heading.Rank || role == heading.Name && (signed || len(l.rows) == 0) || key == "schedule" || key == "solution":
	case signed && !strings.ContainsAny(label, ",;\t"), strings.HasPrefix(text, "#"), strings.HasPrefix(text, "//"), strings.HasPrefix(text, "sep="):
		l.Note(line, "skipped %s", message.Quote(text))
		return cell, false
	default:
		return cell, true
	}
	return table.Cell{Text: strings.TrimSpace(rest)}, strings.TrimSpace(rest) != ""
}

// cut splits a line at the separator that leaves the fewest pieces that are neither jobs nor numbers.
func (l *looseReader) cut(text string) []table.Cell {
	best := []table.Cell{{Text: text}}
	if !strings.ContainsAny(text, " \t,;|>→[(") || l.jobs.knows(text) {
		return best
	}
	if last := len(text) - 1; text[0] == '[' && text[last] == ']' || text[0] == '(' && text[last] == ')' {
		text = text[1:last]
		best[0].Text = text
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, "->", "\t"), "→", "\t")
	separators := []table.Separator{'\t', ';', '|', ',', table.Blanks}
	if l.Separator != table.Unknown {
		separators = []table.Separator{l.Separator}
	}
	bestScore := 0
	for _, separator := range separators {
		if strings.IndexByte(text, byte(separator)) < 0 {
			continue
		}
		var row table.Row
		dialect := table.Dialect{Separator: separator, Terminated: separator != ';', MaxCells: mostLoose}
		if more, _ := dialect.Table(text).Open().Next(&row); !more {
			continue // the line stays whole, and is reported as an unknown job
		}
		row.Cells = slices.DeleteFunc(row.Cells, table.Cell.Empty)
		score := 0
		for i := range row.Cells {
			cell := &row.Cells[i]
			if unquoted := strings.Trim(cell.Text, "'"); !l.jobs.knows(cell.Text) && l.jobs.knows(unquoted) {
				cell.Text = unquoted
			}
			if cell.Numeric() || l.jobs.knows(cell.Text) {
				score++
			}
		}
		if score == len(row.Cells) {
			return row.Cells
		}
		if score > bestScore {
			best, bestScore = row.Cells, score
		}
	}
	// A name may hold the separator, as in "Frame, left,60".
	if at := strings.LastIndexAny(text, " \t,;"); at > 0 && number.Is(text[at+1:]) {
		if name := strings.TrimRight(text[:at], " \t,;"); l.jobs.knows(name) || labelRole(name) != heading.None {
			return []table.Cell{{Text: name}, {Text: text[at+1:]}}
		}
	}
	return best
}

// takeClaim reads a row like "cost 878", unless a job has that name.
func (l *looseReader) takeClaim(row *table.Row) (bool, error) {
	if len(row.Cells) != 2 || row.Cells[0].Numeric() || l.jobs.knows(row.Cells[0].Text) {
		return false, nil
	}
	return l.claim(l.solution, labelRole(row.Cells[0].Text), row.Cells[1], row.Line)
}

// takeLoneCost reads a number on a line of its own, before or after the jobs, as the claimed cost.
func (l *looseReader) takeLoneCost() error {
	n := len(l.jobs.instance.Jobs)
	if len(l.rows) == 0 || l.role != heading.None || l.solution.Objective != nil {
		return nil
	}
	for _, index := range []int{0, len(l.rows) - 1} {
		row := l.rows[index]
		if len(row.Cells) != 1 || !row.Cells[0].Numeric() {
			continue
		}
		aboveRows := index == 0 && len(l.rows) > 1 && len(l.rows[1].Cells) > 1
		surplus := index == 0 && l.cells == n+1 && !l.isNoJob(l.rows[len(l.rows)-1])
		if !l.isNoJob(row) && !aboveRows && !surplus {
			continue
		}
		l.Note(row.Line, "read %s as the claimed cost", message.Quote(row.Cells[0].Text))
		l.rows, l.cells = slices.Delete(l.rows, index, index+1), l.cells-1
		_, err := l.claim(l.solution, heading.Objective, row.Cells[0], row.Line)
		return err
	}
	return nil
}

// isNoJob reports whether a row is one number that is neither a name nor a position.
func (l *looseReader) isNoJob(row table.Row) bool {
	cell := row.Cells[0]
	position, whole := intake.PositionOf(cell.Text)
	return len(row.Cells) == 1 && cell.Numeric() && !l.jobs.knows(cell.Text) && (!whole || position > int64(len(l.jobs.instance.Jobs)))
}

// addAll reads the rows as a job and its times each, or else as one run of jobs.
func (l *looseReader) addAll() error {
	if width := l.timedWidth(); width > 0 {
		roles := []heading.Role{heading.Name, heading.Start, heading.End}[:width]
		l.NoteOnce(l.rows[0].Line, intake.AssumedColumns(roles))
		layout := heading.InOrder(0, roles...)
		for i := range l.rows {
			if err := l.addEntry(l.solution, &layout, &l.rows[i]); err != nil {
				return err
			}
		}
		return nil
	}
	if n := len(l.jobs.instance.Jobs); l.role == heading.None && len(l.rows) > max(n/2, 1) && l.cells >= 2*len(l.rows)-2 && l.cells > n+1 {
		return source.Errorf(l.rows[0].Line, "cannot tell the columns from %s; head them job and start, or name them with "+
			"--columns, as in --columns name,-,start", message.Quote(l.rows[0].String()))
	}
	layout := heading.InOrder(0, cmp.Or(l.role, heading.Name))
	for _, row := range l.rows {
		for i := range row.Cells {
			if err := l.addEntry(l.solution, &layout, &table.Row{Line: row.Line, Cells: row.Cells[i : i+1]}); err != nil {
				return err
			}
		}
	}
	return nil
}

// timedWidth returns 2 or 3 if every row is a job with its start, or with its start and end, and otherwise 0.
func (l *looseReader) timedWidth() int {
	n := len(l.jobs.instance.Jobs)
	if len(l.rows) == 0 || l.role != heading.None {
		return 0
	}
	width, allJobs := len(l.rows[0].Cells), true
	for _, row := range l.rows {
		if len(row.Cells) != width || width < 2 || width > 3 || !row.Cells[1].Numeric() || !row.Cells[width-1].Numeric() {
			return 0
		}
		allJobs = allJobs && (row.Cells[0].Numeric() || l.jobs.knows(row.Cells[1].Text))
	}
	if allJobs && (l.cells == n || len(l.rows) == 1 && n > 1) {
		return 0 // an order, perhaps wrapped over lines
	}
	return width
}
