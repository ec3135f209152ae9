package chart

import (
	_ "embed" // for the style sheet
	"fmt"
	"html"
	"io"
)

const (
	// maxPanels bounds the height of a picture. The page has no such limit.
	maxPanels = 50
	// jobBudget is how many jobs of one picture get shapes and a tooltip of their own. The rest are merged by pixel.
	jobBudget = 4000
)

//go:embed web/chart.css
var chartStyle string

// WriteSVG draws each schedule, one below the other, and the cost against the due date for a list that has several.
func WriteSVG(w io.Writer, lists []List) error {
	total := 0
	for i := range lists {
		total += len(lists[i].Results)
	}
	var (
		body   canvas
		height float64
		drawn  int
	)
	separate := func() {
		if height > 0 {
			body.line("axis", 0, height, pictureWidth, height)
		}
	}
	for i := 0; i < len(lists) && drawn < maxPanels; i++ {
		list := &lists[i]
		if list.hasCurve() {
			separate()
			height = drawCurve(&body, list, height)
		}
		for index := range min(len(list.Results), maxPanels-drawn) {
			separate()
			height = drawPanel(&body, newView(list, index), height, jobBudget/min(total, maxPanels))
			drawn++
		}
	}
	if drawn < total {
		body.text("strong", margin, height+12, fmt.Sprintf("These are the first %d of %d schedules. An HTML chart holds them all.", drawn, total))
		height += 32
	}
	_, err := io.WriteString(w, frame(&body, pictureWidth, height, "Schedule", "<style>\n"+chartStyle+"</style>\n"))
	return err
}

// frame wraps a drawing in its svg element.
func frame(body *canvas, width, height float64, description, style string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" class="chart" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" role="img" aria-label="%s">
%s<rect class="paper" width="100%%" height="100%%"/>
%s</svg>
`, width, height, html.EscapeString(description), style, body.String())
}

// drawPanel draws one schedule from top down, and returns where it ends.
func drawPanel(c *canvas, v *view, top float64, budget int) float64 {
	c.text("headline", margin, top+38, v.headline())
	c.text("muted", margin, top+60, v.subtitle())

	class, width := "open", boldWidening*textWidth(v.verdict())+24
	if v.proved() {
		class = "proved"
	}
	c.printf("<rect class=%q x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"26\" rx=\"13\"/>\n", class, rightEdge-width, top+18, width)
	c.text("strong middle", rightEdge-width/2, top+35.5, v.verdict())

	for _, line := range wrapped(v.explanation(), rightEdge-margin) {
		top += 20
		c.text("strong", margin, top+62, line)
	}
	top = drawLegend(c, v, top+88) + 18
	p, merged := newPlot(c, v), !v.inRows() && len(v.jobs) > budget
	if v.hasLanes() {
		top = p.machineLanes(top, merged)
	}
	if v.inRows() {
		return p.rows(top)
	}
	return p.profile(top, merged)
}
