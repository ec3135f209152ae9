package schedule

import (
	"slices"
	"strconv"
	"strings"
)

// stepSeparator stands between the order and the step in the name of a job.
const stepSeparator = " / "

// pairSteps finds the job, or −1, of each entry of an earlier plan for an order whose steps have changed their names as
// the first were done. The last one left is called after its order alone, and steps without names count from 1 again.
func (p *placer) pairSteps(paired map[*entry]int) {
	before, now := map[string][]*entry{}, map[string][]int{}
	for i := range p.claims.entries {
		e := &p.claims.entries[i]
		if at := strings.LastIndex(e.job, stepSeparator); at >= 0 {
			before[e.job[:at]] = append(before[e.job[:at]], e)
		}
	}
	for j := 0; j < len(p.Shop.Jobs) && len(before) > 0; j++ {
		order := p.Shop.Label(j)
		if len(p.Shop.Steps) > 0 {
			order = p.Shop.Steps[j].Order
		}
		now[order] = append(now[order], j)
	}
	for order, entries := range before {
		switch jobs := now[order]; {
		case len(jobs) == 0:
		case len(p.Shop.Steps) > 0 && slices.ContainsFunc(jobs, func(j int) bool { return p.Shop.Steps[j].Counted }):
			p.pairCounted(entries, jobs, paired)
		case len(jobs) == 1 && p.Shop.Label(jobs[0]) == order:
			p.pairLast(entries, jobs[0], paired)
		}
	}
}

func stepOf(e *entry) string {
	return e.job[strings.LastIndex(e.job, stepSeparator)+len(stepSeparator):]
}

// pairLast takes the entry that names a job's step, or else the last to start.
func (p *placer) pairLast(entries []*entry, j int, paired map[*entry]int) {
	var last *entry
	for _, e := range entries {
		switch {
		case p.jobs.knows(e.job):
		case len(p.Shop.Steps) > 0:
			if stepOf(e) == p.Shop.Steps[j].Name {
				last = e
			}
		case last == nil || e.values[entryStart].Cmp(last.values[entryStart]) >= 0:
			last = e
		}
	}
	if last != nil {
		paired[last] = j
	}
}

// pairCounted takes the first steps to be the ones that are gone, as far as the machines bear that out.
func (p *placer) pairCounted(entries []*entry, jobs []int, paired map[*entry]int) {
	number := func(step string) int {
		n, _ := strconv.Atoi(step)
		return n
	}
	byNumber, most := map[int]int{}, 0
	for _, j := range jobs {
		if step := p.Shop.Steps[j]; step.Counted {
			byNumber[number(step.Name)] = j
		}
	}
	for _, e := range entries {
		most = max(most, number(stepOf(e)))
	}
	done, fitting := 0, -1
	for gone := 0; gone <= min(most-len(byNumber), len(entries)); gone++ {
		fits := 0
		for _, e := range entries {
			if j, found := byNumber[number(stepOf(e))-gone]; found && p.canRun(j, p.machines[e.machine]) {
				fits++
			}
		}
		if fits >= fitting {
			done, fitting = gone, fits
		}
	}
	for _, e := range entries {
		if n := number(stepOf(e)); n > 0 {
			j, found := byNumber[n-done]
			if paired[e] = j; !found {
				paired[e] = -1
			}
		}
	}
}
