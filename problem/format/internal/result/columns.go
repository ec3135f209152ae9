package result

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// columns are what a table needs for all results of a batch, and is known before its header is written.
type columns struct {
	features feature
	carried  []carriedColumn
	places   map[carriedColumn]int // in carried
	foreign  bool                  // some text lies outside ASCII
}

// A carriedColumn is one of the planner's own. Two of them may share a heading, so nth tells them apart.
type carriedColumn struct {
	heading string
	nth     int
}

func carriedBy(shop *scaled.Shop) []carriedColumn {
	var list []carriedColumn
	seen := map[string]int{}
	for _, column := range shop.Carried {
		list = append(list, carriedColumn{column.Heading, seen[column.Heading]})
		seen[column.Heading]++
	}
	return list
}

func (c *columns) add(v *view) {
	if c.features |= v.features; c.places == nil {
		c.places = map[carriedColumn]int{}
	}
	for _, column := range carriedBy(&v.Shop) {
		if _, known := c.places[column]; !known {
			c.places[column], c.carried = len(c.carried), append(c.carried, column)
		}
	}
	c.foreign = c.foreign || encode.OutsideASCII(v.MachineNames...) || encode.OutsideASCII(v.Units.Currency)
	for j := 0; v.features&hasRules != 0 && j < len(v.Jobs); j++ {
		c.foreign = c.foreign || encode.OutsideASCII(string(v.Rules.Family(j)))
	}
	for _, column := range v.Carried {
		c.foreign = c.foreign || encode.OutsideASCII(column.Heading) || encode.OutsideASCII(column.Cells...)
	}
}

// admit returns, for each carried column of the table, that of a shop, or nil.
func (c *columns) admit(v *view) ([]*scaled.Carried, error) {
	errColumns := errors.New("the table has no columns for this result; announce all its shops when making the writer")
	if v.features&^c.features != 0 {
		return nil, errColumns
	}
	cells := make([]*scaled.Carried, len(c.carried))
	for i, column := range carriedBy(&v.Shop) {
		at, known := c.places[column]
		if !known {
			return nil, errColumns
		}
		cells[at] = &v.Carried[i]
	}
	return cells, nil
}

// pick returns the fields from first up to end that have a column.
func (c *columns) pick(keys []key, first, end int) []int {
	var picked []int
	for i := first; i < end; i++ {
		if keys[i].needs&^c.features == 0 {
			picked = append(picked, i)
		}
	}
	return picked
}

func namesOf(keys []key, picked []int) []string {
	names := make([]string, len(picked))
	for i, index := range picked {
		names[i] = keys[index].name
	}
	return names
}

func appendPicked(row, fields []encode.Field, picked []int) []encode.Field {
	for _, index := range picked {
		row = append(row, fields[index])
	}
	return row
}

func appendCarried(row []encode.Field, carried []*scaled.Carried, job int) []encode.Field {
	for _, column := range carried {
		row = append(row, encode.Cell(column.At(job)))
	}
	return row
}

// carriedHeadings puts "input_" before each heading that a reader of schedules, in this release or an earlier one,
// could take for a column of the result.
func (c *columns) carriedHeadings() []string {
	const mostPrefixes = 8 // among columns of one heading
	job := schema.Schedules.Of(slotKeys[slotJob].name)
	var headings []string
	taken := map[string]bool{}
	for _, column := range c.carried {
		title := column.heading
		if column.nth > mostPrefixes {
			title += fmt.Sprintf(" (%d)", column.nth+1)
		}
		for {
			meaning := schema.Schedules.Of(title)
			harmless := meaning.Role == schema.None || meaning.Role == schema.Name && meaning.Compare(job) > 0
			if harmless && !c.isKey(title) && !taken[title] {
				break
			}
			title = "input_" + title
		}
		headings, taken[title] = append(headings, title), true
	}
	return headings
}

// isKey counts the keys of a factory only where the table has them, so that the headings of other results stay as released.
func (c *columns) isKey(title string) bool {
	const ofShops = hasSteps - 1
	return slices.ContainsFunc(slices.Concat(summaryKeys[:], slotKeys[:]), func(k key) bool {
		return strings.EqualFold(k.name, title) && k.needs&^(c.features|ofShops) == 0
	})
}
