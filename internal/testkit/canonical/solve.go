package canonical

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// score is a cost in the high bits and Σ ρⱼ·pⱼ·Cⱼ in the low ones, so the plans of least score are the canonical ones.
type score int64

const (
	costShift       = 30
	never     score = 1 << 58
	mostPlans       = 40
)

// lane is one machine. It takes only the ranks and the number of its class from the model, and the rest from the shop.
type lane struct {
	class   int
	lengths []problem.Time
	scores  [][]score // by start, then job
	best    [][]score // by the time from which the machine is free, then the set of jobs that it must run
}

func newLane(pre *model.Presolved, m problem.Machine) *lane {
	shop, n, horizon := pre.Shop, len(pre.Jobs), pre.Shop.Horizon()
	l := &lane{scores: make([][]score, horizon+1), best: make([][]score, horizon+1)}
	l.class = slices.IndexFunc(pre.Classes, func(c model.Class) bool { return slices.Contains(c.Machines, m) })
	for _, job := range pre.Jobs {
		l.lengths = append(l.lengths, shop.Length(job.Source, m))
	}
	for t := horizon; t >= 0; t-- {
		l.scores[t], l.best[t] = slices.Repeat([]score{never}, n), slices.Repeat([]score{never}, 1<<n)
		if l.best[t][0] = 0; t < horizon {
			copy(l.best[t], l.best[t+1])
		}
		for j, job := range pre.Jobs {
			end := t + l.lengths[j]
			stops := func(b problem.Break) bool { return b.Stops(m) && b.From < end && t < b.To }
			if l.lengths[j] == problem.Barred || t < shop.Release(job.Source) || end > horizon || slices.ContainsFunc(shop.Breaks, stops) {
				continue
			}
			cost := shop.Outcome(problem.Slot{Job: job.Source, Start: t}, m).Cost
			l.scores[t][j] = score(cost)<<costShift + score(n-j)*score(l.lengths[j]*end)
			for set := 1 << j; set < 1<<n; set = (set + 1) | 1<<j {
				l.best[t][set] = min(l.best[t][set], l.scores[t][j]+l.best[end][set&^(1<<j)])
			}
		}
	}
	return l
}

// ways returns the best ways to run a set of jobs from a time on.
func (l *lane) ways(from problem.Time, set int) [][]Run {
	if set == 0 {
		return [][]Run{nil}
	}
	var all [][]Run
	for t := from; l.best[t][set] == l.best[from][set]; t++ {
		for j, own := range l.scores[t] {
			end, rest := t+l.lengths[j], set&^(1<<j)
			if rest == set || own == never || own+l.best[end][rest] != l.best[from][set] {
				continue
			}
			for _, later := range l.ways(end, rest) {
				all = append(all, append([]Run{{model.Job(j), l.class, t, end}}, later...))
			}
		}
	}
	return all
}

// solve tries every way to share the jobs among the machines, every order and every whole start.
func solve(pre *model.Presolved) (problem.Cost, []Plan) {
	sets := 1 << len(pre.Jobs)
	var lanes []*lane
	shared := [][]score{append([]score{0}, slices.Repeat([]score{never}, sets-1)...)} // by the number of machines, then set
	for m := range pre.Shop.MachineCount() {
		l, best := newLane(pre, problem.Machine(m)), slices.Clone(shared[m])
		for set := range sets {
			for own := set; own > 0; own = (own - 1) & set {
				best[set] = min(best[set], shared[m][set&^own]+l.best[0][own])
			}
		}
		lanes, shared = append(lanes, l), append(shared, best)
	}
	var plans []Plan
	var share func(machines, set int, later Plan)
	share = func(machines, set int, later Plan) {
		if machines == 0 {
			plans = append(plans, later)
			return
		}
		for own := 0; own < sets && len(plans) < mostPlans; own++ {
			if l := lanes[machines-1]; own&^set == 0 && shared[machines-1][set&^own]+l.best[0][own] == shared[machines][set] {
				for _, runs := range l.ways(0, own) {
					share(machines-1, set&^own, append(Plan{runs}, later...))
				}
			}
		}
	}
	share(len(lanes), sets-1, nil)
	return problem.Cost(shared[len(lanes)][sets-1] >> costShift), plans
}
