package chart

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

const curveHeight = 190.0

// Curve returns a picture of the list's cost against its due dates, for a page that has the viewer's style. Each
// point has the class "point", and the index of its result as data-result. It is empty if the dates do not differ.
func Curve(list *List, width float64) string {
	if !list.hasCurve() {
		return ""
	}
	var body canvas
	return frame(&body, width, plotCurve(&body, list, 30, 4, width-4), "Cost against due date", "")
}

// drawCurve gives the curve a heading, and returns where it ends.
func drawCurve(c *canvas, list *List, top float64) float64 {
	subtitle := termtext.Truncate(termtext.Safe(list.Title), 50) + " · total cost of the best schedule for each due date"
	if slices.ContainsFunc(list.Results, func(r Result) bool { return !r.proved() }) {
		subtitle += " · hollow: not proved"
	}
	c.text("headline", margin, top+38, "Cost against due date")
	c.text("muted", margin, top+60, subtitle)
	return plotCurve(c, list, top+104, margin, rightEdge)
}

// share returns how far value lies on the way from low to high.
func share(value, low, high amount) float64 {
	part, _ := new(big.Rat).Quo(new(big.Rat).Sub(value, low), new(big.Rat).Sub(high, low)).Float64()
	return part
}

// plotCurve compares the results in the user's units, since each may have integers of its own.
func plotCurve(c *canvas, list *List, top, left, right float64) float64 {
	order := list.byDueDate()
	first, _ := list.Results[order[0]].promised()
	last, _ := list.Results[order[len(order)-1]].promised()
	dearest := slices.MaxFunc(list.Results, func(a, b Result) int {
		return a.Units.Amount(a.Objective).Cmp(b.Units.Amount(b.Objective))
	})
	bottom := top + curveHeight
	costs := axis[problem.Cost]{0, max(dearest.Objective, 1), bottom, top}
	level := func(r *Result, cost problem.Cost) float64 {
		return bottom - curveHeight*share(r.Units.Amount(cost), new(big.Rat), dearest.Units.Amount(costs.to))
	}
	dateText := func(r *Result) string {
		due, _ := r.Shop.CommonDue()
		return r.Units.window(due)
	}
	costWidth := textWidth(dearest.Units.shortCost(costs.to))
	left += costWidth + 14
	inset := boldWidening * costWidth
	for _, i := range order {
		inset = max(inset, textWidth(dateText(&list.Results[i])))
	}
	inset = inset/2 + 4
	place := func(r *Result) float64 {
		date, _ := r.promised()
		return left + inset + (right-left-2*inset)*share(date, first, last)
	}

	drawCostGrid(c, costs, left, right, dearest.Units)
	c.line("axis", left, bottom, right, bottom)
	c.WriteString(`<polyline class="curve" points="`)
	for _, i := range order {
		r := &list.Results[i]
		c.printf("%.1f,%.1f ", place(r), level(r, r.Objective))
	}
	c.WriteString("\"/>\n")

	// Dates that would collide take further lines. Only with dozens of points are some left without a label.
	const dateLines = 8
	var (
		room   labelRoom
		lines  []float64
		lowest = bottom + 18
		texts  canvas // goes on top of all lines
	)
	for line := range dateLines {
		lines = append(lines, lowest+lineHeight*float64(line))
	}
	for _, i := range order {
		r := &list.Results[i]
		room.taken = append(room.taken, spot{place(r), level(r, r.Objective) + 5, 8})
	}
	for _, i := range order {
		r := &list.Results[i]
		x, y, date, price := place(r), level(r, r.Objective), dateText(r), r.Units.shortCost(r.Objective)
		tooltip := fmt.Sprintf("Due date %s: cost %s. %s", date, r.Units.Cost(r.Objective, r.Bound), r.verdict())
		texts.group(`class="point" data-result="`+strconv.Itoa(i)+`"`, tooltip, func() {
			class := "dot"
			if !r.proved() {
				class = "dot hollow"
				c.line("wait", x, y, x, level(r, r.Bound)) // the optimum lies on this line
			}
			texts.printf("<circle class=%q cx=\"%.1f\" cy=\"%.1f\" r=\"5.5\"/>\n", class, x, y)
			if baseline, ok := room.take(x, textWidth(date), lines); ok {
				c.line("axis", x, bottom, x, baseline-13)
				texts.text("muted middle halo", x, baseline, date)
				lowest = max(lowest, baseline)
			}
			if baseline, ok := room.take(x, boldWidening*textWidth(price), around(y, top-16, bottom-3)); ok {
				c.line("axis", x, y, x, baseline-4)
				texts.text("strong middle halo", x, baseline, price)
			}
		})
	}
	c.Write(texts.Bytes())
	c.text("muted middle", (left+right)/2, lowest+18, "Due date")
	return lowest + 34
}
