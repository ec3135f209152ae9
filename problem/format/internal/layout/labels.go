package layout

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads the labelled cells that hold for a whole list, such as "Due date, 22" or "Start: 06:00".

// Label is a setting that a row gives.
type Label struct {
	Setting assemble.Setting
	assemble.Entry
}

// longestLabelled bounds the cells of a row of settings, which keeps the work on a row of data small.
const longestLabelled = 40

// LabelsIn returns the settings in some cells, of which the first is in the column left. Where jobs may stand too, a
// label must be clear.
func LabelsIn(cells []table.Cell, line, left int, apart bool) (labels []Label) {
	var filled []assemble.Entry
	for column, cell := range cells {
		if !cell.Across && !cell.Empty() {
			filled = append(filled, assemble.Entry{Cell: cell, Line: line, Origin: &assemble.Origin{Column: left + column + 1, Label: true}})
		}
	}
	if len(filled) == 0 || len(filled) > longestLabelled || filled[0].Numeric() {
		return nil
	}
	// Each label takes the cells up to the next one.
	for end, at := len(filled), len(filled)-1; at >= 0; at-- {
		if found := labelled(filled[at].Text, filled[at], filled[at+1:end], apart); found != nil {
			labels, end = append(found, labels...), at
		}
		if at == 0 && end > 0 && !apart {
			labels = nil
		}
	}
	// Blanks may have cut a label into words.
	for words := 2; labels == nil && words < len(filled) && words <= 5; words++ {
		before := table.Row{}
		for _, e := range filled[:words] {
			before.Cells = append(before.Cells, e.Cell)
		}
		labels = labelled(before.String(), filled[words], filled[words:], false)
	}
	return labels
}

// labelled reads one label, which may hold its value after a colon or an equals sign, and the cells that follow it.
func labelled(text string, at assemble.Entry, values []assemble.Entry, apart bool) (labels []Label) {
	name, rest, signed := strings.Cut(strings.Replace(text, "=", ":", 1), ":")
	if at.Cell = (table.Cell{Text: strings.TrimSpace(rest)}); !at.Empty() {
		values = append([]assemble.Entry{at}, values...)
	}
	if len(values) > 1 && (values[0].Text == "=" || values[0].Text == ":") {
		values, signed = values[1:], true
	}
	if len(values) == 0 {
		return nil
	}
	settings, c := assemble.SettingsOf(name)
	key := schema.Key(name)
	// A job may well be called D, so the short forms need their sign.
	sure := c.Fit == schema.Clear && len(key) > 1 || signed && len(schema.Words(name)) == 1 || apart && len(key) > 2 && len(schema.Words(name)) == 1 ||
		(apart || signed) && (c.Role != schema.Due || dated.MatchString(key)) && len(key) > 2
	for _, setting := range settings {
		if e, fits := valueOf(setting, values); sure && fits {
			e.Origin = &assemble.Origin{Heading: c.Unit, Column: e.Column, Label: true}
			labels = append(labels, Label{setting, e})
		}
	}
	return labels
}

var (
	dated    = lazyregexp.New(`date|time|by|deadline|termin|leaves|depart|pickup|collection|abfahrt|abholung`)
	hasRange = lazyregexp.New(`(?i)\d\s*(?:[ap]m|h)?\s*(?:\.\.|-|–|to|bis)\s*\w`)
	hasShift = lazyregexp.New(`(?i)\d\s*(?:[ap]m|h)?\s*(?:\.\.|-|–|to|bis)\s*\d\d?(?:[:.h]?\d\d)?(?:[^\d/.-]|$)`)
)

// valueOf joins the cells after a label, and reports whether they have the form that the setting takes.
func valueOf(setting assemble.Setting, values []assemble.Entry) (assemble.Entry, bool) {
	e := values[0]
	joined := func(separator string) assemble.Entry {
		for _, more := range values[1:] {
			e.Cell = table.Cell{Text: e.Name() + separator + more.Name()}
		}
		return e
	}
	bothValues := len(values) > 1 && claim.IsValue(values[0].Cell) && claim.IsValue(values[1].Cell)
	switch setting {
	case assemble.Due, assemble.Deadline:
		joined(" ")
		return e, claim.IsValue(e.Cell) || clock.Is(e.Text) || clock.BeginsWithDay(e.Text) || hasRange.MatchString(e.Text) && strings.Contains(e.Text, "..")
	case assemble.Window:
		if len(values) == 2 && bothValues {
			return joined(".."), true
		}
		return joined(" "), hasRange.MatchString(e.Text)
	case assemble.Start:
		return joined(" "), IsStart(e.Name())
	case assemble.Machines:
		counted := len(values) == 1 && (e.Numeric() || assemble.CountsMachines(e.Text))
		return joined(","), counted || strings.Contains(e.Text, ",") && !slices.ContainsFunc(values, func(e assemble.Entry) bool { return e.Numeric() })
	case assemble.Breaks:
		if bothValues && !hasShift.MatchString(e.Text) || bothValues && clock.Is(e.Text) {
			e.Cell, values = table.Cell{Text: e.Text + ".." + values[1].Text}, values[1:]
		}
		if len(values) > 1 && hasRange.MatchString(values[1].Text) {
			return joined(";"), true
		}
		return joined("@"), hasRange.MatchString(e.Text)
	case assemble.Hours:
		if len(values) == 2 && bothValues && clock.Is(e.Text) && !clock.NamesDay(e.Text) {
			return joined("-"), true
		}
		return joined(" "), hasShift.MatchString(e.Text) && !clock.Is(e.Text) || clock.LikeDays(e.Text) && clock.AreWeekdays(e.Text)
	case assemble.Lunch:
		return joined(","), hasShift.MatchString(e.Text) && !clock.Is(e.Text)
	case assemble.Holidays:
		return joined(","), clock.BeginsWithDay(e.Text)
	case assemble.Unit:
		unit, _ := quantity.ParseUnit(e.Text)
		return e, len(values) == 1 && unit.IsLength()
	case assemble.Currency:
		unit, _ := quantity.ParseUnit(e.Text)
		return e, len(values) == 1 && unit.Currency != ""
	case assemble.Dates:
		_, err := clock.ParseOrder(e.Text)
		return e, err == nil
	}
	return joined(" "), quantity.Is(e.Text) && (len(values) == 1 || !bothValues)
}

// IsStart reports whether a text has the form of the start of a plan.
func IsStart(text string) bool {
	_, compact := clock.Compact(text)
	_, err := clock.ParseStart(text, time.Time{}, clock.DayFirst)
	return compact && text[0] == '0' || compact && len(text) > len("0600") || !compact && !errors.Is(err, clock.ErrSyntax)
}

// takeSettings adds the settings in some cells to those of the table, and returns them in words.
func (c *finder) takeSettings(cells []table.Cell, line, left int) string {
	labels := LabelsIn(cells, line, left, true)
	for _, l := range labels {
		c.Settings.Add(l.Setting, l.Entry)
	}
	return Announce(&c.Notebook, c.Flags, labels)
}

// Announce notes each label, and returns what they set in words.
func Announce(notes *message.Notebook, flags assemble.Flags, labels []Label) string {
	var names []string
	for _, l := range labels {
		did := "read"
		if flag := flags.Overrides(l.Setting); flag != "" {
			did = flag + " replaces"
		}
		notes.Note(l.Line, "%s %s as the %v", did, message.Quote(l.Name()), l.Setting)
		names = append(names, "the "+l.Setting.String())
	}
	return strings.Join(names, ", ")
}
