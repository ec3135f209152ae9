package factory

import "math"

// An operator makes the searcher's plan a child of two parents, or of the first alone.
type operator struct {
	breed func(w *worker, a, b individual)
	mates bool
	// worth is what one of its wins counts. A crossover wins less often than a kick, but takes a population further.
	worth float64
}

var operators = [...]operator{
	{func(w *worker, a, b individual) { w.load(w.cross(a.layout, b.layout)); w.descendFrom(a, b) }, true, 4},
	{func(w *worker, a, b individual) { w.load(w.blend(a.layout, b.layout)); w.descendFrom(a, b) }, true, 2},
	{func(w *worker, a, b individual) {
		w.load(w.cross(a.layout, b.layout))
		w.reheat(len(w.movable), 0.1, 1)
	}, true, 2},
	{func(w *worker, a, _ individual) { w.load(a.layout); w.kick() }, false, 1},
	{func(w *worker, a, _ individual) { w.load(a.layout); w.reheat(12, 3, 10) }, false, 1},
	{func(w *worker, a, _ individual) { w.load(a.layout); w.reheat(40, 1, 10) }, false, 1},
	{func(w *worker, a, _ individual) { w.load(a.layout); w.reheat(200, 0.2, 3) }, false, 1},
}

// tally is how an operator has fared.
type tally struct{ wins, work float64 }

// chooseOperator gives each operator work in proportion to its wins for a unit of work.
func (w *worker) chooseOperator(twoParents bool) (chosen int) {
	highest := 0.0
	for i, t := range w.tallies {
		if claim := math.Sqrt((t.wins+0.5)*operators[i].worth) / (t.work + 1); claim > highest && (twoParents || !operators[i].mates) {
			chosen, highest = i, claim
		}
	}
	return chosen
}

// reheat cools a window of jobs that follow each other in time, with some moves for each.
func (w *worker) reheat(jobs int, heat, effort float64) {
	first := w.random.Below(len(w.Steps)+jobs) - jobs
	if jobs >= len(w.movable) {
		first, jobs = 0, len(w.Steps)
	}
	w.cool(first, first+jobs+1, heat*(0.5+w.random.Fraction()), effort*float64(jobs*min(len(w.moves), 40))*w.workPerMove())
}
