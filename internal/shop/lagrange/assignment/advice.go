package assignment

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
)

// Repeated returns the jobs that the weighted paths run twice, the worst first.
func (m *Mix) Repeated(random *rand.Rand, work *meter.Meter) []model.Job {
	const draws = 100
	pre := m.Graph.Model
	work.Spend(draws * 30 * len(pre.Jobs))
	faults, runs := make([]int, len(pre.Jobs)), make([]int, len(pre.Jobs))
	for draw := range draws {
		clear(runs)
		// This follows one path of a class, drawn by weight.
		for v := m.Graph.Roots[draw%len(pre.Classes)]; v >= network.FirstArc; {
			o, j := &m.odds[v], m.Graph.Arcs[v].Job
			if o.skip != network.Dead && random.Float64()*m.toGo[v] < float64(o.skipOdds)*m.toGo[o.skip] {
				v = o.skip
			} else if v = o.take; j >= 0 {
				faults[j], runs[j] = faults[j]+min(runs[j], 1), runs[j]+1
			}
		}
	}
	var repeated []model.Job
	for j, count := range faults {
		if count > draws/50 {
			repeated = append(repeated, model.Job(j))
		}
	}
	slices.SortStableFunc(repeated, func(a, b model.Job) int { return faults[b] - faults[a] })
	return repeated
}

// DrawPlace returns one of a job's arcs, drawn by weight.
func (m *Mix) DrawPlace(j model.Job, random *rand.Rand) (place network.Arc) {
	total := 0.0
	for v := network.FirstArc; int(v) < len(m.odds); v++ {
		if o := &m.Graph.Arcs[v]; o.Job == j {
			if total += m.Use(v); random.Float64()*total <= m.Use(v) {
				place = *o
			}
		}
	}
	return place
}

// Candidate is a branching on which the weighted paths disagree.
type Candidate struct {
	network.Branching
	Yes   float64 // the share that says yes
	score float64
}

// use is the weight of a job at one start.
type use struct {
	at     int64
	weight float64
	// level rises with the start, mostly by what the job's cost changes. To decide between starts that cost the same gains
	// little, however far apart they are.
	level float64
}

func newUse(pre *model.Presolved, o *network.Arc, weight float64) use {
	const forTime = 0.02
	job, level := &pre.Jobs[o.Job], float64(o.Cost)
	if o.Start+pre.Classes[o.Class].Lengths[o.Job] < job.Due.From {
		level = -level
	}
	return use{int64(o.Start), weight, level/float64(job.Alpha+job.Beta) + forTime*float64(o.Start)}
}

// Candidates returns the best branching of each job that has one, the most promising first.
func (m *Mix) Candidates() []Candidate {
	const slight = 1e-4
	pre := m.Graph.Model
	starts, classes := make([][]use, len(pre.Jobs)), make([]float64, len(pre.Jobs)*len(pre.Classes))
	for v := network.FirstArc; int(v) < len(m.odds); v++ {
		if o, weight := &m.Graph.Arcs[v], m.Use(v); o.Job >= 0 && weight > slight {
			starts[o.Job] = append(starts[o.Job], newUse(pre, o, weight))
			classes[int(o.Job)*len(pre.Classes)+int(o.Class)] += weight
		}
	}
	var candidates []Candidate
	for j := range pre.Jobs {
		best, total := timeCandidate(starts[j])
		length, _ := pre.Shop.LengthRange(pre.Jobs[j].Source)
		best.score = best.Yes * (1 - best.Yes) * math.Sqrt(best.score/float64(length))
		for c, weight := range classes[j*len(pre.Classes):][:len(pre.Classes)] {
			yes := weight / total
			if score := yes * (1 - yes); score > best.score {
				best = Candidate{network.Branching{ByClass: true, Value: int64(c)}, yes, score}
			}
		}
		if best.Job = model.Job(j); best.score > slight {
			best.score *= float64(length) * math.Sqrt(float64(pre.Jobs[j].Alpha+pre.Jobs[j].Beta))
			candidates = append(candidates, best)
		}
	}
	slices.SortStableFunc(candidates, func(a, b Candidate) int { return cmp.Compare(b.score, a.score) })
	return candidates
}

// timeCandidate splits a job's starts where that explains most of the spread of their levels. Its score is the distance
// of the two means.
func timeCandidate(uses []use) (best Candidate, total float64) {
	slices.SortFunc(uses, func(a, b use) int { return cmp.Compare(a.at, b.at) })
	var moment, before, momentBefore, most float64
	for _, u := range uses {
		total, moment = total+u.weight, moment+u.weight*(u.level-uses[0].level)
	}
	for i := 0; i+1 < len(uses); i++ {
		before, momentBefore = before+uses[i].weight, momentBefore+uses[i].weight*(uses[i].level-uses[0].level)
		yes, distance := before/total, (moment-momentBefore)/(total-before)-momentBefore/before
		if gain := yes * (1 - yes) * distance; uses[i].at < uses[i+1].at && gain > most {
			most, best = gain, Candidate{network.Branching{Value: uses[i].at + (uses[i+1].at-uses[i].at-1)/2}, yes, distance}
		}
	}
	return best, total
}
