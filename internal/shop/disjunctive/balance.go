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
)

// balancer is the state of a search for jobs that can take some of another's pressure.
//
// A job is balanced if its slope, less its inflow and plus its outflow, gives it no reason to move either way. A timing
// is optimal if all jobs are balanced and only tight arcs carry flow. A job that would gain by moving passes that
// pressure along tight arcs to jobs that resist. If none does, it moves with its block: all the jobs that were reached.
type balancer struct {
	direction problem.Time // 1 or −1
	round     uint32
	reached   []uint32 // by job: the last round that reached it
	block     []Job
	reach     problem.Time // how far the block can move before a slope changes
	slack     []slackArc
	drained   bool // an arc has lost its flow, so the block may have come apart
}

// slackArc leads from the block to a job that is some time away.
type slackArc struct {
	to   Job
	time problem.Time
}

func newBalancer(jobs int) balancer { return balancer{reached: make([]uint32, jobs)} }

// balance makes the timing of a trial optimal again.
func (g *Graph) balance() {
	for i := 0; i < len(g.Touched); i++ {
		if j := g.Touched[i]; g.IsJob(j) {
			g.dropSlackFlows(j)
		}
	}
	for _, j := range g.Touched {
		if g.IsJob(j) {
			g.settle(j, -1)
			g.settle(j, 1)
		}
	}
	for _, j := range g.Touched {
		if g.IsJob(j) {
			for _, a := range g.OutOf[j] {
				if to := g.Arcs[a].To; g.ready(to) != g.Nodes[to].Ready {
					g.touch(to).Ready = g.ready(to)
				}
			}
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
	slope, reach := step.Trend(node.Start, node.End, g.direction, g.Penalty)
	earlier, later := node.Start-step.Release, model.Forever
	if g.Closes && node.Length > 0 {
		var inShift problem.Time
		inShift, later = g.Calendars[node.Machine].Leeway(node.Start, node.End)
		earlier = min(earlier, inShift)
	}
	inflow := node.Push + node.In - node.Out - g.Nodes[node.Next].Push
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
		g.block, g.slack, g.reach, g.drained = g.block[:0], g.slack[:0], model.Forever, false
		switch taken := g.press(j, -resistance); {
		case taken == -resistance || len(g.block) > maxBlock:
			return
		case !g.drained && !g.shift():
			return
		}
	}
}

// press offers pressure to a job, which takes what it can and passes the rest on. It returns how much was taken.
func (g *Graph) press(j Job, pressure float64) float64 {
	if !g.IsJob(j) {
		return pressure
	}
	if g.reached[j] == g.round || len(g.block) > maxBlock {
		return 0
	}
	g.Work += workToVisit
	resistance, reach := g.resistance(j)
	if resistance >= pressure {
		return pressure
	}
	g.reached[j], g.block, g.reach = g.round, append(g.block, j), min(g.reach, reach)
	rest, node := pressure-max(resistance, 0), &g.Nodes[j]
	// Arcs behind the job pull their other end along, as far as they carry flow. Arcs ahead push theirs, if they are tight.
	ahead, behind, into, outOf := node.Prev, node.Next, g.Into[j], g.OutOf[j]
	aheadArc, behindArc := j, node.Next
	if g.direction > 0 {
		ahead, behind, into, outOf, aheadArc, behindArc = behind, ahead, outOf, into, behindArc, aheadArc
	}
	if flow := g.Nodes[behindArc].Push; flow > 0 {
		if taken := g.press(behind, min(rest, flow)); taken > 0 {
			g.touch(behindArc).Push -= taken
			rest, g.drained = rest-taken, g.drained || taken == flow
		}
	}
	for _, a := range outOf {
		if flow := g.Flows[a]; flow > 0 && rest > 0 {
			if taken := g.press(g.Arcs[a].From+g.Arcs[a].To-j, min(rest, flow)); taken > 0 {
				g.setFlow(a, g.Flows[a]-taken)
				rest, g.drained = rest-taken, g.drained || taken == flow
			}
		}
	}
	if ahead != g.Tail && rest > 0 {
		if slack := g.machineSlack(aheadArc); slack > 0 {
			g.slack = append(g.slack, slackArc{ahead, slack})
		} else if taken := g.press(ahead, rest); taken > 0 {
			g.touch(aheadArc).Push += taken
			rest -= taken
		}
	}
	for _, a := range into {
		if rest == 0 {
			break
		}
		other := g.Arcs[a].From + g.Arcs[a].To - j
		if slack := g.arcSlack(a); slack > 0 {
			g.slack = append(g.slack, slackArc{other, slack})
		} else if taken := g.press(other, rest); taken > 0 {
			g.setFlow(a, g.Flows[a]+taken)
			rest -= taken
		}
	}
	if rest == 0 {
		// The job has more to give, so a later path may lead through it again.
		g.reached[j] = 0
	}
	return pressure - rest
}

// shift moves the block as far as nothing changes, and reports whether that is a finite way.
func (g *Graph) shift() bool {
	by := g.reach
	for _, arc := range g.slack {
		if arc.time < by && (!g.IsJob(arc.to) || g.reached[arc.to] != g.round) {
			by = arc.time
		}
	}
	if by > g.Horizon {
		return false
	}
	by *= g.direction
	g.Work += workToPrice * len(g.block)
	for _, j := range g.block {
		node := g.touch(j)
		start, end := node.Start+by, node.End+by
		g.move(j, start, end, g.Steps[j].Price(start, end, g.Penalty))
	}
	return true
}
