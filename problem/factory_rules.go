package problem

import (
	"slices"
	"strings"
)

// Rules is a set of the rules that a [Factory] can have beyond those of a shop.
type Rules uint32

// The rules. Later releases may add more, so a method lists those that it knows one by one.
const (
	Pauses Rules = 1 << iota
	Changeovers
	Deadlines
	Pins
	Precedence
	PreviousPlan
)

var ruleNames = [...]string{"pauses", "changeovers", "hard deadlines", "fixed starts", "predecessors", "a previous plan"}

// Has reports whether the set holds any of some rules.
func (r Rules) Has(rules Rules) bool { return r&rules != 0 }

// String lists the rules in words.
func (r Rules) String() string {
	var names []string
	for i, name := range ruleNames {
		if r.Has(1 << i) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ", ")
}

// Rules returns the rules that the factory uses. Families and move costs are no rules by themselves.
func (f *Factory) Rules() Rules {
	var used Rules
	note := func(rule Rules, uses bool) {
		if uses {
			used |= rule
		}
	}
	note(Pauses, slices.ContainsFunc(f.pauses, func(p Pause) bool { return p.From < p.To && p.To > 0 }))
	note(Changeovers, len(f.changeovers.entries) > 0)
	for j := range f.jobs {
		job := &f.jobs[j]
		note(Deadlines, job.hasDeadline)
		note(Pins, job.hasPin)
		note(Precedence, len(job.predecessors) > 0)
		note(PreviousPlan, job.hasPrevious)
	}
	return used
}

// TopologicalOrder returns the jobs of a valid factory in an order that has each after its predecessors.
func (f *Factory) TopologicalOrder() []int {
	order, _ := f.walkPredecessors()
	return order
}

// walkPredecessors returns a topological order, or else a circle in which each job waits for the next.
func (f *Factory) walkPredecessors() (order, circle []int) {
	const unseen, done = 0, -1
	// visit counts, from 1, the predecessors tried of a job on the path.
	visit, path := make([]int, len(f.shop.Jobs)), []int{}
	for root := range visit {
		if visit[root] != unseen {
			continue
		}
		for visit[root], path = 1, append(path, root); len(path) > 0; {
			j := path[len(path)-1]
			if visit[j] > len(f.Predecessors(j)) {
				visit[j], path, order = done, path[:len(path)-1], append(order, j)
				continue
			}
			before := f.Predecessors(j)[visit[j]-1].Job
			visit[j]++
			switch visit[before] {
			case unseen:
				visit[before], path = 1, append(path, before)
			case done:
			default:
				return nil, path[slices.Index(path, before):]
			}
		}
	}
	return order, nil
}

// Relaxation returns a shop whose optimum is no higher than the cost of any plan of a valid factory. It has none of the
// rules, but releases each job only when its pin and its predecessors could let it start.
//
// Any plan of the factory gives one of the shop at no higher cost: keep each job's machine and end, and start it just
// its length before.
func (f *Factory) Relaxation() *Shop {
	if !f.Rules().Has(Pins | Precedence) {
		return f.shop
	}
	relaxed := *f.shop
	relaxed.Terms = make([]Terms, len(f.shop.Jobs))
	copy(relaxed.Terms, f.shop.Terms)
	for _, j := range f.TopologicalOrder() {
		release := &relaxed.Terms[j].Release
		if pin, pinned := f.Pin(j); pinned {
			*release = max(*release, pin)
		}
		for _, before := range f.Predecessors(j) {
			least, _ := f.shop.LengthRange(before.Job)
			*release = max(*release, relaxed.Terms[before.Job].Release+least+before.Wait)
		}
	}
	// The later releases count twice in a shop's horizon, which can take it past a limit that the factory keeps.
	if relaxed.Validate() != nil {
		return f.shop
	}
	return &relaxed
}
