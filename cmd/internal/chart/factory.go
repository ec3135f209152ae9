package chart

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// Factory is what a result has beyond that of a shop. Without a plan, the result's schedule is the nearest to one.
type Factory struct {
	Rules   *format.Factory
	Account *verify.Account // nil if there is no schedule
	// Conflict says why there is no plan, and Limits names the rules that the nearest misses.
	Conflict, Limits string
	Culprits         []int // the jobs of the conflict
}

func (r *Result) planless() bool { return r.Status == solver.Infeasible || r.Status == solver.Unknown }

func (r *Result) commonDue() (problem.Window, bool) {
	if r.Factory != nil {
		return r.Factory.Rules.CommonDue()
	}
	return r.Shop.CommonDue()
}

func (v *view) place(slot problem.Slot, m problem.Machine) placed {
	if v.Factory == nil {
		return placed{Slot: slot, Outcome: v.Shop.Outcome(slot, m), machine: m}
	}
	job := placed{Slot: slot, machine: m, undated: !v.Factory.Rules.Dated(slot.Job), ruled: &v.Factory.Account.Jobs[slot.Job]}
	if job.Outcome = job.ruled.Outcome; job.undated {
		job.Earliness, job.Tardiness = 0, 0
	}
	return job
}

func (p placed) overrun() problem.Time {
	if p.ruled == nil {
		return 0
	}
	return p.ruled.PastDeadline + p.ruled.FromPin
}

func (p placed) changes() bool { return p.ruled != nil && p.ruled.Changeover != verify.Changeover{} }

// begin returns the start of the job's changeover, or else its own.
func (p placed) begin() problem.Time {
	if p.changes() {
		return p.ruled.Changeover.Start
	}
	return p.Start
}

// timings returns those that the jobs of this view can have.
func (v *view) timings() []timing {
	if v.Factory == nil {
		return dueTimings[:]
	}
	return timings[:]
}

// deadline returns a job's if it lies on the axis, like pin. A frozen job's pin does not count, as it has a flag.
func (v *view) deadline(job placed) (problem.Time, bool) {
	if v.Factory == nil {
		return 0, false
	}
	at, ok := v.Factory.Rules.Deadline(job.Job)
	return at, ok && v.from <= at && at <= v.to
}

func (v *view) pin(job placed) (problem.Time, bool) {
	if v.Factory == nil {
		return 0, false
	}
	at, ok := v.Factory.Rules.Pin(job.Job)
	return at, ok && !v.flagged[frozen][job.Job] && v.from <= at && at <= v.to
}

func (v *view) mergePauses() [][]problem.Window {
	if v.Factory == nil {
		return nil
	}
	lists := make([][]problem.Window, v.Shop.MachineCount()+1)
	for _, p := range v.Factory.Rules.Pauses() {
		if v.shows(problem.Break(p)) {
			lists[p.Machine+1] = append(lists[p.Machine+1], problem.Window{From: p.From, To: p.To})
		}
	}
	for i, list := range lists {
		lists[i] = united(list)
	}
	return lists
}

// united sorts windows in place, and joins those that touch.
func united(windows []problem.Window) []problem.Window {
	slices.SortFunc(windows, func(a, b problem.Window) int { return cmp.Compare(a.From, b.From) })
	joined := windows[:0]
	for _, w := range windows {
		if last := len(joined) - 1; last >= 0 && w.From <= joined[last].To {
			joined[last].To = max(joined[last].To, w.To)
		} else {
			joined = append(joined, w)
		}
	}
	return joined
}

// pausesWithin returns those of a machine that reach into a window.
func (v *view) pausesWithin(m problem.Machine, within problem.Window) (found []problem.Window) {
	if v.pauses == nil {
		return nil
	}
	for _, list := range [...][]problem.Window{v.pauses[0], v.pauses[m+1]} {
		first, _ := slices.BinarySearchFunc(list, within.From+1, func(w problem.Window, t problem.Time) int { return cmp.Compare(w.To, t) })
		for i := first; i < len(list) && list[i].From < within.To; i++ {
			found = append(found, list[i])
		}
	}
	return united(found)
}

// longestStretch returns the longest part of a job that no pause cuts.
func (v *view) longestStretch(job placed) (longest problem.Window) {
	from := job.Start
	for _, cut := range append(v.pausesWithin(job.machine, problem.Window{From: job.Start, To: job.End}), problem.At(job.End)) {
		if cut.From-from >= longest.To-longest.From {
			longest = problem.Window{From: from, To: cut.From}
		}
		from = cut.To
	}
	return longest
}

// byOrder reports whether the rows go order by order.
func (v *view) byOrder() bool { return v.linkCount > 0 }

func (v *view) countLinks() (count int) {
	for j := 0; v.Factory != nil && j < len(v.Shop.Jobs); j++ {
		count += len(v.Factory.Rules.Predecessors(j))
	}
	return count
}

// inRowOrder returns the jobs as the rows list them. An order is what the planner calls one, or else all the jobs that
// predecessors join. Orders come as they start.
func (v *view) inRowOrder() []placed {
	if !v.byOrder() {
		return v.jobs
	}
	rules, heads, named := v.Factory.Rules, make([]int, len(v.Shop.Jobs)), map[string]int{}
	head := func(j int) int {
		for ; heads[j] != j; j = heads[j] {
			heads[j] = heads[heads[j]]
		}
		return j
	}
	for j := range heads {
		heads[j] = j
		if order, _ := rules.Step(j); order != "" {
			named[order] = j
		}
	}
	for j := range heads {
		if order, _ := rules.Step(j); order != "" {
			heads[j] = named[order]
		}
		for i := 0; len(named) == 0 && i < len(rules.Predecessors(j)); i++ {
			heads[head(j)] = head(rules.Predecessors(j)[i].Job)
		}
	}
	rows, orders := slices.Clone(v.jobs), map[int]int{}
	slices.SortStableFunc(rows, func(a, b placed) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) })
	for i := range rows {
		first := head(rows[i].Job)
		if _, seen := orders[first]; !seen {
			orders[first] = len(orders)
		}
		rows[i].order = orders[first]
	}
	slices.SortStableFunc(rows, func(a, b placed) int { return a.order - b.order })
	return rows
}

// explanation says why there is no plan, and what the chart shows in its place.
func (v *view) explanation() string {
	if !v.planless() || v.Factory == nil {
		return ""
	}
	text := termtext.Safe(v.Factory.Conflict)
	if account := v.Factory.Account; account != nil {
		text += fmt.Sprintf(" This nearest schedule misses %s by %s in all.", v.Factory.Limits, v.Units.length(account.Overrun))
	}
	return strings.TrimSpace(text)
}

// ruleCosts sum up the parts of the cost that no job's timing explains.
func (v *view) ruleCosts() (entries []legendEntry) {
	if v.Factory == nil || v.Factory.Account == nil {
		return nil
	}
	var (
		count, priced int
		total         problem.Time
		costs         = v.Factory.Account.Costs
	)
	for _, job := range v.jobs {
		if job.changes() {
			count, total = count+1, total+job.ruled.Changeover.Time
		}
		if job.ruled.Move > 0 {
			priced++
		}
	}
	if count > 0 {
		text := fmt.Sprintf("Changeovers: %d, taking %s, cost %s", count, v.Units.length(total), v.Units.shortCost(costs.Changeovers))
		entries = append(entries, legendEntry{Class: "changeover", Shape: "m-6 -3h12v6h-12z", Text: text})
	}
	if priced > 0 && len(v.flagged[moved]) == 0 { // else the flag's entry has the cost
		text := fmt.Sprintf("Moved: %s, cost %s", termtext.Count(priced, "job"), v.Units.shortCost(costs.Moves))
		entries = append(entries, legendEntry{Class: "link", Shape: "m-6 0h12m-4 -4l4 4l-4 4", Text: text})
	}
	return entries
}

func (v *view) changeoverText(job placed) string {
	if !job.changes() {
		return ""
	}
	name := func(family problem.Family) string { return cmp.Or(termtext.Safe(string(family)), "no family") }
	change := job.ruled.Changeover
	text := fmt.Sprintf("%s to %s, %s from %s", name(change.From), name(v.Factory.Rules.Family(job.Job)), v.Units.length(change.Time), v.Units.start(change.Start))
	if change.Cost > 0 {
		text += ", cost " + v.Units.Cost(change.Cost)
	}
	return text
}

func (v *view) missedText(job placed) string {
	var parts []string
	if late := job.ruled.PastDeadline; late > 0 {
		parts = append(parts, "its hard deadline by "+v.Units.length(late))
	}
	if off := job.ruled.FromPin; off > 0 {
		parts = append(parts, "its fixed start by "+v.Units.length(off))
	}
	if parts == nil {
		return ""
	}
	return "misses " + strings.Join(parts, " and ")
}

func (v *view) paused(job placed) problem.Time {
	return job.End - job.Start - v.Shop.Length(job.Job, job.machine)
}

// ruleDetails continue a job's tooltip.
func (v *view) ruleDetails(job placed) (text string) {
	if job.ruled == nil {
		return ""
	}
	if family := v.Factory.Rules.Family(job.Job); family != "" {
		text += ", family " + termtext.Safe(string(family))
	}
	if paused := v.paused(job); paused > 0 {
		text += ", pauses for " + v.Units.length(paused)
	}
	if job.ruled.Move > 0 {
		text += ", moved at a cost of " + v.Units.Cost(job.ruled.Move)
	}
	if job.overrun() > 0 {
		text += ", " + v.missedText(job)
	}
	return text
}
