package claim

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Score returns how many roles a row names, if it is more likely a header than data or a title, and otherwise 0.
// A header without a length counts too, so that it can be told so, but not a title like "Jobs due this week".
func Score(row *table.Row, choice schema.Choice) int {
	numbers, words := row.Count()
	if words == 0 || numbers > 0 && words < 2 || isProse(row) {
		return 0
	}
	seen := map[schema.Role]bool{}
	known, machines, names, timed := 0, 0, 0, false
	for _, cell := range row.Cells {
		if cell.Empty() || IsValue(cell) {
			if !cell.Empty() && !cell.Numeric() {
				numbers++
			}
			continue
		}
		c := Of(cell.Text)
		// A list of orders has no times. It names its products too, or heads its dates as no sentence would.
		if words > 2 && (c.Role == schema.Name && seen[schema.Name] || c.Role == schema.Due && cell.Text != "due") {
			names = 1
		}
		if c.Role == schema.None && numberedMachine.MatchString(cell.Text) {
			machines++
		}
		if role, named := choice.RoleOf(cell.Text); named {
			c, known = Claim{Role: role}, known+1
		} else if c.Role != schema.None && !seen[c.Role] && (c.Fit != schema.Hint || words > 1) {
			known++
		}
		seen[c.Role], timed = true, timed || IsTime(c.Role)
	}
	if !timed && numbers == 0 && known > 0 && machines > 1 {
		known += machines // they may head the lengths
	}
	if layout, ok := choice.Positional(); ok && layout.Has(schema.Length) {
		timed = true
		if row.At(layout[schema.Length]).Numeric() {
			return 0
		}
	}
	if numbers > 0 && known < 2 || !timed && (known < 2 || 2*known <= words+numbers && (known+names < 3 || numbers > 0)) {
		return 0
	}
	return known
}

// isProse recognises a sentence that blanks have cut into cells.
func isProse(row *table.Row) bool {
	small := 0
	for _, cell := range row.Cells {
		if len(cell.Text) <= len("please") && among(cell.Text, vocab.Prose) {
			small++
		}
	}
	return small > 2
}

// Stacked returns the heading that two rows give a column together, such as "Cost per hour" above "Early". The upper
// cell counts only as far as it says something that the lower one does not.
func Stacked(upper, lower string) string {
	upper, lower = strings.TrimSpace(upper), strings.TrimSpace(lower)
	if upper == "" || lower == "" || upper == lower || strings.Trim(lower, "-–") == "" {
		return cmp.Or(upper, lower)
	}
	if _, isUnit := quantity.ParseUnit(lower); isUnit && Of(upper).Role != schema.None || isUnit && Of(lower).Role == schema.None {
		return upper + " (" + strings.Trim(lower, "()[]") + ")"
	}
	above, below, both := Of(upper), Of(lower), Of(upper+" "+lower)
	switch {
	case strings.ContainsAny(upper, "(["): // a unit in brackets belongs at the end
		rest, unit := quantity.InHeading(upper)
		if unit != (quantity.Unit{}) && !strings.ContainsAny(rest, "([") {
			return Stacked(rest, lower) + " " + upper[strings.IndexAny(upper, "(["):]
		}
	case below.Role != schema.None && (below.Fit == schema.Clear || both.Role == schema.None || both.Fit == schema.Hint) && above.Unit == (quantity.Unit{}):
		return lower
	case below.Role != schema.None && both.Role == schema.None:
		return lower + " (" + upper + ")"
	}
	return upper + " " + lower
}

// Times reports whether some heading claims the length of a job, or the time of a piece.
func Times(titles []string, choice schema.Choice) bool {
	return slices.ContainsFunc(titles, func(title string) bool {
		role, named := choice.RoleOf(title)
		if !named {
			role = Of(title).Role
		}
		return IsTime(role)
	})
}

// IsTime reports whether a role says how long a job takes.
func IsTime(role schema.Role) bool {
	return role == schema.Length || role == schema.Piece || role == schema.Speed
}

// Qualifies reports whether a word such as "name" or "no." only completes the heading above it.
func Qualifies(text string) bool { return among(schema.Key(text), vocab.Identifier) }

// Spreads reports whether the group that a column belongs to may reach over its right neighbour, which has the heading
// next. A group of costs ends where the times begin, and the other way round.
func Spreads(title, next string) bool {
	isCost := func(role schema.Role) bool {
		return role == schema.Alpha || role == schema.Beta || role == schema.Penalty
	}
	role := Of(next).Role
	return role == schema.None || isCost(role) == isCost(Of(title).Role) || Of(next).Fit != schema.Clear && isCost(role)
}

var machineSection = lazyregexp.New(`(?i)^(\pL+)(?:\s*:\s*(\S.*)|\s+(?:[0-9]+|[a-z]))$`)

// MachineOfSection returns the machine that a row such as "Line 2" or "Machine: Lathe" names for the jobs below it, or "".
func MachineOfSection(text string) string {
	text = strings.Trim(text, " :-=*[]")
	if parts := machineSection.FindStringSubmatch(text); parts != nil && Of(parts[1]).Role == schema.Machine {
		return cmp.Or(parts[2], text)
	}
	return ""
}
