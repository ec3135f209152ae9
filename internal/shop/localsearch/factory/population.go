package factory

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/problem"
)

// individual is a plan of the population. Nobody changes it.
type individual struct {
	layout construct.Layout
	score  score
	prev   []job // by job: the one before it on its machine, or −1
}

// harvest returns the searcher's best plan, and makes it the champion unless it is worse.
func (w *worker) harvest() individual {
	w.offer()
	w.Work += workToHarvest * len(w.best)
	x := individual{slices.Clone(w.best), w.bestScore, make([]job, len(w.best))}
	last := slices.Repeat([]job{-1}, len(w.Lanes))
	for _, j := range construct.ByTime(len(x.layout), func(j int) problem.Time { return x.layout[j].Start }) {
		if m := x.layout[j].Machine; !w.Steps[j].Milestone {
			x.prev[j], last[m] = last[m], j
		}
	}
	if x.score.better(w.champion.score) {
		w.improvedAt = w.Work
	}
	if !w.champion.score.better(x.score) {
		w.champion = x
	}
	return x
}

// distance returns the share of the jobs that have another job before them in one plan than in the other.
func (x individual) distance(y individual) float64 {
	if x.score == y.score {
		return 0 // as a rule, they differ only where it does not matter
	}
	count := 0
	for j := range x.prev {
		if x.prev[j] != y.prev[j] {
			count++
		}
	}
	return float64(count) / float64(len(x.prev))
}

// kin is the distance within which two plans compete for one place, so that the population stays diverse.
const kin = 0.2

// compete lets a plan take the place of its kin or else of the worst, and reports whether it was better.
func (w *worker) compete(x individual) bool {
	w.Work += len(w.population) * len(x.prev)
	nearest, worst, least := 0, 0, 2.0
	for i, y := range w.population {
		if distance := x.distance(y); distance < least {
			nearest, least = i, distance
		}
		if w.population[worst].score.better(y.score) {
			worst = i
		}
	}
	rival := &w.population[worst]
	if least < kin {
		rival = &w.population[nearest]
	}
	better := x.score.better(rival.score)
	if !rival.score.better(x.score) {
		*rival = x
	}
	return better
}

// patience is how many children, for each member, may fail to beat the best of a population before it is given up.
const patience = 30

// breed improves the population for some work, or until it has converged.
func (w *worker) breed(work float64) {
	for i, t := range w.tallies {
		w.tallies[i] = tally{t.wins / 4, t.work / 4}
	}
	best, few := unknown, len(w.population) < 4
	for stalled, began := 0, w.Work; float64(w.Work-began) < work && w.going(); stalled++ {
		// The champion would soon take a population over, so it joins only a small one, or one that has nearly converged.
		if few || stalled == patience*len(w.population)*2/3 {
			w.adopt()
			if x := w.champion; len(w.population) == 1 && w.population[0].distance(x) >= kin {
				w.population = append(w.population, x)
			} else if !slices.ContainsFunc(w.population, func(y individual) bool { return !x.score.better(y.score) }) {
				w.compete(x)
			}
		}
		if !few && stalled > patience*len(w.population) {
			return
		}
		a, b := w.parents(few)
		chosen := w.chooseOperator(a.score != b.score)
		before := w.Work
		operators[chosen].breed(w, a, b)
		child := w.harvest()
		if w.compete(child) && child.score.better(a.score) && (!operators[chosen].mates || child.score.better(b.score)) {
			w.tallies[chosen].wins++
		}
		if w.tallies[chosen].work += float64(w.Work - before); child.score.better(best) {
			best, stalled = child.score, 0
		}
	}
}

// parents draws two members. Of a few, the first is the best.
func (w *worker) parents(few bool) (a, b individual) {
	a, b = w.population[w.random.Below(len(w.population))], w.population[w.random.Below(len(w.population))]
	for _, x := range w.population {
		if few && x.score.better(a.score) {
			a = x
		}
	}
	return a, b
}
