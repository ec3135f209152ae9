package chart

import (
	"bytes"
	"fmt"
	"html"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

// Measures in pixels. The viewer repeats those that it needs.
const (
	pictureWidth = 900.0
	margin       = 24.0
	rightEdge    = pictureWidth - margin
	// letterWidth is a generous mean for the 13 px text, since the reader's font is unknown.
	letterWidth  = 7.2
	boldWidening = 1.12
)

// canvas collects SVG elements.
type canvas struct{ bytes.Buffer }

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format, args...) }

func (c *canvas) text(class string, x, y float64, text string) {
	c.printf("<text class=%q x=\"%.1f\" y=\"%.1f\">%s</text>\n", class, x, y, html.EscapeString(text))
}

func (c *canvas) line(class string, x1, y1, x2, y2 float64) {
	c.printf("<path class=%q d=\"M%.1f %.1fL%.1f %.1f\"/>\n", class, x1, y1, x2, y2)
}

func (c *canvas) rect(class string, x, y, width, height float64) {
	c.printf("<rect class=%q x=\"%.2f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\"/>\n", class, x, y, width, height)
}

// shape draws one of the marks' shapes at a point.
func (c *canvas) shape(class string, x, y float64, shape string) {
	c.printf("<path class=%q d=\"M%.1f %.1f%s\"/>\n", class, x, y, shape)
}

// group gives what draw adds a tooltip.
func (c *canvas) group(attributes, tooltip string, draw func()) {
	c.printf("<g %s><title>%s</title>\n", attributes, html.EscapeString(tooltip))
	draw()
	c.WriteString("</g>\n")
}

func textWidth(text string) float64 { return letterWidth * float64(termtext.Width(text)) }

// axis maps integers to pixels. It subtracts before it converts, so that times near 2^62 stay apart.
type axis[T ~int64] struct {
	from, to   T // from < to
	begin, end float64
}

func (a axis[T]) at(value T) float64 {
	return a.begin + (a.end-a.begin)*float64(value-a.from)/float64(a.to-a.from)
}

// ticks returns at most about count round multiples of unit on the axis.
func (a axis[T]) ticks(count int, unit T) []T {
	step := unit
	for i := 0; (a.to-a.from)/step > T(max(count, 2)); i++ {
		if i%3 == 1 {
			step = step / 2 * 5
		} else {
			step *= 2
		}
	}
	var values []T
	for k := a.from / step; k <= a.to/step; k++ {
		if k*step >= a.from {
			values = append(values, k*step)
		}
	}
	return values
}

// drawCostGrid draws an axis of costs as lines from left to right, with labels on the left.
func drawCostGrid(c *canvas, costs axis[problem.Cost], left, right float64, units Units) {
	for _, tick := range costs.ticks(5, units.roundCost()) {
		c.line("grid", left, costs.at(tick), right, costs.at(tick))
		c.text("muted end", left-8, costs.at(tick)+4, units.Cost(tick))
	}
}
