package layout

import (
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads the free text around a table.

var (
	aboutTimes = lazyregexp.New(`(?i)\b(?:times?|durations?|lengths|zeiten|dauern?|temps|durées|tiempos|tempi)(?:\s+(?:are\s+|given\s+)*(?:in|en)\s+|\s*[:(]\s*(?:in\s+)?)(\pL+)`)
	aboutCosts = lazyregexp.New(`(?i)\b(?:costs?|penalt\pL+|rates|kosten|coûts|costes|costi)\b[^,;.)]*`)
)

// readTitles takes the settings and the units in the rows above a table.
func (c *finder) readTitles(titles []table.Row) {
	var skipped []table.Row
	for i := range titles {
		row := &titles[i]
		if said := c.takeSettings(row.Cells, row.Line, 0); said != "" {
			c.survey.Mark(row.Line, survey.Setting, said)
		} else if units := c.takeUnits(row.String(), row.Line); units != "" {
			c.survey.Mark(row.Line, survey.Setting, units)
		} else if !IsCountLike(row) {
			c.Note(row.Line, "skipped %s above the table", message.Quote(row.String()))
			c.survey.Mark(row.Line, survey.Skipped, "it stands above the table")
			if skipped = append(skipped, *row); c.Settings[assemble.UnreadHours] == nil && HoursIn(skipped) != "" {
				c.Settings.Add(assemble.UnreadHours, assemble.Entry{Cell: table.Cell{Text: row.String()}, Line: row.Line, Origin: &assemble.Origin{}})
			}
		}
	}
}

// readRemarks takes the units in the text below and beside a table, as far as it stands in the top rows.
func (c *finder) readRemarks(body []table.Row) {
	for i := range body {
		row := &body[i]
		values, _ := CountValues(row.Cells)
		for column, cell := range row.Cells {
			if !cell.Across && (values == 0 || c.IsBeside(column)) {
				c.takeUnits(cell.Text, row.Line)
			}
		}
		c.LastSeen = row.Line
	}
}

// TimeUnitIn returns the unit in a text such as "All times are in minutes", or "".
func TimeUnitIn(text string) string {
	if found := aboutTimes.FindStringSubmatch(text); found != nil {
		if unit, _ := quantity.ParseUnit(found[1]); unit.IsLength() {
			return unit.String()
		}
	}
	return ""
}

// takeUnits reads what a text says about the units of all times and penalties, and returns that in words.
func (c *finder) takeUnits(text string, line int) string {
	var units []string
	if unit := TimeUnitIn(text); unit != "" {
		c.Settings.Add(assemble.Unit, assemble.Entry{Cell: table.Cell{Text: unit}, Line: line, Origin: &assemble.Origin{}})
		units = append(units, "times in "+unit)
	}
	if _, unit := quantity.InHeading(aboutCosts.FindString(text)); unit.IsRate() {
		c.RateUnit, units = unit, append(units, "penalties in "+unit.String())
	}
	said := strings.Join(units, ", ")
	if said != "" {
		c.Note(line, "took from %s: %s", message.Quote(text), said)
	}
	return said
}

// IsCountLike reports whether a row holds only one or two numbers, which the scan reads as a count or else skips.
func IsCountLike(row *table.Row) bool {
	numbers, words := row.Count()
	return words == 0 && numbers <= 2
}

// HoursIn returns a cell that shows some rows to be about working hours: a span of them, a run of days, or a second time
// of day.
func HoursIn(rows []table.Row) (shown string) {
	times := 0
	for _, row := range rows[:min(len(rows), table.TopRows)] {
		for _, cell := range row.Cells {
			if cell.Kind == table.TimeOfDay || !cell.Numeric() && clock.Is(cell.Text) && !clock.NamesDay(cell.Text) {
				times++
			}
			_, err := clock.ParseHours([]string{cell.Text})
			if times > 1 || err == nil && strings.Contains(cell.Text, ":") || clock.LikeHours(cell.Text) || clock.LikeDays(cell.Text) && clock.AreWeekdays(cell.Text) {
				return cell.Text
			}
		}
	}
	return ""
}
