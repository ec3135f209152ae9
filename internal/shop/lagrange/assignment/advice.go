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

// Draw returns the jobs' offers on one path of a class, drawn by weight.
func (m *Mix) Draw(class int, random *rand.Rand) []network.Offer {
	var path []network.Offer
	for v := m.Graph.Roots[class]; v >= network.FirstOffer; {
		o := &m.odds[v]
		if o.skip != network.Dead && random.Float64()*m.toGo[v] < float64(o.skipOdds)*m.toGo[o.skip] {
			v = o.skip
			continue
		}
		if offer := m.Graph.Offers[v]; offer.Job >= 0 {
			path = append(path, offer)
		}
		v = o.take
	}
	return path
}

// Abused returns the jobs that the weighted paths run twice, the worst first.
func (m *Mix) Abused(random *rand.Rand, work *meter.Meter) []model.Job {
	const draws = 100
	f := m.Graph.Model
	work.Spend(draws * 30 * len(f.Jobs))
	faults, runs := make([]int, len(f.Jobs)), make([]int, len(f.Jobs))
	for draw := range draws {
		clear(runs)
		for _, offer := range m.Draw(draw%len(f.Classes), random) {
			if runs[offer.Job]++; runs[offer.Job] > 1 {
				faults[offer.Job]++
			}
		}
	}
	var abused []model.Job
	for j, count := range faults {
		if count > draws/50 {
			abused = append(abused, model.Job(j))
		}
	}
	slices.SortStableFunc(abused, func(a, b model.Job) int { return faults[b] - faults[a] })
	return abused
}

// Doubt is a question on which the weighted paths disagree.
type Doubt struct {
	network.Question
	Yes   float64 // the share that says yes
	score float64
}

// use is the weight of a job at one start or on one class.
type use struct {
	at     int64
	weight float64
}

// Doubts returns the best question of each job that has one, the most promising first.
func (m *Mix) Doubts() []Doubt {
	const slight = 1e-4
	f := m.Graph.Model
	starts, classes := make([][]use, len(f.Jobs)), make([]float64, len(f.Jobs)*len(f.Classes))
	for v := network.FirstOffer; int(v) < len(m.odds); v++ {
		if o, weight := &m.Graph.Offers[v], m.Use(v); o.Job >= 0 && weight > slight {
			starts[o.Job] = append(starts[o.Job], use{int64(o.Start), weight})
			classes[int(o.Job)*len(f.Classes)+int(o.Class)] += weight
		}
	}
	var doubts []Doubt
	for j := range f.Jobs {
		best, total := timeDoubt(starts[j])
		length, _ := f.Shop.LengthRange(f.Jobs[j].Source)
		best.score = best.Yes * (1 - best.Yes) * math.Sqrt(best.score/float64(length))
		for c, weight := range classes[j*len(f.Classes):][:len(f.Classes)] {
			yes := weight / total
			if score := yes * (1 - yes); score > best.score {
				best = Doubt{network.Question{ByClass: true, Value: int64(c)}, yes, score}
			}
		}
		if best.Job = model.Job(j); best.score > slight {
			best.score *= float64(length) * math.Sqrt(float64(f.Jobs[j].Alpha+f.Jobs[j].Beta))
			doubts = append(doubts, best)
		}
	}
	slices.SortStableFunc(doubts, func(a, b Doubt) int { return cmp.Compare(b.score, a.score) })
	return doubts
}

// timeDoubt parts a job's starts where that explains most of their spread. Its score is the distance of the two means.
func timeDoubt(uses []use) (best Doubt, total float64) {
	slices.SortFunc(uses, func(a, b use) int { return cmp.Compare(a.at, b.at) })
	var moment, before, momentBefore, most float64
	for _, u := range uses {
		total, moment = total+u.weight, moment+u.weight*float64(u.at-uses[0].at)
	}
	for i := 0; i+1 < len(uses); i++ {
		before, momentBefore = before+uses[i].weight, momentBefore+uses[i].weight*float64(uses[i].at-uses[0].at)
		yes, distance := before/total, (moment-momentBefore)/(total-before)-momentBefore/before
		if gain := yes * (1 - yes) * distance; uses[i].at < uses[i+1].at && gain > most {
			most, best = gain, Doubt{network.Question{Value: uses[i].at + (uses[i+1].at-uses[i].at-1)/2}, yes, distance}
		}
	}
	return best, total
}
