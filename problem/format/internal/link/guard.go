package link

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file stops at a table that is not used, and would change the plan.

// guard stops at a table that is not used, though it names what the jobs do and speaks of what could change the plan.
func (l *linker) guard(p *partner) error {
	var ties []int
	for c := range p.titles {
		tied := func(other column) bool {
			return other.partner != nil && 2*shared(other.set(), p.set(c)) >= max(min(len(other.set()), len(p.set(c))), 1)
		}
		if !p.mostly(c, claim.IsValue) && !p.mostly(c, func(cell table.Cell) bool { return claim.IsYesOrNo(cell.Text) }) &&
			(slices.ContainsFunc(l.columns, tied) || p.Given && p.roles[c] == schema.Name && slices.Contains(l.Titles, p.titles[c]) || shared(l.machineNames(), p.set(c)) > 0 || slices.ContainsFunc(l.loose, tied) && p.unique(c)) {
			ties = append(ties, c)
		}
	}
	for c, title := range p.titles {
		hazard, role := claim.HazardOf(title), p.roles[c]
		if hazard == claim.NoHazard && claim.HazardOf(p.Name) == claim.Shared && p.roles[c] == schema.Name {
			hazard = claim.Shared
		}
		matters := claim.IsTime(role) && p.mostly(c, isAmount) || slices.Contains([]schema.Role{schema.Release, schema.After, schema.Before, schema.Setup, schema.HardDeadline, schema.FixedStart}, role)
		if _, named := l.Reader.Choice.RoleOf(title); !named && p.mostly(c, isHours) && (p.Given || ties != nil) && claim.HazardOf(p.Name) == claim.NoHazard && len(l.machineNames()) > 0 {
			return l.stop(p, schema.Absent, message.Quote(title)+` gives working hours, and no column "Machine" says whose`)
		}
		if _, named := l.Reader.Choice.RoleOf(title); ties == nil || named || len(p.set(c)) == 0 || isPlan(p) {
			continue
		}
		switch {
		case hazard == claim.Stock && p.mostly(c, isAmount):
			return l.guardStock(p)
		case hazard == claim.Shared && len(l.machineNames()) > 1:
			return l.stop(p, schema.Absent, message.Quote(title)+" "+hazard.String())
		case (matters || p.origins[c].Heading.IsLength() && p.mostly(c, isAmount)) && !claim.Speaks(title+" "+p.caption, vocab.History+"lead "):
			return l.stop(p, schema.Absent, fmt.Sprintf("this table has several rows for one %s, and is no routing, so its %s would be lost", message.Quote(p.titles[ties[0]]), message.Quote(title)))
		}
	}
	if err := cmp.Or(l.guardTimes(p), l.guardSupply(p)); err != nil {
		return err
	}
	switch {
	case !p.Given:
		l.skip(p.Named)
	case ties == nil:
		l.tell(p, "this table shares no names with the jobs, so it changes nothing")
	default:
		l.tell(p, "nothing in this table changes the plan")
	}
	return nil
}

// guardStock stops at a table of stock that is tied to the jobs.
func (l *linker) guardStock(p *partner) error {
	for c, title := range p.titles {
		if _, named := l.Reader.Choice.RoleOf(title); claim.HazardOf(title) == claim.Stock && !named && p.mostly(c, isAmount) {
			return l.stop(p, schema.Absent, message.Quote(title)+" "+claim.Stock.String(), l.answer("the plan may leave that out", schema.None, title))
		}
	}
	return nil
}

// isPlan recognises the schedule of an earlier run.
func isPlan(p *partner) bool {
	has := func(roles ...schema.Role) bool {
		return slices.ContainsFunc(p.titles, func(title string) bool {
			m := schema.Schedules.Of(title)
			return slices.Contains(roles, m.Role) && m.Fit == schema.Clear
		})
	}
	return has(schema.Version) || has(schema.Start, schema.StartAt) && p.with(schema.Name) != schema.Absent && p.with(schema.Locked) == schema.Absent &&
		(has(schema.End, schema.EndAt) || p.with(schema.Machine) != schema.Absent)
}
