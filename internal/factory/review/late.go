package review

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Cause is a kind of fact that accounts for a late job.
type Cause int

// The causes, in the order in which they are tried. All but TooLong and Free speak of Reason.Step.
const (
	// TooLong: with the machines to itself, its order would still end it only at Reason.End.
	TooLong Cause = iota
	// HeldUp: Reason.Other, a predecessor from another order, ends at Reason.End, which is too late.
	HeldUp
	// Pinned: its start is fixed, and too late.
	Pinned
	// Free: being late costs the job nothing.
	Free
	// Overloaded: the work that only Reason.Machines can do, and that has to end by Reason.By if no job is to be late, is
	// Reason.Short more than their open time until then.
	Overloaded
	// GivesWay: while it was ready, its machine ran Reason.Other. That job would make one late if it ended when this one
	// does, and such lateness is dearer for its length.
	GivesWay
	// Blocked: the same, where Reason.Other has a pin or would miss a hard deadline.
	Blocked
	// Unknown: none of these holds.
	Unknown
)

// Reason says why a job is late.
type Reason struct {
	Cause Cause
	// Step is the job, or the step of its order where the time was lost. The job is late unless that one ends by By.
	Step     int
	By       problem.Time
	Other    int
	End      problem.Time
	Machines []problem.Machine
	Short    problem.Time
}

// Orders say what a planner knows of the jobs beyond their rules.
type Orders struct {
	Together func(a, b int) bool // they are steps of one order
	Dated    func(j int) bool    // it has a due date
}

// Plan is a plan with what Why needs. It serves one goroutine.
type Plan struct {
	*Factory
	orders        Orders
	plan          problem.Plan
	starts, ends  []problem.Time
	before        []int32          // on its machine, or −1
	alone, latest []problem.Time   // the first end that its order allows, and the last that makes no job late
	weights       []problem.Weight // the highest late cost of the job and those that wait for it
	pools         map[string]*pool
}

// pool is the jobs that the same machines can run.
type pool struct {
	machines []problem.Machine
	jobs     []int          // by their latest ends
	work     []problem.Time // of the jobs before each, and of all
	within   []*pool        // those whose machines are all among its own; nil until it is needed
}

// Of takes a plan in order of start time that keeps all rules but perhaps deadlines and pins.
func (f *Factory) Of(plan problem.Plan, orders Orders) *Plan {
	n := len(f.shop.Jobs)
	p := &Plan{
		Factory: f, orders: orders, plan: plan, starts: make([]problem.Time, n), ends: make([]problem.Time, n), before: make([]int32, n),
		alone: make([]problem.Time, n), latest: slices.Repeat([]problem.Time{model.Forever}, n), weights: make([]problem.Weight, n),
	}
	last := slices.Repeat([]int32{-1}, len(f.calendars))
	for _, slot := range plan.Schedule {
		j, m := slot.Job, plan.MachineOf(slot.Job)
		if p.starts[j], p.ends[j], p.before[j] = slot.Start, slot.Start, -1; f.shop.Length(j, m) > 0 {
			_, p.ends[j] = f.calendars[m].Run(slot.Start, f.shop.Length(j, m))
			p.before[j], last[m] = last[m], int32(j)
		}
	}
	order := f.TopologicalOrder()
	for _, j := range order {
		ready := f.shop.Release(j)
		for _, before := range f.Predecessors(j) {
			if orders.Together(j, before.Job) {
				ready = max(ready, p.alone[before.Job]+before.Wait)
			}
		}
		p.alone[j] = f.soonestEnd(j, ready)
	}
	for _, j := range slices.Backward(order) {
		p.passBack(j)
	}
	return p
}

func (p *Plan) passBack(j int) {
	if p.orders.Dated(j) {
		p.latest[j], p.weights[j] = min(p.latest[j], p.shop.DueOf(j).To), max(p.weights[j], p.shop.Jobs[j].Beta)
	}
	if deadline, has := p.Deadline(j); has {
		p.latest[j] = min(p.latest[j], deadline)
	}
	if len(p.Predecessors(j)) == 0 || p.latest[j] == model.Forever {
		return
	}
	start := p.latestStart(j, p.latest[j])
	for _, before := range p.Predecessors(j) {
		p.latest[before.Job], p.weights[before.Job] = min(p.latest[before.Job], start-before.Wait), max(p.weights[before.Job], p.weights[j])
	}
}

// Why returns the reason for a job that ends after its due date.
func (p *Plan) Why(j int) Reason {
	r := Reason{Step: j, By: p.shop.DueOf(j).To, End: p.alone[j]}
	if r.End > r.By {
		return r
	}
	ready := p.shop.Release(j)
	for step := -1; step != r.Step; {
		step, ready = r.Step, p.shop.Release(r.Step)
		var last problem.Predecessor
		for _, before := range p.Predecessors(step) {
			if at := p.ends[before.Job] + before.Wait; at > ready {
				last, ready = before, at
			}
		}
		if start := p.latestStart(step, r.By); ready > max(start, p.shop.Release(step)) {
			if !p.orders.Together(step, last.Job) {
				r.Cause, r.Other, r.End = HeldUp, last.Job, p.ends[last.Job]
				return r
			}
			r.Step, r.By = last.Job, start-last.Wait
		}
	}
	switch _, pinned := p.Pin(r.Step); {
	case pinned:
		r.Cause = Pinned
	case p.shop.Jobs[j].Beta == 0:
		r.Cause = Free
	case p.isOverloaded(&r):
		r.Cause = Overloaded
	default:
		r.Cause, r.Other = p.findRival(r.Step, ready)
	}
	return r
}

// poolOf returns nil for a milestone. It makes the pool if there is none, and leaves its key in the buffer.
func (p *Plan) poolOf(j int, key *[]byte) *pool {
	if least, _ := p.shop.LengthRange(j); least == 0 {
		return nil
	}
	if *key = (*key)[:0]; len(p.shop.Terms) > 0 && slices.Contains(p.shop.Terms[j].Lengths, problem.Barred) {
		for _, length := range p.shop.Terms[j].Lengths {
			*key = append(*key, byte(min(length+1, 1)))
		}
	}
	found := p.pools[string(*key)]
	if found == nil {
		found = &pool{}
		for m := range problem.Machine(len(p.calendars)) {
			if p.shop.Length(j, m) != problem.Barred {
				found.machines = append(found.machines, m)
			}
		}
		p.pools[string(*key)] = found
	}
	return found
}

func (p *Plan) fillPools() {
	p.pools = map[string]*pool{}
	var key []byte
	for j := range p.shop.Jobs {
		if own := p.poolOf(j, &key); own != nil {
			own.jobs = append(own.jobs, j)
		}
	}
	for _, each := range p.pools {
		slices.SortFunc(each.jobs, func(a, b int) int { return cmp.Compare(p.latest[a], p.latest[b]) })
		each.work = make([]problem.Time, len(each.jobs)+1)
		for i, j := range each.jobs {
			least, _ := p.shop.LengthRange(j)
			each.work[i+1] = each.work[i] + least
		}
	}
}

func (p *Plan) isOverloaded(r *Reason) bool {
	if p.pools == nil {
		p.fillPools()
	}
	own := p.poolOf(r.Step, new([]byte))
	if own == nil {
		return false
	}
	if own.within == nil {
		for _, other := range p.pools {
			if !slices.ContainsFunc(other.machines, func(m problem.Machine) bool { return p.shop.Length(r.Step, m) == problem.Barred }) {
				own.within = append(own.within, other)
			}
		}
	}
	var short problem.Time
	for _, each := range own.within {
		short += each.work[sort.Search(len(each.jobs), func(i int) bool { return p.latest[each.jobs[i]] > r.By })]
	}
	for i := 0; i < len(own.machines) && short > 0; i++ {
		short -= p.Open(own.machines[i], problem.Window{To: max(r.By, 0)})
	}
	if short > 0 {
		r.Machines, r.Short = own.machines, short
	}
	return short > 0
}

// findRival looks among the last jobs that a job's machine ran since it was ready.
func (p *Plan) findRival(j int, ready problem.Time) (cause Cause, rival int) {
	const mostRivals = 50
	cause, rival = Unknown, j
	m := p.plan.MachineOf(j)
	for k, seen := int(p.before[j]), 0; k >= 0 && p.ends[k] > ready && seen < mostRivals; k, seen = int(p.before[k]), seen+1 {
		_, pinned := p.Pin(k)
		deadline, strict := p.Deadline(k)
		switch {
		case p.orders.Together(j, k):
		case pinned || strict && deadline < p.ends[j]:
			if cause == Unknown {
				cause, rival = Blocked, k
			}
		case p.latest[k] < p.ends[j] && p.isDearer(k, j, m) && (cause != GivesWay || p.isDearer(k, rival, m)):
			cause, rival = GivesWay, k
		}
	}
	return cause, rival
}

func (p *Plan) isDearer(a, b int, m problem.Machine) bool {
	aHigh, aLow := bits.Mul64(uint64(p.weights[a]), uint64(p.shop.Length(b, m)))
	bHigh, bLow := bits.Mul64(uint64(p.weights[b]), uint64(p.shop.Length(a, m)))
	return aHigh > bHigh || aHigh == bHigh && aLow > bLow
}
