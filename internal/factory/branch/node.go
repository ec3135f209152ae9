package branch

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/factory/piecewise"
	"github.com/cddsolve/cddsolve/internal/factory/retime"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// node is the present node of the search. It changes in place.
type node struct {
	retime.Sequences // of the placed jobs, whose Order is that of placing
	model            *lanes.Model
	work             *meter.Meter
	jobs             []job
	lanes            []lane
	links            []link
	open             jobSet       // not yet placed
	linked           bool         // some job has a predecessor
	dearest          problem.Cost // no plan within the horizon costs more
	size             plugin.Bytes // of the options' costs, which have pieces for each shift

	// firsts are the earliest starts of the placed jobs. Some cheapest timing of any plan has none after its lasts.
	firsts, lasts []problem.Time
	changeovers   problem.Cost // what those so far cost
	earliestCost  problem.Cost // of the placed jobs at their firsts, without changeovers

	empty piecewise.Prefix
	curve piecewise.Curve
}

type job struct {
	options []*option
	before  jobSet

	// While it is open:
	leastCost problem.Cost
	// And in either case, in real time:
	firstEnd problem.Time

	// Once it is placed:
	prefix piecewise.Prefix // of its lane up to it, without changeovers and precedence
	undo   struct {
		asleep                    jobSet
		family                    int
		changeovers, earliestCost problem.Cost
	}
}

// option is a mode in which a job can keep its window.
type option struct {
	*lanes.Mode
	job     int
	last    problem.Time // start
	settled problem.Time
	costs   piecewise.Curve // of all its starts

	// What the last call of bound found:
	first     problem.Time // the earliest start, and after last if there is none
	next      problem.Time // the earliest start as the next job of its lane
	lookahead problem.Cost // the lane's part in the relaxation if it comes next
}

type lane struct {
	options []*option
	jobs    jobSet // that have an option here
	twin    int    // the first lane that is just like it but for its mounted family
	changes table
	// detour is the least time from the end of a job of one family to the start of any later one of another.
	detour table

	tail       int // the last job placed, or retime.None
	family     int
	asleep     jobSet    // jobs that do not come next
	candidates []*option // those that may, as the last call of bound found
}

// pieceSize is the memory of one piece of a curve.
const pieceSize plugin.Bytes = 32

// newNode returns the root, or nil if the meter stops or the costs of its options outgrow some memory.
func newNode(model *lanes.Model, memory plugin.Bytes, work *meter.Meter) *node {
	count := len(model.Jobs)
	n := &node{
		model: model, work: work, jobs: make([]job, count), lanes: make([]lane, len(model.Lanes)), open: only(count) - 1,
		firsts: make([]problem.Time, count), lasts: make([]problem.Time, count), empty: piecewise.Empty(),
		Sequences: retime.Sequences{Modes: make([]*lanes.Mode, count), Prior: make([]int, count), Gap: make([]problem.Time, count)},
	}
	windows := model.Windows()
	n.links = linksOf(model, windows)
	for j, window := range windows {
		for _, before := range model.Jobs[j].Before {
			n.jobs[j].before, n.linked = n.jobs[j].before|only(before.Job), true
		}
		for i := range model.Jobs[j].Modes {
			mode := &model.Jobs[j].Modes[i]
			if first, last := mode.Range(window); first <= last {
				o := &option{Mode: mode, job: j, last: last, settled: mode.Settled()}
				o.costs = mode.Curve(first, last, lanes.AtCost, nil)
				l := &n.lanes[mode.Lane]
				n.jobs[j].options, l.options, l.jobs = append(n.jobs[j].options, o), append(l.options, o), l.jobs|only(j)
				if n.size += pieceSize * plugin.Bytes(cap(o.costs)); !work.Spend(100*len(o.costs)) || n.size > memory {
					return nil
				}
			}
		}
	}
	for i := range n.lanes {
		l := &n.lanes[i]
		l.tail, l.family, l.changes = retime.None, model.Lanes[i].Mounted, newTable(model, i, l.options)
		l.detour = l.changes.byWayOf(l.options, table{})
		l.twin = slices.IndexFunc(n.lanes[:i+1], l.isLike)
		if !work.Spend(len(l.changes.entries) * (100 + len(l.options))) {
			return nil
		}
	}
	for j := range n.jobs {
		n.dearest += n.dearestOf(j)
	}
	return n
}

func (n *node) dearestOf(j int) (most problem.Cost) {
	for _, o := range n.jobs[j].options {
		var change problem.Cost
		for from := range n.model.Families {
			change = max(change, n.lanes[o.Lane].changes.at(from, o.Job.Family).cost)
		}
		for _, piece := range o.costs {
			most = max(most, change+piece.Value, change+piece.At(piece.To))
		}
	}
	return most
}

// isLike reports whether two lanes could swap all their jobs, had they the same family mounted, and change no time and no
// cost.
func (l *lane) isLike(other lane) bool {
	return slices.Equal(l.changes.entries, other.changes.entries) && slices.EqualFunc(l.options, other.options, func(a, b *option) bool {
		return a.job == b.job && a.Length == b.Length && a.Switch == b.Switch && a.Clock == b.Clock
	})
}

func (n *node) isReady(j int) bool { return n.jobs[j].before&n.open == 0 }

// free returns the earliest end of a lane's placed jobs.
func (n *node) free(l *lane) problem.Time {
	if l.tail == retime.None {
		return 0
	}
	return n.firsts[l.tail] + n.Modes[l.tail].Length
}

// prefix returns the cost of a lane up to a placed job, or up to retime.None.
func (n *node) prefix(j int) piecewise.Prefix {
	if j == retime.None {
		return n.empty
	}
	return n.jobs[j].prefix
}

// leastCost returns a bound on what the placed jobs cost.
func (n *node) leastCost() problem.Cost {
	cost := n.changeovers
	for l := range n.lanes {
		cost += n.prefix(n.lanes[l].tail).Least()
	}
	return cost
}

// place makes a ready candidate the next job of its lane.
func (n *node) place(o *option) {
	j, l := o.job, &n.lanes[o.Lane]
	job, change := &n.jobs[j], l.changes.at(l.family, o.Job.Family)
	job.undo.asleep, job.undo.family, job.undo.changeovers, job.undo.earliestCost = l.asleep, l.family, n.changeovers, n.earliestCost
	n.Modes[j], n.Prior[j], n.Gap[j], n.Order = o.Mode, l.tail, change.time, append(n.Order, j)
	n.firsts[j] = o.next
	n.lasts[j] = min(o.last, n.Earliest(j, o.settled, n.lasts))
	n.curve = o.Curve(n.firsts[j], n.lasts[j], lanes.AtCost, n.curve)
	job.prefix, job.firstEnd = n.prefix(l.tail).Then(change.time, n.curve, o.Length, job.prefix), o.RealEnd(o.next)
	n.open &^= only(j)
	n.changeovers += change.cost
	n.earliestCost += n.curve[0].Value
	l.tail, l.family, l.asleep = j, o.Job.Family, 0
	n.work.Spend(100 + 20*len(job.prefix))
}

// unplace takes back the last place.
func (n *node) unplace() {
	j := n.Order[len(n.Order)-1]
	l, undo := &n.lanes[n.Modes[j].Lane], &n.jobs[j].undo
	l.tail, l.family, l.asleep = n.Prior[j], undo.family, undo.asleep
	n.Order, n.open, n.changeovers, n.earliestCost = n.Order[:len(n.Order)-1], n.open|only(j), undo.changeovers, undo.earliestCost
}

// putToSleep rules out that a job comes next on its lane. If that is empty, it cannot come first on an empty twin either.
func (n *node) putToSleep(o *option) {
	l := &n.lanes[o.Lane]
	l.asleep |= only(o.job)
	for i := range n.lanes {
		if other := &n.lanes[i]; other.twin == l.twin && other.family == l.family && other.tail == retime.None && l.tail == retime.None {
			other.asleep |= only(o.job)
		}
	}
}
