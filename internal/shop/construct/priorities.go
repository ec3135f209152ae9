package construct

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Priority ranks a job for [Dispatcher]. At time t it stands at max(Urgent, t) + Bias, and the lowest goes first.
type Priority struct {
	Urgent, Bias float64
	NotBefore    problem.Time
}

// Outlook is what a job's successors, and its own terms, ask of it.
type Outlook struct {
	Weight float64 // what each unit costs by which it is late
	// Due and Deadline are the latest starts with which no job would be late, or miss a deadline or pin.
	Due, Deadline float64
	Work          float64 // the longest chain from its start on
	Wish          float64 // the start that would suit it and its successors best
}

// Outlooks passes dates and weights back along the precedences. Each step is allowed its length times a stretch.
func Outlooks(f *model.Factory, stretch float64) []Outlook {
	outlooks := make([]Outlook, len(f.Steps))
	for _, j := range slices.Backward(f.Order) {
		step, never := &f.Steps[j], math.Inf(1)
		length := float64(leastLength(f.Source.Base(), int(j)))
		o := Outlook{Weight: float64(step.Beta) + step.Move, Due: never, Deadline: never, Work: length, Wish: never}
		if step.Beta > 0 {
			o.Due = float64(step.Due.To) - length
		}
		if step.Move > 0 {
			o.Due = min(o.Due, float64(step.Previous.Start))
		}
		if step.Deadline != model.Forever || step.Pin != model.Forever {
			o.Deadline = min(float64(step.Deadline)-length, float64(step.Pin))
		}
		if len(f.OutOf[j]) == 0 || step.Alpha > 0 || step.Move > 0 {
			o.Wish = float64(step.Ideal(problem.Time(length)))
		}
		for _, a := range f.OutOf[j] {
			to := f.Arcs[a].To
			next, lead := &outlooks[to], float64(f.Arcs[a].Wait)+length*stretch
			o.Weight += next.Weight / math.Sqrt(float64(len(f.Into[to])))
			o.Due, o.Deadline, o.Wish = min(o.Due, next.Due-lead), min(o.Deadline, next.Deadline-lead), min(o.Wish, next.Wish-lead)
			o.Work = max(o.Work, next.Work+length)
		}
		outlooks[j] = o
	}
	return outlooks
}

// Rule is a setting of the apparent tardiness cost rule of Vepsalainen and Morton, with a term for changeovers.
type Rule struct {
	// Lookahead weighs a job's ratio of weight to work against its slack, in mean lengths.
	Lookahead float64
	// Batching is the slack that is worth one unit of changeover time.
	Batching float64
	// Stretch is how many lengths a step is expected to take, with its queueing.
	Stretch float64
	// Patience keeps a job back until that many mean lengths before it would like to start.
	Patience float64
}

// DefaultRule suits most factories fairly well.
var DefaultRule = Rule{Lookahead: 1, Batching: 10, Stretch: 2, Patience: 4}

// Priorities returns the priorities that a rule gives the jobs.
func (d *Dispatcher) Priorities(rule Rule) []Priority {
	priorities := make([]Priority, len(d.Steps))
	for j, o := range Outlooks(d.Factory, rule.Stretch) {
		p := &priorities[j]
		p.Urgent, p.Bias = min(o.Due, float64(d.Horizon)), rule.Lookahead*d.MeanLength*math.Log((o.Work+1)/(o.Weight+0.1))
		if !math.IsInf(o.Deadline, 1) {
			// A deadline outranks every job that is merely late, once it is near.
			p.Urgent, p.Bias = min(p.Urgent, o.Deadline), p.Bias-(3+5*rule.Lookahead)*d.MeanLength
		}
		p.NotBefore = problem.Time(max(min(o.Wish, o.Deadline)-rule.Patience*d.MeanLength, 0))
	}
	return priorities
}

// FactoryPlan returns a plan that keeps all rules but perhaps deadlines and pins, in O(n log n) for a few machines.
func FactoryPlan(f *model.Factory) problem.Plan {
	d := NewDispatcher(f)
	return d.Dispatch(d.Priorities(DefaultRule), DefaultRule.Batching).Plan()
}
