package chart

import (
	"math"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	// maxRows is the largest schedule in which each job has a row.
	maxRows      = 40
	rowHeight    = 26.0
	maxNameWidth = 30 // in letters

	laneHeight    = 30.0
	profileHeight = 210.0
	// narrowestBar keeps a very short job, or one of length 0, visible.
	narrowestBar = 2.0
)

// drawRows gives each job a row with its name, its bar and its cost.
func drawRows(c *canvas, v *view, top float64) float64 {
	nameWidth, costWidth, dearest := textWidth("Job"), textWidth("Cost"), problem.Cost(1)
	for _, slot := range v.Schedule {
		job := v.place(slot)
		nameWidth = max(nameWidth, textWidth(termtext.Truncate(v.name(job), maxNameWidth)))
		costWidth = max(costWidth, textWidth(v.cost(job.Cost)))
		dearest = max(dearest, job.Cost)
	}
	costs := axis[problem.Cost]{0, dearest, rightEdge - 70, rightEdge}
	times := axis[problem.Time]{begin: margin + nameWidth + 20, end: costs.begin - costWidth - 32}
	times.from, times.to = v.span()
	bottom := top + rowHeight*float64(max(len(v.Schedule), 1))

	for row := 0; row < len(v.Schedule); row += 2 {
		c.rect("stripe", margin-8, top+rowHeight*float64(row), rightEdge-margin+16, rowHeight)
	}
	c.text("muted", margin, top-12, "Job")
	c.text("muted end", costs.begin-8, top-12, "Cost")
	times.horizontal(c, top, bottom, v.time, "Time")
	for row, slot := range v.Schedule {
		job, y := v.place(slot), top+rowHeight*float64(row)
		c.group(`class="job"`, v.details(job), func() {
			start, end, due := times.at(job.Start), times.at(job.End), times.at(v.DueDate)
			// The dotted line is the time that the job pays for.
			if job.side == early && job.Earliness > 0 {
				c.line("wait", end, y+rowHeight/2, due, y+rowHeight/2)
			} else if job.side == tardy && job.Start > v.DueDate {
				c.line("wait", due, y+rowHeight/2, start, y+rowHeight/2)
			}
			c.text("plain", margin, y+17.5, termtext.Truncate(v.name(job), maxNameWidth))
			c.rect(string(job.side), start, y+4, max(end-start, narrowestBar), rowHeight-8)
			c.text("plain end", costs.begin-8, y+17.5, v.cost(job.Cost))
			c.rect(string(job.side), costs.begin, y+9, costs.at(job.Cost)-costs.begin, rowHeight-18)
		})
	}
	drawDueDate(c, v, times, top, bottom)
	return bottom + 52
}

// drawProfile draws the machine as one lane and, below each job, a column as high as its cost.
func drawProfile(c *canvas, v *view, top float64, budget int) float64 {
	dearest := problem.Cost(1)
	for _, slot := range v.Schedule {
		dearest = max(dearest, v.instance.Outcome(slot).Cost)
	}
	ceiling := top + laneHeight + 34
	bottom := ceiling + profileHeight
	costs := axis[problem.Cost]{0, dearest, bottom, ceiling}
	times := axis[problem.Time]{begin: margin + max(textWidth(v.cost(dearest)), textWidth("Machine")) + 10, end: rightEdge - 12}
	times.from, times.to = v.span()

	costs.vertical(c, times.begin, times.end, v.cost)
	times.horizontal(c, ceiling, bottom, v.time, "Time")
	c.text("muted", margin, top+laneHeight/2+4, "Machine")
	if len(v.Jobs) <= budget {
		c.text("muted", margin, ceiling-12, "Cost of each job")
		drawEachJob(c, v, times, costs, top)
	} else {
		c.text("muted", margin, ceiling-12, "Highest job cost")
		drawMerged(c, v, times, costs, top)
	}
	drawDueDate(c, v, times, top, bottom)
	// Among many jobs the straddling one is too thin to see, so it gets a pointer.
	for _, slot := range v.Schedule {
		if job := v.place(slot); job.side == straddling {
			c.group(`class="pointer"`, v.details(job), func() {
				c.printf("<path class=%q d=\"M%.1f %.1fl7 12h-14z\"/>\n", straddling, times.at(v.DueDate), top+laneHeight)
			})
		}
	}
	return bottom + 52
}

func drawEachJob(c *canvas, v *view, times axis[problem.Time], costs axis[problem.Cost], top float64) {
	for _, slot := range v.Schedule {
		job := v.place(slot)
		x, y := times.at(job.Start), costs.at(job.Cost)
		width := times.at(job.End) - x
		class := string(job.side)
		if float64(len(v.Jobs))*4 < times.end-times.begin {
			width = max(width-1, width/2)
		} else {
			class, width = class+" thin", width+0.02 // rounding would leave seams
		}
		c.group(`class="job"`, v.details(job), func() {
			c.rect(class, x, top, width, laneHeight)
			c.rect(class, x, y, width, costs.begin-y)
			if name := v.name(job); textWidth(name)+4 <= width {
				c.text("middle on-"+string(job.side), x+width/2, top+laneHeight/2+4.5, name)
			}
		})
	}
}

// drawMerged draws one outline for each side, whose height at a pixel is the highest cost there. Its size does not
// depend on the number of jobs.
func drawMerged(c *canvas, v *view, times axis[problem.Time], costs axis[problem.Cost], top float64) {
	for _, s := range sides {
		var highest [int(pictureWidth) + 1]problem.Cost
		first, last := len(highest), 0
		for _, slot := range v.Schedule {
			job := v.place(slot)
			if job.side != s {
				continue
			}
			left := int(times.at(job.Start))
			right := max(int(math.Round(times.at(job.End))), left+1)
			first, last = min(first, left), max(last, right)
			for x := left; x < right; x++ {
				highest[x] = max(highest[x], job.Cost)
			}
		}
		if first >= last {
			continue
		}
		c.rect(string(s), float64(first), top, float64(last-first), laneHeight)
		c.printf("<path class=%q d=\"M%d %.0f", s, first, costs.begin)
		for x := first; x < last; x++ {
			c.printf("V%.0fh1", costs.at(highest[x]))
		}
		c.printf("V%.0fz\"/>\n", costs.begin)
	}
}
