package chart

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	profileHeight = 190.0
	// leadHeight is the room under a lane for the lines that lead from each job's end to its own due date.
	leadHeight = 22.0
	// shortestLabel is the narrowest bar that gets the beginning of a name.
	shortestLabel = 7 * letterWidth
)

// machineLanes draws a lane for each machine, and returns where they end. With merged, the jobs get no shapes of
// their own, so that the size of the drawing does not depend on their number.
func (p plot) machineLanes(top float64, merged bool) float64 {
	lanes, leads := p.lanes(), !p.common && !p.inRows()
	height := min(max(480/float64(len(lanes)), 14), 28)
	pitch := height + 6
	if leads {
		pitch += leadHeight
	}
	top += headroom
	bottom := top + pitch*float64(len(lanes)) + 6
	p.backdrop(top, bottom)
	level := func(_ int, job placed) float64 { return top + 6 + pitch*float64(job.machine) + height/2 }
	if p.byOrder() && p.linkCount <= maxLinks {
		p.links("link", p.jobs, level)
	}
	for m, jobs := range lanes {
		y := top + 6 + pitch*float64(m)
		p.text("strong", margin, y+height/2+4.5, shortened(p.machineName(problem.Machine(m))))
		p.breaks(problem.Machine(m), y-2, height+4)
		p.changeovers(jobs, y, height, merged)
		if merged {
			p.mergedLane(jobs, y, height)
		} else {
			p.lane(jobs, y, height)
		}
		p.drawPauses(problem.Machine(m), y-2, height+4)
		p.drawFlags(jobs, y, height)
		if leads {
			p.leads(jobs, y+height)
		}
	}
	if followed := p.dearestOrders(); followed != nil {
		p.links("link followed", followed, level)
	}
	p.drawCommonDue(top, bottom)
	// Among many jobs the one that runs across the due date is too thin to see, so it gets a pointer.
	if i := slices.IndexFunc(p.jobs, p.straddles); i >= 0 && !p.inRows() {
		p.group(`class="pointer"`, p.details(p.jobs[i]), func() { p.shape("straddling", p.x(p.due.To), bottom-4, pointerShape) })
	}
	return bottom + axisHeight
}

// bar returns the class, left edge and width of a job among count jobs that lie side by side.
func (p plot) bar(job placed, count int) (class string, x, width float64) {
	class, x = string(job.timing()), p.x(job.Start)
	width = p.x(job.End) - x
	if float64(count)*4 < p.times.end-p.times.begin {
		return class, x, max(width-1, width/2, 0.5)
	}
	return class + " thin", x, width + 0.02 // rounding would leave seams
}

func (p plot) lane(jobs []placed, top, height float64) {
	for _, job := range jobs {
		class, x, width := p.bar(job, len(jobs))
		p.group(`class="job"`, p.details(job), func() {
			p.rect(class, x, top, width, height)
			if job.ruled != nil {
				part := p.longestStretch(job)
				x, width = p.x(part.From), min(p.x(part.To)-p.x(part.From), width)
			}
			if pin, ok := p.pin(job); ok {
				p.shape("pin", p.x(pin), top+height/2, pinShape)
			}
			if name := p.name(job); width >= min(textWidth(name)+4, shortestLabel) {
				p.text("middle on-"+string(job.timing()), x+width/2, top+height/2+4.5, termtext.Truncate(name, int((width-4)/letterWidth)))
			}
		})
	}
}

// pixels holds, for each pixel of the picture's width, the highest cost of a job there, or -1 for no job.
type pixels [int(pictureWidth) + 2]problem.Cost

func (p plot) merge(jobs []placed, of timing) *pixels {
	var highest pixels
	for x := range highest {
		highest[x] = -1
	}
	for _, job := range jobs {
		if job.timing() == of {
			left := int(p.x(job.Start))
			for x := left; x < max(int(math.Round(p.x(job.End))), left+1); x++ {
				highest[x] = max(highest[x], job.Cost)
			}
		}
	}
	return &highest
}

// outline draws the runs of pixels that have a job, from bottom up to the level of each pixel's cost.
func (p plot) outline(class timing, highest *pixels, bottom float64, level func(problem.Cost) float64) {
	p.printf("<path class=%q d=\"", class)
	for x := 0; x < len(highest); x++ {
		if highest[x] < 0 {
			continue
		}
		p.printf("M%d %.0f", x, bottom)
		for highest[x] >= 0 {
			y := math.Round(level(highest[x]))
			for x++; highest[x] >= 0 && math.Round(level(highest[x])) == y; {
				x++
			}
			p.printf("V%.0fH%d", y, x)
		}
		p.printf("V%.0fz", bottom)
	}
	p.WriteString("\"/>\n")
}

func (p plot) mergedLane(jobs []placed, top, height float64) {
	for _, t := range p.timings() {
		p.outline(t, p.merge(jobs, t), top+height, func(problem.Cost) float64 { return top })
	}
}

// leads draws a line from each job's end down to its due date, but no more than one from each pixel.
func (p plot) leads(jobs []placed, top float64) {
	p.WriteString(`<path class="lead" d="`)
	last := math.Inf(-1)
	for _, job := range jobs {
		if x := p.x(job.End); x-last >= 1 && p.leadsFrom(job) {
			p.printf("M%.1f %.0fL%.1f %.0fv4", x, top, p.x(nearest(p.Shop.DueOf(job.Job), job.End)), top+leadHeight-4)
			last = x
		}
	}
	p.WriteString("\"/>\n")
}

// profile draws a column as high as its cost for each job, and returns where it ends.
func (p plot) profile(top float64, merged bool) float64 {
	top += headroom
	bottom := top + profileHeight
	costs := axis[problem.Cost]{0, p.dearest, bottom, top}
	drawCostGrid(p.canvas, costs, p.times.begin, p.times.end, p.Units)
	p.backdrop(top, bottom)
	if merged || p.Shop.MachineCount() > 1 {
		p.text("muted", margin, top-12, "Highest job cost")
		for _, t := range p.timings() {
			p.outline(t, p.merge(p.jobs, t), bottom, costs.at)
		}
	} else {
		p.text("muted", margin, top-12, "Cost of each job")
		for _, job := range p.jobs {
			class, x, width := p.bar(job, len(p.jobs))
			p.rect(class, x, costs.at(job.Cost), width, bottom-costs.at(job.Cost))
		}
	}
	return bottom + axisHeight
}
