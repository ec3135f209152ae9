package schedule

import (
	"errors"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads schedules without a header. "Frame, left" is one job and "3, 1" is two, and a first line of 878 may
// be a cost or a name, so most of the work waits for the shop.

// looseLine is a line of text still to be cut, or else a row of cells.
type looseLine struct {
	table.Row
	uncut   bool
	machine string
	nth     int // its place among JSON arrays, from 1, where the empty ones count too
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
	for nth, rows := 0, t.Open(); ; {
		if t.Bare {
			nth++
		}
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
			s.loose = append(s.loose, looseLine{table.Row{Line: row.Line, Cells: slices.Clone(row.Cells[first:end])}, uncut, g.machine, nth})
		}
	}
}

var clockEnding = lazyregexp.New(`[\s,;T]\d\d?$`)

// looseReader turns the loose lines of a solution into entries.
type looseReader struct {
	gatherer
	solution *Solution
	jobs     *jobIndex
	rows     []looseLine
	cells    int
	role     schema.Role // of all values, if a label or a lone heading gives one

	numbersAreMachines bool
}

func (l *looseReader) read(lines []looseLine) error {
	// "1: 3" is a job and its start, unless there are too few such lines for that.
	l.numbersAreMachines = l.jobs.shop.MachineCount() > 1 && (len(lines) < len(l.jobs.shop.Jobs) ||
		slices.ContainsFunc(lines, func(line looseLine) bool { return strings.Contains(line.Cells[0].Text, "[") }))
	for i, line := range lines {
		row := line
		if line.uncut || len(row.Cells) == 1 {
			text, keep := l.unlabel(l.takeMachine(&row), row.Line)
			if !keep {
				continue
			}
			row.Cells = []table.Cell{text}
			// Above lines without commas, 5,8 is a cost and not two jobs.
			decimalCost := i == 0 && len(lines) > 1 && number.Is(text.Text) && !strings.Contains(text.Text, " ") &&
				!strings.Contains(lines[1].Cells[0].Text, ",") && row.machine == ""
			if !decimalCost && text.Kind == table.Text {
				row.Cells = l.cut(text.Text)
			}
		}
		// As in "Lathe, Saw, Drill".
		if len(row.Cells) > 0 && row.machine == "" && !row.Cells[0].Numeric() && l.isMachine(row.Cells[0].Text) {
			row.machine, row.Cells = row.Cells[0].Text, row.Cells[1:]
		}
		if claimed, err := l.takeClaim(&row.Row); err != nil {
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
	if err := l.takeLead(); err != nil {
		return err
	}
	return l.addAll()
}

// takeMachine takes a label like "Lathe:" off a line, and returns the rest.
func (l *looseReader) takeMachine(line *looseLine) table.Cell {
	cell := line.Cells[0]
	label, jobs, found := strings.Cut(cell.Text, ":")
	label = strings.TrimSpace(label)
	if !found || line.machine != "" || l.jobs.knows(cell.Text) || number.Is(label) && !l.numbersAreMachines {
		return cell
	}
	// Any word may label a machine that has no name, if jobs follow it.
	if !l.isMachine(label) && (l.jobs.shop.MachineCount() == 1 || l.jobs.knows(label) || labelRole(label) != schema.None ||
		!l.jobs.named || !slices.ContainsFunc(l.cut(strings.TrimSpace(jobs)), func(c table.Cell) bool { return l.jobs.knows(c.Text) })) {
		return cell
	}
	line.machine = label
	return table.Cell{Text: strings.TrimSpace(jobs)}
}

// unlabel takes off a label like "order:", and drops comments, lone headings and other programs' remarks.
func (l *looseReader) unlabel(cell table.Cell, line int) (table.Cell, bool) {
	text := cell.Text
	if _, whole := number.Whole(text); whole || l.jobs.knows(text) || text == "" {
		return cell, text != ""
	}
	label, rest, signed := strings.Cut(strings.Replace(text, "=", ":", 1), ":")
	role, key := schema.Schedules.Of(label).Role, schema.Key(label)
	switch {
	case signed && (l.jobs.knows(label) || number.Is(label)):
		return table.Cell{Text: label + "\t" + rest}, true
	case signed && clockEnding.MatchString(label) && rest != "" && rest[0] >= '0' && rest[0] <= '5' && role == schema.None:
		return cell, true // the colon is that of a time of day
	case role == schema.Start || role == schema.End:
		if len(l.rows) > 0 {
			return cell, true // which makes it an unknown job, since times after an order could be for either
		}
		l.role = role
	case role == schema.Rank || role == schema.Name && (signed || len(l.rows) == 0) || key == "schedule" || key == "solution":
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
	if text == "[]" {
		return nil
	}
	if !strings.ContainsAny(text, " \t,;|>→[(") || l.jobs.knows(text) {
		return best
	}
	if last := len(text) - 1; text[0] == '[' && text[last] == ']' || text[0] == '(' && text[last] == ')' {
		text = text[1:last]
		best[0].Text = text
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, "->", "\t"), "→", "\t")
	text = strings.ReplaceAll(text, " > ", "\t")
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
			if cell.Numeric() || l.jobs.knows(cell.Text) || isTime(*cell) || l.isMachine(cell.Text) {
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
		if name := strings.TrimRight(text[:at], " \t,;"); l.jobs.knows(name) || labelRole(name) != schema.None {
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
