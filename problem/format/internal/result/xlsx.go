package result

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// sheetResults puts the jobs of all results on one sheet and their summaries on another, linked by the first column.
type sheetResults struct {
	book              *encode.Book
	schedule, summary *encode.Sheet
	inSlot, inSummary []int
}

func (e *sheetResults) open(c *columns) {
	if e.schedule != nil {
		return
	}
	e.inSlot, e.inSummary = c.pick(slotKeys[:], 0, slotFields), c.pick(summaryKeys[:], 0, summaryFields)
	e.schedule = e.book.Sheet(own.ScheduleSheet,
		slices.Concat([]string{summaryKeys[summaryResult].name}, namesOf(slotKeys[:], e.inSlot), c.carriedHeadings()), c.page())
	e.summary = e.book.Sheet(own.SummarySheet, namesOf(summaryKeys[:], e.inSummary), nil)
}

// page returns the layout of a planner's schedule, and nil for one in bare numbers.
func (c *columns) page() *encode.Page {
	if c.features == 0 && c.carried == nil {
		return nil
	}
	page := &encode.Page{Widths: map[string]float64{
		summaryKeys[summaryResult].name: 7, slotKeys[slotJob].name: 22, slotKeys[slotCost].name: 18,
	}}
	for _, title := range c.carriedHeadings() {
		page.Widths[title] = 18
	}
	if c.features&hasClock != 0 {
		page.Hidden = append(namesOf(slotKeys[:], []int{slotStart, slotEnd, slotPosition, slotChangeoverStart}), summaryKeys[summaryDueDate].name)
	}
	return page
}

func (e *sheetResults) encode(r *shown, c *columns) error {
	carried, err := c.admit(r.view)
	if err != nil {
		return err
	}
	e.open(c)
	summary := r.summary()
	e.summary.Row(appendPicked(nil, summary[:], e.inSummary))
	row := []encode.Field{summary[summaryResult]}
	var fields [slotFields]encode.Field
	for _, slot := range r.Plan.Schedule {
		r.fillSlot(&fields, slot)
		row = appendCarried(appendPicked(row[:1], fields[:], e.inSlot), carried, slot.Job)
		e.schedule.Row(row)
	}
	return e.book.Err()
}

func (e *sheetResults) close(c *columns) error {
	e.open(c)
	return e.book.Close()
}

// looksOf returns how a workbook shows times and costs: with thousands marks, their unit, and decimals where steps need them.
func looksOf(units scaled.Units) (time, cost *encode.Look) {
	const mostPlaces = 4
	look := func(places int, unit string) *encode.Look {
		code := strings.TrimSuffix("#,##0."+strings.Repeat("0", min(places, mostPlaces)), ".")
		if unit != "" {
			code += ` "` + strings.ReplaceAll(unit, `"`, "") + `"`
		}
		return &encode.Look{Code: code}
	}
	timePlaces, costPlaces := units.Time(1).Places, units.Cost(1).Places
	if timePlaces >= scaled.RoundedPlaces {
		timePlaces = 2
	}
	if costPlaces >= scaled.RoundedPlaces || costPlaces < 2 && units.Currency != "" {
		costPlaces = 2
	}
	return look(timePlaces, units.TimeUnit), look(costPlaces, quantity.Currency(units.Currency).Sign())
}
