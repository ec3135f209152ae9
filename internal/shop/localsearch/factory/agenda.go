package factory

import (
	"math"
)

// The search runs in epochs, each about four times as long as the last. An epoch founds a population by coolings, and
// then breeds it. A large factory gains most from one long cooling, so the population grows only once a cooling is long
// enough to saturate.
const (
	firstWork   = 5000 // of the first cooling, for each job
	growth      = 4
	maxFounders = 32
	// A heat is a temperature, as a multiple of the scale.
	founderHeat = 3
	cached      = 1000       // jobs that stay in the processor's cache
	large       = cached / 4 // jobs, above which one good plan is worth more than a population
	stepWork    = 100_000    // between two reports
)

// saturations are the moves of a cooling that saturates, for each pair of jobs. Some factories want many coolings and
// some long ones, so threads take these in turn.
var saturations = [...]float64{10, 100}

// epoch says how many coolings found a population, and how much work each has.
type epoch struct {
	founders int
	length   float64
	last     bool // it has all the time that is left
}

// workFor returns the work of some moves for each pair of jobs.
func (w *worker) workFor(moves float64) float64 {
	jobs := float64(len(w.movable))
	return moves * jobs * jobs * w.workPerMove()
}

// next returns the epoch that follows another. The clock has a say only when the deadline is near.
func (w *worker) next(e epoch) epoch {
	enough := w.workFor(w.saturation)
	switch {
	case e.length*growth <= 2*enough:
		e.length *= growth
	case e.founders < maxFounders:
		e.founders = min(e.founders*3, maxFounders)
	default:
		e.length *= 1.5
	}
	left := w.workLeft()
	if e.last = float64(e.founders)*e.length*6 > left; e.last {
		work := left * (0.4 + 0.4*enough/(enough+left/4))
		e.founders = int(min(max(work/enough, 1), maxFounders))
		e.length = work / float64(e.founders)
	}
	return e
}

// search runs epochs until it is stopped or, without a limit, they have stopped paying.
func (w *worker) search() {
	e := epoch{founders: 1, length: firstWork * float64(len(w.movable))}
	w.task.Logf("dispatching reached %v", w.champion.score)
	if len(w.movable) <= cached {
		w.load(w.champion.layout)
		w.descendFrom(individual{}, individual{})
		w.harvest()
	}
	for w.going() && (w.limited || float64(w.Work) < 20*float64(w.improvedAt)+2*maxFounders*w.workFor(saturations[0])) {
		if w.adopt(); e.last && w.led() {
			w.load(w.champion.layout)
			w.coolGently(polishingHeat, 4*w.workLeft()) // so that the clock ends it
			w.task.Logf("a gentle cooling reached %v", w.harvest().score)
			continue
		}
		w.rescale()
		// Founders that all began from the champion would be too much alike.
		start, began := w.champion.layout, w.Work
		if e.founders > 1 {
			start = w.dispatched
		}
		w.population = w.population[:0]
		for range e.founders {
			// A short cooling would not recover from a high heat.
			heat := founderHeat * math.Cbrt(min(e.length/w.workFor(saturations[0]), 2))
			if e.founders > 1 {
				heat *= math.Exp(2.5*w.random.Fraction() - 2)
			}
			w.load(start)
			w.cool(0, len(w.Steps), heat, e.length)
			if w.annealed = w.score().cost; e.founders > 1 {
				w.descendFrom(individual{}, individual{})
			}
			if w.population = append(w.population, w.harvest()); w.stopped {
				return
			}
		}
		if w.overtaken() {
			w.adopt()
			w.dispatched = w.champion.layout
			continue
		}
		work := float64(w.Work-began) * min(float64(e.founders)/2, 6)
		if e.last {
			work = math.Inf(1)
		}
		founded := w.champion.score
		w.breed(work)
		w.task.Logf("annealing reached %v, and breeding a population of %d reached %v", founded, e.founders, w.champion.score)
		e = w.next(e)
	}
}

// rescale sets the temperatures from the champion. The hot end must be able to shift its large costs, such as an order
// that misses a weekend, and the cold end must resolve its small ones.
func (w *worker) rescale() {
	w.load(w.champion.layout)
	sum, squares := 1.0, 1.0
	for j := range w.Steps {
		cost := w.Nodes[j].Price + w.Nodes[j].Fee
		sum, squares = sum+cost, squares+cost*cost
	}
	each := (max(sum-w.bound, 0) + 1) / float64(len(w.movable))
	w.scale = math.Sqrt(min(squares/sum, 30*w.typical)*w.typical) / 3
	w.coldest = 0.04 * math.Pow(min(each, 3*w.typical), 0.7) * math.Pow(w.typical, 0.3)
}

// cool anneals the jobs that start in a range of ranks, from a heat. It ends before the deadline.
func (w *worker) cool(from, to int, heat, work float64) {
	const quench = 0.08 // the last part, in which even a long list comes to rest
	jobs, first := w.window(from, to), 0
	hot, cold := heat*w.scale, min(heat*w.scale/10, w.coldest)
	began, seconds, tendAt := w.Work, w.left(), w.Work
	for progress := 0.0; progress < 1 && len(jobs) > 0 && w.going() && !w.overtaken(); {
		temperature := hot * math.Pow(cold/hot, progress/(1-quench))
		if progress > 1-quench {
			temperature = cold / math.Pow(20, 1-(1-progress)/quench)
		}
		if first += cached / 32; first >= len(jobs) {
			first = -cached + 1
		}
		near := jobs
		if len(jobs) > 2*cached {
			near = jobs[max(first, 0):min(first+cached, len(jobs))]
		}
		w.stir(near, temperature, min(stepWork, int(work/32)+1))
		if w.Work >= tendAt {
			tendAt = w.Work + max(int(work/100), 2000*len(w.Steps))
			w.adjustPenalty()
			w.findMembers()
			if len(jobs) > 2*cached {
				jobs = w.window(from, to)
			}
		}
		if progress = float64(w.Work-began) / work; !math.IsInf(seconds, 1) {
			progress = max(progress, 1.02*(1-w.left()/seconds))
		}
	}
}
