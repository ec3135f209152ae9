package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

// This file draws the rules of a factory, and hands them to the viewer.

const (
	// maxLinks is the most that the lanes show, since more would hide the jobs.
	maxLinks = 150
	// maxNamedPauses is the most of one machine that each get a tooltip.
	maxNamedPauses   = 20
	machineNameWidth = 14 // in letters, beside a job's name
)

// dearestOrders returns the steps of the few that the lanes link where they cannot link all, and no rows do.
func (v *view) dearestOrders() (steps []placed) {
	const most = 3
	if v.linkCount <= maxLinks || v.inRows() {
		return nil
	}
	type order struct {
		steps []placed
		cost  problem.Cost
		links int
	}
	var orders []order
	for _, job := range v.inRowOrder() {
		if job.order == len(orders) {
			orders = append(orders, order{})
		}
		o := &orders[job.order]
		*o = order{append(o.steps, job), o.cost + job.Cost, o.links + len(v.Factory.Rules.Predecessors(job.Job))}
	}
	orders = slices.DeleteFunc(orders, func(o order) bool { return o.links == 0 || o.links > maxLinks/most })
	slices.SortStableFunc(orders, func(a, b order) int { return cmp.Compare(b.cost, a.cost) })
	for _, o := range orders[:min(len(orders), most)] {
		steps = append(steps, o.steps...)
	}
	return steps
}

// leadsFrom reports whether a job's due date is worth a line. That of a factory's step often costs nothing to miss.
func (v *view) leadsFrom(job placed) bool {
	return v.Factory == nil || v.Shop.Jobs[job.Job].Alpha > 0 || v.Shop.Jobs[job.Job].Beta > 0
}

func (v *view) shortMachineName(m problem.Machine) string {
	return termtext.Truncate(v.machineName(m), machineNameWidth)
}

// machineColumn returns the room that each row needs for the name of its machine.
func (v *view) machineColumn() (width float64) {
	if !v.byOrder() || v.Shop.MachineCount() == 1 {
		return 0
	}
	for m := range problem.Machine(v.Shop.MachineCount()) {
		width = max(width, textWidth(v.shortMachineName(m))+10)
	}
	return width
}

// stretches draws rising windows as one shape, which has at most one piece for each pixel.
func (p plot) stretches(class string, windows []problem.Window, top, height float64) {
	if len(windows) == 0 {
		return
	}
	p.printf("<path class=%q d=\"", class)
	last := math.Inf(-1)
	for _, w := range windows {
		if left := p.x(w.From); p.x(w.To)-last >= 1 {
			last = max(p.x(w.To), left+0.7)
			p.printf("M%.1f %.1fH%.1fv%.1fH%.1fz", left, top, last, height, left)
		}
	}
	p.WriteString("\"/>\n")
}

// drawPauses veils the times at which a machine is closed, and so the part of a job that waits there.
func (p plot) drawPauses(m problem.Machine, top, height float64) {
	pauses := p.pausesWithin(m, problem.Window{From: p.from, To: p.to})
	if len(pauses) > maxNamedPauses {
		p.stretches("idle", pauses, top, height)
		return
	}
	for i, w := range pauses {
		p.group(`class="pause"`, fmt.Sprintf("Closed from %s to %s", p.Units.start(w.From), p.Units.end(w.To)), func() {
			p.stretches("idle", pauses[i:i+1], top, height)
		})
	}
}

// changeovers draws those before some jobs of one machine, half as high as their bars.
func (p plot) changeovers(jobs []placed, top, height float64, merged bool) {
	var all []problem.Window
	for _, job := range jobs {
		if !job.changes() {
			continue
		}
		if all = append(all, problem.Window{From: job.ruled.Changeover.Start, To: job.ruled.Changeover.End}); !merged {
			p.group(`class="pause"`, "Changeover from "+p.changeoverText(job), func() { p.stretches("changeover", all[len(all)-1:], top+height/4, height/2) })
		}
	}
	if merged {
		p.stretches("changeover", all, top+height/4, height/2)
	}
}

// links leads from the end of each job to the start of those among them that come after it.
func (p plot) links(class string, jobs []placed, level func(index int, job placed) float64) {
	index := make(map[int]int, len(jobs))
	for i, job := range jobs {
		index[job.Job] = i
	}
	p.printf("<path class=%q d=\"", class)
	for i, job := range jobs {
		for _, before := range p.Factory.Rules.Predecessors(job.Job) {
			if k, ok := index[before.Job]; ok {
				p.printf("M%.1f %.1fL%.1f %.1f", p.x(jobs[k].End), level(k, jobs[k]), p.x(job.Start), level(i, job))
			}
		}
	}
	p.WriteString("\"/>\n")
}

// wrapped breaks a text between its words into lines of a width.
func wrapped(text string, width float64) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// rulesData has a column for each rule, with a line for each job. Numbers on one line stand between spaces. A column in
// which no job has anything is empty.
type rulesData struct {
	Undated     string `json:"undated"`
	Rows        string `json:"rows"` // the job's row and its order
	After       string `json:"after"`
	Followed    string `json:"followed"`    // it is a step of one of the dearest orders
	Changeovers string `json:"changeovers"` // the beginning and the end
	Paused      string `json:"paused"`
	Deadlines   string `json:"deadlines"`
	Pins        string `json:"pins"`

	Orders          string `json:"orders"`
	Families        string `json:"families"`
	ChangeoverTexts string `json:"changeoverTexts"`
	DeadlineTexts   string `json:"deadlineTexts"`
	PinTexts        string `json:"pinTexts"`
	MoveTexts       string `json:"moveTexts"`
	MissedTexts     string `json:"missedTexts"`
}

func newRulesData(v *view) rulesData {
	rules, rows, rowOf := v.Factory.Rules, v.inRowOrder(), make([]int, len(v.jobs))
	for row, job := range rows {
		rowOf[job.Job] = row
	}
	column := func(cell func(job placed) (string, bool)) string {
		return sparse(joinTexts(len(rows), func(j int) string {
			if text, ok := cell(rows[rowOf[j]]); ok {
				return text
			}
			return ""
		}))
	}
	moment := func(of func(j int) (problem.Time, bool), word func(problem.Time) string) string {
		return column(func(job placed) (string, bool) { at, ok := of(job.Job); return word(at), ok })
	}
	digits := func(t problem.Time) string { return strconv.FormatInt(int64(t), 10) }
	followed := v.dearestOrders()
	return rulesData{
		Followed: column(func(job placed) (string, bool) {
			return "1", slices.ContainsFunc(followed, func(step placed) bool { return step.Job == job.Job })
		}),
		Undated: column(func(job placed) (string, bool) { return "1", job.undated }),
		Rows:    column(func(job placed) (string, bool) { return fmt.Sprint(rowOf[job.Job], job.order), v.byOrder() }),
		After: column(func(job placed) (string, bool) {
			after := rules.Predecessors(job.Job)
			return strings.ReplaceAll(joinNumbers(len(after), func(i int) int { return after[i].Job }), ",", " "), true
		}),
		Changeovers: column(func(job placed) (string, bool) {
			return digits(job.ruled.Changeover.Start) + " " + digits(job.ruled.Changeover.End), job.changes()
		}),
		Paused:    column(func(job placed) (string, bool) { return digits(v.paused(job)), v.paused(job) > 0 }),
		Deadlines: moment(rules.Deadline, digits), DeadlineTexts: moment(rules.Deadline, v.Units.end),
		Pins: moment(rules.Pin, digits), PinTexts: moment(rules.Pin, v.Units.start),
		Orders:          column(func(job placed) (string, bool) { order, _ := rules.Step(job.Job); return termtext.Safe(order), true }),
		Families:        column(func(job placed) (string, bool) { return termtext.Safe(string(rules.Family(job.Job))), true }),
		ChangeoverTexts: column(func(job placed) (string, bool) { return v.changeoverText(job), true }),
		MoveTexts:       column(func(job placed) (string, bool) { return v.Units.Cost(job.ruled.Move), job.ruled.Move > 0 }),
		MissedTexts:     column(func(job placed) (string, bool) { return v.missedText(job), true }),
	}
}

func (v *view) pausesData(m problem.Machine) string {
	if v.pauses == nil {
		return ""
	}
	pauses := v.pauses[m+1]
	return joinNumbers(2*len(pauses), func(i int) problem.Time { return [...]problem.Time{pauses[i/2].From, pauses[i/2].To}[i%2] })
}
