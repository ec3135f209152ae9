package factories

import "slices"

// node is the present node of a search: the first jobs of each lane, and the jobs that do not come next. It changes in
// place.
type node struct {
	m       *model
	runs    []run   // by job
	placed  []*job  // in the order of placing
	fronts  []front // by lane
	offers  []offer // by option
	naps    []nap   // to undo
	paid    cost    // for the changeovers so far
	linked  bool    // some job has a predecessor
	dearest cost    // no tidy plan's jobs pay more
	buffer  curve
}

// run is what a node knows of one job.
type run struct {
	*option      // nil while it is open
	prior   *run // on its lane, or nil
	change  change
	// Every tidy plan of the node starts a placed job from early to late.
	early, late time
	prefix      prefix

	firstEnd  time // real, and of an open job too
	leastCost cost // of an open job
}

// front is what a node knows of one lane.
type front struct {
	changes, detours table
	twin             int // the first lane that is like it, but for its mounted family
	tail             *run
	count            int // of its jobs
}

// offer is what a node knows of an option of an open job.
type offer struct {
	costs curve
	// The job is asleep while this is one more than its lane's count.
	sleeps int
	// soonest is its first start anywhere on the lane, and next that as the lane's next job. Either is never if there is none.
	soonest, next time
}

type nap struct {
	offer *offer
	was   int
}

func newNode(m *model) (*node, error) {
	tables, err := m.tables()
	if err != nil {
		return nil, err
	}
	n := &node{m: m, runs: make([]run, len(m.jobs)), fronts: make([]front, len(m.lanes))}
	for j := range m.jobs {
		n.linked = n.linked || len(m.jobs[j].before) > 0
		var most cost
		for _, o := range m.jobs[j].options {
			n.offers = append(n.offers, offer{costs: o.curve(o.first, o.last, atCost, nil)})
			for _, p := range n.offers[o.index].costs {
				most = max(most, p.value, p.at(p.to))
			}
			// The prefixes have about as many pieces again.
			if err := m.hold(128 + 96*cap(n.offers[o.index].costs)); err != nil {
				return nil, err
			}
		}
		n.dearest += most
	}
	for i, l := range m.lanes {
		n.fronts[i] = front{changes: tables[i], detours: tables[i].byWayOf(l.options), twin: slices.IndexFunc(m.lanes, func(other *lane) bool {
			return l.isLike(other) && slices.EqualFunc(tables[i], tables[other.index], slices.Equal)
		})}
		if err := m.budget.Err(); err != nil {
			return nil, err
		}
	}
	return n, nil
}

func (n *node) isOpen(j *job) bool { return n.runs[j.index].option == nil }

// isReady reports whether a job is open and none of its predecessors is.
func (n *node) isReady(j *job) bool {
	return n.isOpen(j) && !slices.ContainsFunc(j.before, func(l link) bool { return n.isOpen(l.job) })
}

func (n *node) family(l *lane) int {
	if tail := n.fronts[l.index].tail; tail != nil {
		return tail.family
	}
	return l.mounted
}

// upTo returns the prefix that ends with a run, which may be nil.
func upTo(r *run) prefix {
	if r == nil {
		return noJobs
	}
	return r.prefix
}

// free returns the first time by which a lane's jobs can have ended.
func (n *node) free(l *lane) time { return upTo(n.fronts[l.index].tail)[0].from }

// earliest returns the first start of a placed job from a start on, given the starts of the jobs before it.
func (n *node) earliest(r *run, from time, startOf func(*run) time) time {
	free, ready := r.change.time, r.release
	if r.prior != nil {
		free += startOf(r.prior) + r.prior.length
	}
	for _, before := range r.before {
		other := &n.runs[before.index]
		ready = max(ready, other.end(startOf(other))+before.wait)
	}
	return r.fit(max(from, free, r.working(ready)), r.length)
}

// appended returns the run of a ready job as the next of its lane, without its late start and its prefix.
func (n *node) appended(o *option) run {
	f := &n.fronts[o.lane.index]
	r := run{option: o, prior: f.tail, change: f.changes.at(n.family(o.lane), o.family)}
	r.early = n.earliest(&r, 0, func(r *run) time { return r.early })
	return r
}

func (n *node) nextStart(o *option) time { return n.appended(o).early }

// place makes a ready job the next of a lane, where it can start in time.
func (n *node) place(o *option) {
	r, f := &n.runs[o.job.index], &n.fronts[o.lane.index]
	buffer := r.prefix
	*r = n.appended(o)
	r.late, r.firstEnd = min(o.last, n.earliest(r, o.settled(), func(r *run) time { return r.late })), o.end(r.early)
	r.prefix = n.extend(upTo(r.prior), r, r.early, r.late, atCost, buffer)
	f.tail, f.count, n.paid, n.placed = r, f.count+1, n.paid+r.change.cost, append(n.placed, o.job)
}

// extend returns, in the memory of buffer, a prefix with one more job that starts from first to last.
func (n *node) extend(p prefix, r *run, first, last time, t tariff, buffer prefix) prefix {
	n.buffer = r.curve(first, last, t, n.buffer)
	return p.then(r.change.time, n.buffer, r.length, buffer)
}

func (n *node) unplace() {
	r := &n.runs[n.placed[len(n.placed)-1].index]
	f := &n.fronts[r.lane.index]
	f.tail, f.count, n.paid, n.placed, r.option = r.prior, f.count-1, n.paid-r.change.cost, n.placed[:len(n.placed)-1], nil
}

func (n *node) isAsleep(o *option) bool {
	return n.offers[o.index].sleeps == n.fronts[o.lane.index].count+1
}

// sleep rules out that a job comes next on a lane.
func (n *node) sleep(o *option) {
	offer := &n.offers[o.index]
	if !n.isAsleep(o) {
		n.naps = append(n.naps, nap{offer, offer.sleeps})
		offer.sleeps = n.fronts[o.lane.index].count + 1
	}
}

// sleepOnTwins is sleep, but a job that does not come first on an empty lane does not on an empty twin either.
func (n *node) sleepOnTwins(o *option) {
	own := &n.fronts[o.lane.index]
	for _, other := range o.options {
		if f := &n.fronts[other.lane.index]; other == o || f.twin == own.twin && f.count+own.count == 0 && other.lane.mounted == o.lane.mounted {
			n.sleep(other)
		}
	}
}

// wake undoes all but that many calls of sleep.
func (n *node) wake(count int) {
	for _, nap := range slices.Backward(n.naps[count:]) {
		nap.offer.sleeps = nap.was
	}
	n.naps = n.naps[:count]
}

// placedCost returns a bound on what the placed jobs cost, with their changeovers.
func (n *node) placedCost() cost {
	sum := n.paid
	for i := range n.fronts {
		sum += upTo(n.fronts[i].tail).least()
	}
	return sum
}

// bound reports whether it has refuted the node. If not, it has put to sleep all the jobs that the prices rule out, and the
// offers are up to date.
func (n *node) bound(priced *prices, aim cost) (refuted bool) {
	for naps := -1; naps < len(n.naps); {
		naps = len(n.naps)
		if n.costApart() > aim || priced != nil && priced.refute(n, aim) {
			return true
		}
	}
	for i := range n.m.jobs {
		if job := &n.m.jobs[i]; n.isReady(job) && slices.ContainsFunc(job.options, func(o *option) bool { return n.offers[o.index].next < never }) {
			return false
		}
	}
	return true
}

// costApart returns the bound in which each open job takes its cheapest start after its predecessors, as if it were the only
// one. Unless that is endless, it has set the offers of the open jobs.
func (n *node) costApart() cost {
	goesOn := make([]bool, len(n.fronts))
	for i, l := range n.m.lanes {
		goesOn[i] = slices.ContainsFunc(l.options, func(o *option) bool { return n.isOpen(o.job) && !n.isAsleep(o) })
	}
	sum := n.placedCost()
	for _, job := range n.m.order {
		if !n.isOpen(job) {
			continue
		}
		r, ready := &n.runs[job.index], job.release
		for _, before := range job.before {
			ready = max(ready, n.runs[before.index].firstEnd+before.wait)
		}
		r.firstEnd, r.leastCost = never, endless
		for _, o := range job.options {
			f, offer := &n.fronts[o.lane.index], &n.offers[o.index]
			after := func(changes table, possible bool) time {
				start := o.fit(max(o.working(ready), n.free(o.lane)+changes.at(n.family(o.lane), o.family).time), o.length)
				if !possible || start > o.last {
					return never
				}
				return start
			}
			offer.soonest, offer.next = after(f.detours, goesOn[o.lane.index]), after(f.changes, !n.isAsleep(o))
			if offer.soonest < never {
				r.firstEnd, r.leastCost = min(r.firstEnd, o.end(offer.soonest)), min(r.leastCost, offer.costs.leastFrom(offer.soonest))
			}
		}
		if r.leastCost == endless {
			return endless
		}
		sum += r.leastCost
	}
	return sum
}
