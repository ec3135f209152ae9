package disjunctive

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	// maxBlock is the most jobs that move as one. It keeps a trial short in a large and crowded plan.
	maxBlock = 400
	// maxRounds ends the work on one job, should rounding keep its flows from settling.
	maxRounds = 200
	// A trial may spend this work on its timing, and so much more for each job that it has touched.
	balanceWork, balanceWorkPerJob = 1_000_000, 2000
)

// balancer is the state of a search for jobs that can take some of another's pressure.
//
// A job is balanced if its slope, less its inflow and plus its outflow, gives it no reason to move either way. A timing
// is optimal if all jobs are balanced and only tight arcs carry flow. A job that would gain by moving passes that
// pressure along tight arcs to jobs that resist. While none does, it moves with its block: all the jobs that were
// reached. This is Dijkstra's algorithm, with the distance moved as its label.
type balancer struct {
	direction problem.Time // 1 or −1
	pressure  float64
	distance  problem.Time
	round     uint32
	reached   []uint32 // by job: the last round in which it joined the block
	block     []member
	events    []event
}

// member is a job of the block, with the arc by which it was reached.
type member struct {
	job    Job
	parent int32 // in the block
	arc    int32 // or, if negative, the complement of the job that the arc of a machine leads to
	pulled bool  // pressure takes flow off the arc
	since  problem.Time
}

// event is a job that joins the block at a distance or, if it has no parent, a member whose slope changes there.
type event member

const noParent = -1

func newBalancer(nodes int) balancer { return balancer{reached: make([]uint32, nodes)} }

// Balance makes the timing of a trial optimal again, where jobs can gain by waiting.
func (g *Graph) Balance() {
	if g.Regular {
		return
	}
	for _, j := range g.Touched {
		if g.IsJob(j) {
			g.dropSlackFlows(j)
		}
	}
	until := g.Work + balanceWork + balanceWorkPerJob*len(g.Touched)
	for _, j := range g.Touched {
		if g.IsJob(j) && g.Work < until {
			g.settle(j, -1)
			g.settle(j, 1)
		}
	}
	for _, j := range g.Touched {
		if g.IsJob(j) {
			for _, a := range g.OutOf[j] {
				g.mark(g.Arcs[a].To)
			}
		}
	}
	for rank := g.takeFirst(); rank >= 0; rank = g.takeFirst() {
		if j := g.ByStart[rank]; g.ready(j) != g.Nodes[j].Ready {
			g.touch(j).Ready = g.ready(j)
		}
	}
}

func (g *Graph) dropSlackFlows(j Job) {
	node := &g.Nodes[j]
	if node.Push > 0 && g.machineSlack(j) > 0 {
		node.Push = 0
		g.touch(node.Prev)
	}
	for _, a := range g.Into[j] {
		if g.Flows[a] > 0 && g.arcSlack(a) > 0 {
			g.setFlow(a, 0)
		}
	}
}

// machineSlack returns the open time before a job that its changeover does not need.
func (g *Graph) machineSlack(j Job) problem.Time {
	node := &g.Nodes[j]
	calendar := &g.Calendars[node.Machine]
	return calendar.OpenBefore(node.Start) - calendar.OpenBefore(g.Nodes[node.Prev].End) - node.Gap
}

func (g *Graph) arcSlack(a int32) problem.Time {
	arc := &g.Arcs[a]
	return g.Nodes[arc.To].Start - g.Nodes[arc.From].End - arc.Wait
}

// resistance returns what a job loses for each unit that it moves in the direction, net of its flows, and how far it can
// move at that rate.
func (g *Graph) resistance(j Job) (float64, problem.Time) {
	node, step := &g.Nodes[j], &g.Steps[j]
	slope, reach := step.Trend(node.Start, node.End, g.direction, g.Rates.Overrun)
	earlier, later := node.Start-step.Release, model.Forever
	if g.Closes && node.Length > 0 {
		var inShift problem.Time
		inShift, later = g.Calendars[node.Machine].Leeway(node.Start, node.End)
		earlier = min(earlier, inShift)
	}
	inflow := node.Push + node.In - node.Out - g.Nodes[node.Next].Push - g.Rates.End
	if g.direction > 0 {
		slope, reach = slope-inflow, min(reach, later)
	} else {
		slope, reach = slope+inflow, min(reach, earlier)
	}
	if reach == 0 {
		return unlimited, 0
	}
	return slope, reach
}

// settle goes on until a job would no longer gain by moving in a direction.
func (g *Graph) settle(j Job, direction problem.Time) {
	g.direction = direction
	for range maxRounds {
		g.Work += workToPrice
		resistance, _ := g.resistance(j)
		if resistance >= 0 {
			return
		}
		if g.round++; g.round == 0 {
			clear(g.reached)
			g.round++
		}
		g.pressure, g.distance, g.block, g.events = -resistance, 0, g.block[:0], g.events[:0]
		g.join(member{job: j, parent: noParent})
		apart := g.press()
		for i := range g.block {
			g.catchUp(&g.block[i])
		}
		if !apart {
			return
		}
	}
}

func (g *Graph) join(m member) {
	if g.reached[m.job] != g.round {
		m.since = g.distance
		g.reached[m.job], g.block = g.round, append(g.block, m)
	}
}

// catchUp moves a member as far as the block has moved since it joined.
func (g *Graph) catchUp(m *member) {
	if by := (g.distance - m.since) * g.direction; by != 0 {
		g.Work += workToPrice
		node := g.touch(m.job)
		start, end := node.Start+by, node.End+by
		g.move(m.job, start, end, g.PriceAt(m.job, start, end))
		m.since = g.distance
	}
}

// press grows and moves the block until the pressure is spent, or else reports that the block has come apart.
func (g *Graph) press() (apart bool) {
	for next := 0; g.pressure > 0 && !apart && len(g.block) <= maxBlock; {
		if next < len(g.block) {
			if apart = g.absorb(int32(next)); !apart && g.pressure > 0 {
				g.expand(int32(next))
			}
			next++
			continue
		}
		first := 0
		for i := range g.events {
			if g.events[i].since < g.events[first].since {
				first = i
			}
		}
		if g.Work += len(g.events); len(g.events) == 0 {
			return false
		}
		e, last := g.events[first], len(g.events)-1
		g.events[first], g.events = g.events[last], g.events[:last]
		if g.distance = e.since; e.parent != noParent {
			g.join(member(e))
		} else {
			g.catchUp(&g.block[e.arc])
			apart = g.absorb(e.arc)
		}
	}
	return apart && g.pressure > 0
}

// absorb lets a member take what pressure it can, and reports whether an arc on the way to it ran out of flow.
func (g *Graph) absorb(i int32) (drained bool) {
	g.Work += workToVisit
	amount := g.pressure
	if j := g.block[i].job; g.IsJob(j) {
		resistance, reach := g.resistance(j)
		if reach < g.Horizon {
			g.events = append(g.events, event{parent: noParent, arc: i, since: g.distance + reach})
		}
		if i == 0 {
			g.pressure = -resistance
			return false
		}
		if amount = min(amount, resistance); amount <= 0 {
			return false
		}
	}
	for m := &g.block[i]; m.parent != noParent; m = &g.block[m.parent] {
		if !m.pulled {
			continue
		}
		if flow := g.flow(m.arc); flow <= amount {
			amount, drained = flow, true
		}
	}
	for m := &g.block[i]; m.parent != noParent; m = &g.block[m.parent] {
		g.Work += workToIndex
		by := amount
		if m.pulled {
			by = -amount
		}
		if m.arc < 0 {
			g.touch(^m.arc).Push += by
		} else {
			g.setFlow(m.arc, g.Flows[m.arc]+by)
		}
	}
	g.pressure -= amount
	return drained
}

func (g *Graph) flow(arc int32) float64 {
	if arc < 0 {
		return g.Nodes[^arc].Push
	}
	return g.Flows[arc]
}

// expand follows a member's arcs. Those behind it pull their other end along, if they carry flow. Those ahead of it push
// theirs, once they are tight.
func (g *Graph) expand(i int32) {
	j := g.block[i].job
	node := &g.Nodes[j]
	ahead, behind, forth, back := node.Prev, node.Next, g.Into[j], g.OutOf[j]
	aheadArc, behindArc := j, node.Next
	if g.direction > 0 {
		ahead, behind, forth, back, aheadArc, behindArc = behind, ahead, back, forth, behindArc, aheadArc
	}
	if g.Work += workToScan(forth) + workToScan(back); ahead != g.Tail && g.reached[ahead] != g.round {
		g.approach(member{job: ahead, parent: i, arc: ^aheadArc}, g.machineSlack(aheadArc))
	}
	for _, a := range forth {
		if other := g.Arcs[a].From + g.Arcs[a].To - j; g.reached[other] != g.round {
			g.approach(member{job: other, parent: i, arc: a}, g.arcSlack(a))
		}
	}
	if g.Nodes[behindArc].Push > 0 {
		g.join(member{job: behind, parent: i, arc: ^behindArc, pulled: true})
	}
	for _, a := range back {
		if g.Flows[a] > 0 {
			g.join(member{job: g.Arcs[a].From + g.Arcs[a].To - j, parent: i, arc: a, pulled: true})
		}
	}
}

func (g *Graph) approach(m member, slack problem.Time) {
	if m.since = g.distance + slack; slack == 0 {
		g.join(m)
	} else {
		g.events = append(g.events, event(m))
	}
}
