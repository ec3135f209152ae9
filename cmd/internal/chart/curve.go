package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

const curveHeight = 190.0

// drawCurve plots a list's cost against its due dates from top down, and returns where it ends.
func drawCurve(c *canvas, list *List, top float64) float64 {
	order := list.byDueDate()
	first, last := list.Results[order[0]].DueDate, list.Results[order[len(order)-1]].DueDate
	dearest := problem.Cost(1)
	for _, result := range list.Results {
		dearest = max(dearest, result.Objective)
	}
	ceiling := top + 104
	bottom := ceiling + curveHeight
	left := margin + textWidth(list.cost(dearest)) + 14
	inset := textWidth(list.cost(dearest))/2 + 16
	costs := axis[problem.Cost]{0, dearest, bottom, ceiling}
	dates := axis[problem.Time]{first, last, left + inset, rightEdge - inset}

	subtitle := termtext.Truncate(termtext.Safe(list.Title), 50) + " · total cost of the best schedule for each due date"
	if slices.ContainsFunc(list.Results, func(r Result) bool { return !newView(list, r).proved() }) {
		subtitle += " · hollow: not proved"
	}
	c.text("headline", margin, top+38, "Cost against due date")
	c.text("muted", margin, top+60, subtitle)
	costs.vertical(c, left, rightEdge, list.cost)
	c.text("muted middle", (left+rightEdge)/2, bottom+36, "Due date")
	c.line("axis", left, bottom, rightEdge, bottom)

	c.WriteString(`<polyline class="curve" points="`)
	for _, i := range order {
		c.printf("%.1f,%.1f ", dates.at(list.Results[i].DueDate), costs.at(list.Results[i].Objective))
	}
	c.WriteString("\"/>\n")

	labelledUpTo := math.Inf(-1)
	for _, i := range order {
		v := newView(list, list.Results[i])
		x, y, label := dates.at(v.DueDate), costs.at(v.Objective), v.cost(v.Objective)
		tooltip := fmt.Sprintf("Due date %s: cost %s. %s", v.time(v.DueDate), label, v.verdict())
		c.group(`class="point" data-result="`+strconv.Itoa(i)+`"`, tooltip, func() {
			class := "dot"
			if !v.proved() {
				class = "dot hollow"
				c.line("wait", x, y, x, costs.at(v.Bound)) // the optimum lies on this line
			}
			c.printf("<circle class=%q cx=\"%.1f\" cy=\"%.1f\" r=\"5.5\"/>\n", class, x, y)
			if half := boldWidening * max(textWidth(label), textWidth(v.time(v.DueDate))) / 2; x-half > labelledUpTo {
				c.line("axis", x, bottom, x, bottom+4)
				c.text("muted middle", x, bottom+18, v.time(v.DueDate))
				c.text("strong middle halo", x, y-14, label)
				labelledUpTo = x + half + 6
			}
		})
	}
	return bottom + 52
}
