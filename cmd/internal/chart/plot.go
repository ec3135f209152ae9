package chart

import (
	"fmt"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	maxNameWidth = 40 // in letters
	costBarWidth = 60.0
	// axisHeight is the room for the labels under a part, and headroom is that for the due date's label above it.
	axisHeight = 50.0
	headroom   = 26.0
	// narrowestBar keeps a very short job, or one of length 0, visible.
	narrowestBar = 2.0
)

// plot draws the parts of one view on one time axis.
type plot struct {
	*canvas
	*view
	times axis[problem.Time]
}

func newPlot(c *canvas, v *view) plot {
	labels, right := textWidth("Job"), rightEdge-12
	for m := range problem.Machine(v.Shop.MachineCount()) {
		if v.hasLanes() {
			labels = max(labels, boldWidening*textWidth(shortened(v.machineName(m))))
		}
	}
	if v.inRows() {
		costs := textWidth("Cost")
		for _, job := range v.jobs {
			labels = max(labels, textWidth(shortened(v.name(job)))+v.machineColumn())
			costs = max(costs, textWidth(v.Units.shortCost(job.Cost)))
		}
		right = rightEdge - costBarWidth - costs - 28
	} else {
		labels = max(labels, textWidth(v.Units.shortCost(v.dearest)))
	}
	return plot{c, v, axis[problem.Time]{v.from, v.to, margin + labels + 20, right}}
}

func shortened(name string) string { return termtext.Truncate(name, maxNameWidth) }

// x returns the place of a time, or the nearer end of the axis.
func (p plot) x(t problem.Time) float64 { return p.times.at(min(max(t, p.from), p.to)) }

func (p plot) covers(t problem.Time) bool { return p.from <= t && t <= p.to }

// backdrop draws what lies behind the jobs of every machine: the grid with its labels, and the common window.
func (p plot) backdrop(top, bottom float64) {
	if p.common && p.due.From < p.due.To {
		p.rect("window wide", p.x(p.due.From), top, p.x(p.due.To)-p.x(p.due.From), bottom-top)
	}
	if len(p.calendar) > 0 {
		p.clockAxis(top, bottom)
	} else {
		p.numberAxis(top, bottom)
	}
	p.line("axis", p.times.begin, bottom, p.times.end, bottom)
}

func (p plot) numberAxis(top, bottom float64) {
	unit := p.Units.roundTime()
	widest := textWidth(p.Units.number(p.to/unit*unit)) + textWidth(p.Units.number(unit))
	for _, t := range p.times.ticks(int((p.times.end-p.times.begin)/(widest+24)), unit) {
		p.line("grid", p.x(t), top, p.x(t), bottom+4)
		p.text("muted middle", p.x(t), bottom+18, p.Units.number(t))
	}
	p.text("muted middle", (p.times.begin+p.times.end)/2, bottom+36, p.Units.axisCaption())
}

func (p plot) clockAxis(top, bottom float64) {
	left, width := p.times.begin, p.times.end-p.times.begin
	dayLine := bottom + 18
	for _, t := range p.calendar.hours(width, p.Units.Clock.Dated()) {
		p.line("grid", left+t.x, top, left+t.x, bottom+4)
		p.text("muted middle", left+t.x, bottom+18, t.at.Format("15:04"))
		dayLine = bottom + 36
	}
	if p.Units.Clock.Dated() {
		layout := "Mon 2 Jan"
		if p.calendar[len(p.calendar)-1].Closes-p.calendar[0].Opens > 300*day {
			layout = "2 Jan 2006"
		}
		room := textWidth(layout) + 23
		for _, t := range spaced(p.calendar.multiples(day, width), room) {
			if left+t.x+room <= pictureWidth {
				p.line("grid", left+t.x, top, left+t.x, bottom)
				p.line("axis", left+t.x, dayLine-12, left+t.x, dayLine+3)
				p.text("plain", left+t.x+4, dayLine, t.at.Format(layout))
			}
		}
	}
	p.closedHours(top, bottom)
}

// closedHours draws a band for each closing, wider for a longer one. Where they crowd, only days off get a
// band and the rest a notch.
func (p plot) closedHours(top, bottom float64) {
	width, closed := p.times.end-p.times.begin, p.calendar.closed()
	if len(closed) >= maxClosings {
		return
	}
	crowded, dated := float64(len(closed))*36 > width, p.Units.Clock.Dated()
	for _, i := range closed {
		from, to := p.calendar[i-1].Closes, p.calendar[i].Opens
		band, height := 2.0, bottom-top
		switch {
		case crowded && to-from < day:
			band, height = 1.5, 6
		case crowded:
			band = 1.5
		case to-from >= day:
			band = 8
		case to-from >= day/6:
			band = 5
		}
		p.group(`class="pause"`, fmt.Sprintf("Closed from %s to %s", clockText(moment(from), dated), clockText(moment(to), dated)), func() {
			p.rect("closed", p.times.begin+width*p.calendar[i].Worked/p.calendar.worked()-band/2, bottom-height, band, height)
		})
	}
}

// breaks draws those of one machine.
func (p plot) breaks(m problem.Machine, top, height float64) {
	for _, b := range p.Shop.Breaks {
		if b.Stops(m) && p.shows(b) {
			p.group(`class="pause"`, fmt.Sprintf("Break from %s to %s", p.Units.start(b.From), p.Units.end(b.To)), func() {
				p.rect("break", p.x(b.From), top, max(p.x(b.To)-p.x(b.From), 1), height)
			})
		}
	}
}

// drawCommonDue marks the due date or window of all jobs from top to bottom, with its label above.
func (p plot) drawCommonDue(top, bottom float64) {
	if !p.common {
		return
	}
	if p.covers(p.due.To) {
		p.line("due", p.x(p.due.To), top-6, p.x(p.due.To), bottom)
	}
	if p.due.From < p.due.To && p.covers(p.due.From) {
		p.line("due", p.x(p.due.From), top-6, p.x(p.due.From), bottom)
	}
	x, half := (p.x(p.due.From)+p.x(p.due.To))/2, textWidth(p.dueText())/2
	p.text("strong middle", min(max(x, p.times.begin+half-8), p.times.end-half+8), top-12, p.dueText())
}
