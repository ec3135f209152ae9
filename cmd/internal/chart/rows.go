package chart

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

const (
	// maxRows is the longest plan in which each job has a row.
	maxRows = 200
	// blockRows is how many jobs share one axis.
	blockRows = 40
)

// rows gives each job a row, and returns where they end.
func (p plot) rows(top float64) float64 {
	if len(p.jobs) == 0 {
		return p.block(nil, top)
	}
	blocks := (len(p.jobs) + blockRows - 1) / blockRows
	for jobs := range slices.Chunk(p.inRowOrder(), (len(p.jobs)+blocks-1)/blocks) {
		top = p.block(jobs, top)
	}
	return top
}

// section is the rows of one machine within a block.
type section struct {
	jobs []placed
	top  float64
}

func (p plot) block(jobs []placed, top float64) float64 {
	height, heading := 26.0, 0.0
	if len(p.jobs) > blockRows/2 {
		height = 20
	}
	if p.Shop.MachineCount() > 1 && !p.byOrder() {
		heading = height + 2
	}
	top += headroom
	bottom := top
	var sections []section
	for rest := jobs; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].machine == rest[0].machine {
			count++
		}
		sections = append(sections, section{rest[:count], bottom + heading})
		for row := range count {
			if p.byOrder() && rest[row].order%2 == 0 || !p.byOrder() && row%2 == 0 {
				p.rect("stripe", margin-8, bottom+heading+height*float64(row), rightEdge-margin+16, height)
			}
		}
		bottom, rest = bottom+heading+height*float64(count), rest[count:]
	}
	bottom = max(bottom, top+height)

	p.text("muted", margin, top-12, "Job")
	p.text("muted end", rightEdge-costBarWidth-8, top-12, "Cost")
	p.backdrop(top, bottom)
	for _, s := range sections {
		if heading > 0 {
			p.line("axis", margin-8, s.top, rightEdge+8, s.top)
			p.text("strong", margin, s.top-6, shortened(p.machineName(s.jobs[0].machine)))
		}
		p.breaks(s.jobs[0].machine, s.top, height*float64(len(s.jobs)))
		for i, job := range s.jobs {
			p.group(`class="job"`, p.details(job), func() { p.row(job, s.top+height*(float64(i)+0.5), height-8) })
		}
	}
	if p.byOrder() {
		p.links("link", jobs, func(row int, _ placed) float64 { return top + height*(float64(row)+0.5) })
	}
	p.drawCommonDue(top, bottom)
	return bottom + axisHeight
}

// row draws a job along the line at y.
func (p plot) row(job placed, y, height float64) {
	start, end, due := p.x(job.Start), p.x(job.End), p.Shop.DueOf(job.Job)
	// The dotted line is the time that the job pays for.
	if job.Earliness > 0 || job.Tardiness > 0 {
		p.line("wait", end, y, p.x(nearest(due, job.End)), y)
	}
	p.text("plain", margin, y+4.5, shortened(p.name(job)))
	if p.machineColumn() > 0 && job.End > job.Start {
		p.text("muted end", p.times.begin-16, y+4.5, p.shortMachineName(job.machine))
	}
	p.rect(string(job.timing()), start, y-height/2, max(end-start, narrowestBar), height)
	p.changeovers([]placed{job}, y-height/2, height, false)
	p.stretches("idle", p.pausesWithin(job.machine, problem.Window{From: p.from, To: p.to}), y-height/2-4, height+8)
	if !job.undated {
		p.text("plain end", rightEdge-costBarWidth-8, y+4.5, p.Units.shortCost(job.Cost))
		p.rect(string(job.timing()), rightEdge-costBarWidth, y-4, costBarWidth*float64(job.Cost)/float64(p.dearest), 8)
	}
	p.drawFlags([]placed{job}, y-height/2, height)
	p.terms(job, y, height)
}

// terms marks a job's release, its own due date, its deadline and its pin.
func (p plot) terms(job placed, y, height float64) {
	due := p.Shop.DueOf(job.Job)
	if deadline, ok := p.deadline(job); ok {
		p.shape("deadline", p.x(deadline), y, deadlineShape)
	}
	if pin, ok := p.pin(job); ok {
		p.shape("pin", p.x(pin), y, pinShape)
	}
	if release := p.Shop.Release(job.Job); release > p.from {
		p.shape("release", p.x(release), y, releaseShape)
	}
	switch {
	case p.common || job.undated:
	case due.To < p.from:
		p.shape("mark", p.times.begin-8, y, beforeShape)
	case due.From > p.to:
		p.shape("mark", p.times.end+8, y, afterShape)
	case due.From == due.To:
		p.shape("mark", p.x(due.To), y, diamondShape)
	default:
		p.rect("window", p.x(due.From), y-height/2-2, p.x(due.To)-p.x(due.From), height+4)
	}
}

// nearest returns the time in a window that is closest to t.
func nearest(w problem.Window, t problem.Time) problem.Time { return min(max(t, w.From), w.To) }
