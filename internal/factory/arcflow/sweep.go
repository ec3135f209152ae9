package arcflow

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// label is a run of words. Its key is the set of jobs, the lanes' ranks in rising order, two to a word, and the holds
// in falling order, with zeros after them. The four fields of layout follow.
type label []uint64

// hold says that the job of a bit may not start before a rank. The bit is its upper half.
type hold = uint64

// layout has the places of a label's parts.
type layout struct {
	ranksAt, holdsAt int
	// A label has the cost of its jobs and changeovers, the rewards of the other jobs, its step in the trail, and
	// the slack that its parent left it.
	costAt, owedAt, stepAt, slackAt int
	stride                          int
}

func newLayout(jobs, lanes, holds int) layout {
	ranksAt := (jobs + 63) / 64
	holdsAt := ranksAt + (lanes+1)/2
	costAt := holdsAt + holds
	return layout{ranksAt, holdsAt, costAt, costAt + 1, costAt + 2, costAt + 3, costAt + 4}
}

func (l label) has(bit int) bool { return l[bit/64]>>(bit%64)&1 != 0 }

func (y *layout) readRanks(l label, ranks []rank) {
	for lane := range ranks {
		ranks[lane] = rank(l[y.ranksAt+lane/2] >> (32 * (lane % 2)))
	}
}

func (y *layout) writeRanks(l label, ranks []rank) {
	clear(l[y.ranksAt:y.holdsAt])
	for lane, r := range ranks {
		l[y.ranksAt+lane/2] |= uint64(r) << (32 * (lane % 2))
	}
}

// move takes a lane to its next choice, by way of at most one job.
type move struct {
	detour scaled // what it adds to a label's bound, at least
	cost   problem.Cost
	bit    int32 // negative for no job
	to     rank
	arc    int32
	holds  int32 // where those that the job puts on its successors begin in the sweep's list
}

// outcome is that of one sweep.
type outcome struct {
	finished bool
	labels   int
	// cost is the least of all complete labels, with its wishes. It is the aim if there is none.
	cost   problem.Cost
	wishes []wish
}

// sweep is one run of a labelling, through the ranks in order.
type sweep struct {
	*labelling
	aim     problem.Cost
	waiting *shelves
	trail   trail
	earlier *frontier // if there is one lane and no precedence
	merger  merger
	beam    *beam
	// It ends unfinished once its stores pass mostBytes, or the meter's total passes lastWork.
	mostBytes int
	lastWork  plugin.Work
	// owing has each job's arrears at the present rank, and overdue the set of those that are not 0.
	owing      []scaled
	overdue    label
	nextArrear int

	// These are scratch space.
	moves          []move
	moveHolds      []hold
	holds          []hold
	costs, slacks  []scaled
	open, openElse []openCut
	at, next       []rank
	free           []rank // the least rank of a lane of each class
	child          label
}

// run looks for the cheapest paths that cost less than aim, within limits on its memory and its work. With a width
// above 0 it is a beam search, whose outcome bounds nothing.
func (l *labelling) run(aim problem.Cost, width, mostBytes, mostWork int) outcome {
	s := &sweep{
		labelling: l, aim: aim, waiting: newShelves(len(l.byRank), l.stride), child: make(label, l.stride),
		at: make([]rank, len(l.lanes)), next: make([]rank, len(l.lanes)), free: make([]rank, len(l.network.list)),
	}
	s.owing, s.overdue = make([]scaled, len(l.tasks)), make(label, l.ranksAt)
	if width > 0 {
		s.beam = newBeam(width, l.slack(aim))
		s.beam.count(0, 1)
	}
	if len(l.lanes) == 1 && !l.network.routed {
		s.earlier = newFrontier(l.ranksAt, mostBytes/4)
	}
	for lane, v := range l.origins {
		s.at[lane] = l.ranks[v]
	}
	slices.Sort(s.at)
	l.writeRanks(s.child, s.at)
	for _, t := range l.tasks {
		s.child[l.owedAt] += uint64(t.reward)
	}
	s.child[l.stepAt] = firstStep
	last := rank(len(l.byRank) - 1)
	s.waiting.add(slices.Min(append(s.at, last)), s.child)

	result := outcome{cost: aim}
	s.lastWork = l.work.Total() + plugin.Work(min(mostWork, math.MaxInt/2))
	var labels []uint64
	for now := rank(0); now < last; {
		// A label with several lanes at this node comes back to it.
		if labels = s.waiting.take(now, labels[:0]); len(labels) == 0 {
			now++
			continue
		}
		l.work.Spend(100 + 5*len(labels))
		for i := l.slackAt; i < len(labels) && width > 0; i += l.stride {
			s.beam.count(scaled(labels[i]), -1)
		}
		s.mostBytes = mostBytes - 12*cap(labels)
		if result.labels += s.extend(now, s.merger.merge(labels, l.stride, l.costAt)); s.overLimit() {
			return result
		}
	}
	var best label
	for complete := range slices.Chunk(label(s.waiting.take(last, labels[:0])), l.stride) {
		cost := problem.Cost(complete[l.costAt])
		for bit := range l.tasks {
			if !complete.has(bit) && cost < result.cost {
				cost += min(l.network.costOf(l.tasks[bit].loose), aim)
			}
		}
		if cost < result.cost {
			result.cost, best = cost, complete
		}
	}
	if result.finished = true; best != nil {
		result.wishes = l.replay(s.trail.arcs(best[l.stepAt]))
	}
	return result
}

// overLimit stays true once it is, as no store shrinks.
func (s *sweep) overLimit() bool {
	return s.work.Stopped() || s.work.Total() > s.lastWork || s.waiting.bytes()+s.trail.bytes()+s.earlier.bytes() > s.mostBytes
}

// extend makes the children of the labels at a rank, and returns how many of those were worth it. With short jobs one
// rank holds most labels, so it heeds the limits as it goes.
func (s *sweep) extend(now rank, labels label) (extended int) {
	v, most := s.byRank[now], scaled(-1)
	for ; s.nextArrear < len(s.arrears) && s.arrears[s.nextArrear].from <= now; s.nextArrear++ {
		// Any arrears above the aim end a label, and so their sum stays small.
		if a := s.arrears[s.nextArrear]; a.detour > 0 {
			s.owing[a.bit] = min(a.detour, scaled(s.aim)*s.tariff.scale)
			s.overdue[a.bit/64] |= 1 << (a.bit % 64)
		}
	}
	s.open, s.slacks = s.openCuts(s.open[:0], v), s.slacks[:0]
	for l := range slices.Chunk(labels, s.stride) {
		slack := s.slack(l)
		if slack < s.beam.least() || s.earlier != nil && !s.earlier.admits(l[:s.ranksAt], s.network.nodes[v].state, problem.Cost(l[s.costAt])) {
			slack = -1
		}
		s.slacks, most = append(s.slacks, slack), max(most, slack)
		if !s.work.Spend(40 + 2*len(s.open) + 15*len(s.lanes) + 6*len(s.edges)) {
			return 0
		}
	}
	if most < 0 {
		return 0
	}
	s.findMoves(v, most)
	for i, slack := range s.slacks {
		if slack < 0 {
			continue
		}
		l := labels[i*s.stride:][:s.stride]
		s.readRanks(l, s.at)
		place, tried, made := s.trail.add(l[s.stepAt]), 0, 0
		for ; tried < len(s.moves) && s.moves[tried].detour <= slack-s.beam.least(); tried++ {
			if m := &s.moves[tried]; s.allows(l, m) {
				s.make(l, m, place, slack-m.detour)
				made++
			}
		}
		extended++
		if s.work.Spend(20 + 4*tried + (20+4*s.stride)*made); s.overLimit() {
			break
		}
	}
	return extended
}

// slack is how much the rest of a label's paths may cost above the cheapest, for a plan below the aim.
func (s *sweep) slack(l label) scaled {
	slack := (scaled(s.aim-1)-scaled(l[s.costAt]))*s.tariff.scale - scaled(l[s.owedAt])
	s.readRanks(l, s.at)
	for i, word := range s.overdue {
		for word &^= l[i]; word != 0; word &= word - 1 {
			slack -= s.owing[64*i+bits.TrailingZeros64(word)]
		}
	}
	s.openElse = s.openElse[:0]
	for lane, r := range s.at {
		if slack -= s.toSink[s.byRank[r]]; lane > 0 {
			s.openElse = s.openCuts(s.openElse, s.byRank[r])
		}
	}
	for _, cuts := range [...][]openCut{s.open, s.openElse} {
		for i := range cuts {
			if !l.has(cuts[i].bit) {
				slack += cuts[i].price
			}
		}
	}
	if len(s.edges) > 0 {
		s.findFree(s.at)
	}
	for i := range s.edges {
		if e := &s.edges[i]; l.has(e.from) && !l.has(e.to) {
			from := max(s.firstFree(e.to), s.heldUntil(l, e.to))
			if slack += e.price(from); from > s.tasks[e.to].expiry {
				return -1
			}
		}
	}
	return slack
}

// openCuts appends those whose windows hold a node that has ended a job.
func (s *sweep) openCuts(open []openCut, v nodeID) []openCut {
	if at := s.network.nodes[v]; at.class != loose && !at.ready {
		s.work.Spend(2 * len(s.cutsOf[at.class][at.state]))
		for _, c := range s.cutsOf[at.class][at.state] {
			if c.from <= at.cell && at.cell < c.to {
				open = append(open, c)
			}
		}
	}
	return open
}

func (s *sweep) findFree(ranks []rank) {
	for k := range s.free {
		s.free[k] = rank(len(s.byRank) - 1)
	}
	for _, r := range slices.Backward(ranks) {
		if class := s.network.nodes[s.byRank[r]].class; class != loose {
			s.free[class] = r
		}
	}
}

// firstFree returns the least rank of a lane that can run a job, after findFree.
func (s *sweep) firstFree(bit int) rank {
	first := rank(len(s.byRank) - 1)
	for _, class := range s.tasks[bit].classes {
		first = min(first, s.free[class])
	}
	return first
}

func (s *sweep) heldUntil(l label, bit int) rank {
	for _, h := range l[s.holdsAt:s.costAt] {
		if int(h>>32) == bit {
			return rank(h)
		}
	}
	return 0
}

// findMoves lists those from a node that some slack allows, by rising detour.
func (s *sweep) findMoves(v nodeID, slack scaled) {
	n := s.network
	s.moves, s.moveHolds = s.moves[:0], s.moveHolds[:0]
	if n.nodes[v].ready {
		s.addRuns(v, -s.toSink[v], 0, slack)
	} else {
		arcs, costs := s.tariff.of(n, v)
		s.costs = append(s.costs[:0], costs...)
		for i, a := range arcs {
			switch here, cost := s.costs[i]-s.toSink[v], n.rounded[a.strand].cost; {
			case s.stopsAt(a) && here+s.toSink[a.to] > slack:
			case s.stopsAt(a):
				s.moves = append(s.moves, move{here + s.toSink[a.to], cost, -1, s.ranks[a.to], n.nodes[v].first + int32(i), 0})
			default:
				s.addRuns(a.to, here, cost, slack)
			}
		}
	}
	slices.SortFunc(s.moves, func(a, b move) int { return cmp.Compare(a.detour, b.detour) })
	s.work.Spend(50 + 5*len(n.out(v)) + 30*len(s.moves) + 50*len(s.moveHolds))
}

// addRuns adds the moves that reach a ready node with some detour and cost.
func (s *sweep) addRuns(v nodeID, here scaled, cost problem.Cost, slack scaled) {
	n, at := s.network, s.network.nodes[v]
	runs, costs := s.tariff.of(n, v)
	for i, run := range runs {
		st := &n.strands[run.strand]
		bit := s.bitOf[st.job]
		detour := here + costs[i] + s.toSink[run.to] + s.values[st.job] - s.tasks[bit].reward - s.owing[bit]
		if detour > slack {
			continue
		}
		s.moves = append(s.moves, move{detour, cost + n.costOf(start{run.strand, at.cell}), int32(bit), s.ranks[run.to], at.first + int32(i), int32(len(s.moveHolds))})
		for _, after := range s.tasks[bit].after {
			e := &s.edges[after]
			s.moveHolds = append(s.moveHolds, hold(e.to)<<32|hold(s.firstRank(st.mode.RealEnd(n.time(at.cell))+e.wait)))
		}
	}
	s.work.Spend(20 + 5*len(runs))
}

func (s *sweep) allows(l label, m *move) bool {
	if m.bit >= 0 {
		if l.has(int(m.bit)) || s.heldUntil(l, int(m.bit)) > s.at[0] {
			return false
		}
		for _, before := range s.tasks[m.bit].before {
			if !l.has(before) {
				return false
			}
		}
	}
	return problem.Cost(l[s.costAt])+m.cost < s.aim
}

// make shelves the child of a label whose ranks are in at, unless a job is then out of reach.
func (s *sweep) make(l label, m *move, place uint64, slack scaled) {
	child, lane := s.child, 0
	copy(child, l)
	if m.bit >= 0 {
		child[m.bit/64] |= 1 << (m.bit % 64)
		child[s.owedAt] -= uint64(s.tasks[m.bit].reward)
	}
	for ; lane+1 < len(s.at) && s.at[lane+1] < m.to; lane++ {
		s.next[lane] = s.at[lane+1]
	}
	s.next[lane] = m.to
	copy(s.next[lane+1:], s.at[lane+1:])
	for i, word := range child[:s.ranksAt] {
		if word != math.MaxUint64 {
			if bit := 64*i + bits.TrailingZeros64(^word); bit < len(s.tasks) && s.tasks[bit].expiry < s.next[0] {
				return
			}
			break
		}
	}
	if s.writeRanks(child, s.next); len(s.edges) > 0 {
		s.updateHolds(child, m)
	}
	child[s.costAt] += uint64(m.cost)
	child[s.stepAt] = place<<32 | uint64(m.arc)
	child[s.slackAt] = uint64(slack)
	s.waiting.add(s.next[0], child)
	if s.next[0] < rank(len(s.byRank)-1) {
		s.beam.count(slack, 1)
	}
}

// updateHolds keeps the longest hold on each job, if a lane could start it sooner. To drop one for lack of room only
// relaxes the problem.
func (s *sweep) updateHolds(child label, m *move) {
	room := child[s.holdsAt:s.costAt]
	s.holds = append(s.holds[:0], room...)
	if m.bit >= 0 {
		s.holds = append(s.holds, s.moveHolds[m.holds:][:len(s.tasks[m.bit].after)]...)
		slices.SortFunc(s.holds, func(a, b hold) int { return cmp.Compare(b, a) })
	}
	s.findFree(s.next)
	clear(room)
	kept := 0
	for i, h := range s.holds {
		if kept < len(room) && (i == 0 || h>>32 != s.holds[i-1]>>32) && rank(h) > s.firstFree(int(h>>32)) {
			room[kept] = h
			kept++
		}
	}
}
