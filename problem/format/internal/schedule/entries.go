package schedule

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/result"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// entry is one job of a Solution.
type entry struct {
	job      string // a name or a position; "" for the next job of the list
	machine  string
	line     int32
	position int32 // in the job list, from 1; 0 if not stated
	// values follow entryRoles, and stated says which of them the file gives.
	values [len(entryRoles)]number.Value
	stated [len(entryRoles)]bool
	extra  *extra
}

// The indices of entry.values.
const (
	entryStart = iota
	entryEnd
	entryEarliness
	entryTardiness
	entryCost
	entryRank
)

var (
	entryRoles = [...]schema.Role{schema.Start, schema.End, schema.Earliness, schema.Tardiness, schema.Cost, schema.Rank}
	clockRoles = [...]schema.Role{entryStart: schema.StartAt, entryEnd: schema.EndAt}
)

// extra is what an entry in bare numbers has no room for.
type extra struct {
	written [2]table.Cell // a start or an end that only the shop's units or clock can turn into a number
	at      [2]table.Cell // the clock times that stand beside numbers
	due     *window       // in a result of cddsolve
	parts   []partClaim   // in a result for a factory
	others  []string      // the cells of Solution.others
}

func (e *entry) more() *extra {
	if e.extra == nil {
		e.extra = &extra{}
	}
	return e.extra
}

func (e *entry) written(side int) table.Cell {
	if e.extra == nil {
		return table.Cell{}
	}
	return e.extra.written[side]
}

func (e entry) timed() bool { return e.stated[entryStart] || e.stated[entryEnd] }

func isTimed(l *schema.Layout) bool {
	return l.Has(schema.Start) || l.Has(schema.End) || l.Has(schema.StartAt) || l.Has(schema.EndAt)
}

// mostOthers bounds the columns that are kept in case they name the jobs.
const mostOthers = 12

// readTitles takes the units from a solution's headings, and picks the columns that could name its jobs.
func (g *gatherer) readTitles(s *Solution, layout *schema.Layout, titles []string) {
	unitOf := func(role schema.Role) quantity.TimeUnit {
		if column := layout[role]; column != schema.Absent && column < len(titles) {
			if _, unit := quantity.InHeading(titles[column]); unit.IsLength() {
				return unit.Time
			}
		}
		return quantity.NoTime
	}
	start, end := unitOf(schema.Start), unitOf(schema.End)
	s.units, s.dueUnit = [2]quantity.TimeUnit{cmp.Or(start, end), cmp.Or(end, start)}, cmp.Or(unitOf(schema.Due), s.dueUnit)
	if s.own || layout.Has(schema.Version) || g.Choice.Names(schema.Name) || len(s.entries) > 0 {
		return
	}
	s.others = nil
	for column, title := range titles {
		if role := layout.RoleOf(column); (role == schema.None || role == schema.Rank) && len(s.others) < mostOthers {
			s.others = append(s.others, otherColumn{column, title, role == schema.Rank})
		}
	}
}

// ownColumns picks the planner's own among the columns of a result of cddsolve.
func ownColumns(titles []string) (others []otherColumn) {
	for column, title := range titles {
		if !result.IsKey(title) && len(others) < mostOthers {
			others = append(others, otherColumn{column: column, title: title})
		}
	}
	return others
}

func (g *gatherer) addEntry(s *Solution, layout *schema.Layout, row *table.Row) error {
	if g.rows++; g.rows > maxEntries || len(s.entries) > problem.MaxJobs {
		return source.Errorf(row.Line, "there are more than the limit of %d jobs in a schedule, or %d in all", problem.MaxJobs, maxEntries)
	}
	e := entry{job: row.At(layout[schema.Name]).Name(), machine: cmp.Or(row.At(layout[schema.Machine]).Name(), g.machine), line: int32(row.Line)}
	if position, ok := intake.PositionOf(row.At(layout[schema.InputPosition]).Text); ok && position <= problem.MaxJobs {
		e.position = int32(position)
	}
	for i, role := range entryRoles {
		cell := row.At(layout[role])
		if i <= entryEnd && layout.Has(clockRoles[i]) {
			cell = e.withClock(i, cell, row.At(layout[clockRoles[i]]))
		}
		if cell.Empty() || i == entryRank && s.ofFactory() { // whose orders and steps are names
			continue
		}
		value, err := g.solutionNumber(s, cell, row.Line)
		e.values[i], e.stated[i] = value, err == nil
		switch {
		case i <= entryEnd && (err != nil && !number.Is(cell.Text) && (cell.Temporal() || clock.Is(cell.Text) || quantity.Is(cell.Text)) ||
			cell.Unit != nil && !s.own):
			e.more().written[i], e.stated[i] = cell, true
		case err == nil, !s.own && i > entryEnd && (i != entryRank || isTimed(layout)):
		case schema.Schedules.Of(e.job).Role == schema.Status:
			_, err = g.claim(s, schema.Status, cell, row.Line)
			return err
		case i == entryRank && !layout.Has(schema.Name):
			e.job = cell.Name() // a column headed "order" that holds the names of orders
		default:
			return source.Errorf(row.Line, "job %s: the %v %w", message.Quote(e.job), role, err)
		}
	}
	if e.job == "" && e.position == 0 && layout.Has(schema.Name) {
		return source.Errorf(row.Line, "the job is missing")
	}
	if s.own && len(s.entries) == 0 {
		s.others = ownColumns(g.titles)
	}
	for _, other := range s.others {
		e.more().others = append(e.more().others, row.At(other.column).Name())
	}
	if s.version > 1 {
		g.readOwnDue(s, &e, layout, row)
	}
	s.entries = append(s.entries, e)
	return nil
}

// withClock returns the cell that gives a start or an end, where a column such as start_at or "start date" is present.
func (e *entry) withClock(side int, cell, at table.Cell) table.Cell {
	switch {
	case cell.Empty():
		return at
	case at.Empty():
	case !strings.Contains(at.Text, ":") && clock.Is(cell.Text) && clock.Is(at.Text+" "+cell.Text):
		return table.Cell{Text: at.Text + " " + cell.Text}
	default:
		e.more().at[side] = at
	}
	return cell
}

func (g *gatherer) readOwnDue(s *Solution, e *entry, layout *schema.Layout, row *table.Row) {
	cells := [2]table.Cell{row.At(layout[schema.DueFrom]), row.At(layout[schema.DueTo])}
	if date := row.At(layout[schema.Due]); !date.Empty() {
		cells = [2]table.Cell{date, date}
	}
	if slices.ContainsFunc(cells[:], table.Cell.Empty) {
		// A job of a factory may have no due date, and then there is none for all.
		s.ownDates = s.ownDates || s.ofFactory() && layout.Has(schema.Due)
		return
	}
	from, fromErr := g.solutionNumber(s, cells[0], row.Line)
	to, toErr := g.solutionNumber(s, cells[1], row.Line)
	if fromErr == nil && toErr == nil {
		due := window{from, to}
		e.more().due = &due
		if stated := s.statedDue(); stated == nil || *stated != due {
			s.ownDates = true
		}
	}
}
