package factory

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// traits are what a factory is like, as far as that steers the search.
type traits struct {
	movable   []job // all but the milestones
	routed    bool  // some job has a predecessor
	flexible  bool  // some job has a choice of machines
	switching bool  // some job pays for leaving its machine
	batched   bool  // some family has several jobs
	class     []int // by machine. A job is the same on two machines of one class
	look      int   // how many jobs of a segment an estimate times one by one
	span      int   // the most positions by which a job moves in its lane

	weights      []float64 // by job, with those that wait for it
	weight       float64   // of a typical job
	typical      float64   // the cost of a changeover, or of a typical job that misses its date by its length
	leastPenalty float64
}

func traitsOf(f *model.Factory, changeovers *model.Changeovers) traits {
	t := traits{routed: len(f.Arcs) > 0, batched: f.Families() > 1 && f.Families() < len(f.Steps), look: 64, span: 200}
	if t.routed {
		t.look, t.span = 6, 32
	}
	var weights, costs, fees []float64
	for j, outlook := range construct.Outlooks(f, 1) {
		step := &f.Steps[j]
		t.flexible, t.switching = t.flexible || len(step.Machines) > 1, t.switching || step.Switch > 0
		weight := max(outlook.Weight, float64(step.Alpha))
		t.weights, t.leastPenalty = append(t.weights, outlook.Weight+0.1), max(t.leastPenalty, math.Ceil(weight), 1)
		if step.Milestone {
			continue
		}
		if t.movable = append(t.movable, job(j)); weight > 0 {
			weights, costs = append(weights, weight), append(costs, weight*float64(f.Length(job(j), step.Machines[0])))
		}
	}
	for _, entry := range f.Source.Changeovers() {
		fees = append(fees, float64(entry.Cost))
	}
	t.weight, t.typical = median(weights), max(median(costs), median(fees))
	// A unit of overrun can save a whole changeover or switch.
	_, switching := f.Source.MoveCosts()
	t.leastPenalty = max(t.leastPenalty, math.Ceil(slices.Max(append(fees, float64(switching)))/1024))
	t.classifyMachines(f, changeovers)
	return t
}

func median(values []float64) float64 {
	if slices.Sort(values); len(values) == 0 {
		return 1
	}
	return values[len(values)/2]
}

// classifyMachines compares each machine with the one before it, as machines that are alike are listed together.
func (t *traits) classifyMachines(f *model.Factory, changeovers *model.Changeovers) {
	t.class = make([]int, len(f.Calendars))
	for m := problem.Machine(1); int(m) < len(t.class); m++ {
		alike := !f.Closes && !t.switching && changeovers.Shared(m-1, m)
		for j := job(0); alike && int(j) < len(f.Source.Base().Terms); j++ {
			alike = f.Length(j, m-1) == f.Length(j, m)
		}
		if t.class[m] = t.class[m-1]; !alike {
			t.class[m]++
		}
	}
}
