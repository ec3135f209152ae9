package arcflow

import (
	"math"

	"github.com/cddsolve/cddsolve/problem"
)

// choice divides a job's arcs in two: by their class, or else by whether they start by a real time.
type choice struct {
	job     int
	byClass bool
	class   int
	by      problem.Time
}

// decision takes one side of a choice.
type decision struct {
	*choice
	taken int
}

// side is 0 for an arc that is of the class or starts by the time, and otherwise 1.
func (c *choice) side(g *grid, s start) int {
	st := &g.strands[s.strand]
	if c.byClass && st.class == c.class || !c.byClass && st.mode.RealStart(g.time(s.cell)) <= c.by {
		return 0
	}
	return 1
}

// against marks the arcs that some decisions rule out.
func (n *network) against(decisions []decision) []bool {
	dropped, ofJob := make([]bool, len(n.arcs)), make([][]decision, len(n.ofJob))
	for _, d := range decisions {
		ofJob[d.job] = append(ofJob[d.job], d)
	}
	n.eachStart(func(i int32, at start) {
		for _, d := range ofJob[n.strands[at.strand].job] {
			dropped[i] = dropped[i] || d.side(n.grid, at) != d.taken
		}
	})
	return dropped
}

// candidate is a choice with the geometric mean of how far its sides move the flow that they exclude.
type candidate struct {
	*choice
	move float64
}

// choose returns a choice that divides the flows, or nil if they are whole. It prefers the job whose cost is least
// certain, as that raised the bounds most. If none matters beside the gap, it takes the least certain start or class.
func (s *search) choose(p *part) *choice {
	type point struct {
		time         problem.Time
		cost, amount float64
	}
	var points []point
	var inCost, inTime candidate
	extents := p.extents(nil)
	consider := func(best *candidate, c choice, moves [2]float64) {
		// The flows are older than the last fixing, so a side may have lost its arcs.
		e, move := extents[c.job], math.Sqrt(moves[0]*moves[1])
		if move > best.move && (c.byClass && p.divides(&c) || !c.byClass && e.firstStart <= c.by && c.by < min(e.lastStart, p.horizon)) {
			*best = candidate{&c, move}
		}
	}
	for j, ids := range s.ofJob {
		points = points[:0]
		var total, meanTime, meanCost float64
		for _, id := range ids {
			amount, st := 0.0, &s.strands[id]
			for _, f := range p.flows[id] {
				at := point{st.mode.RealStart(p.time(f.cell)), float64(p.costOf(start{id, f.cell})), f.amount}
				points, amount = append(points, at), amount+f.amount
				meanTime, meanCost = meanTime+f.amount*float64(at.time), meanCost+f.amount*at.cost
			}
			if total += amount; len(ids) > 1 && amount > 0.02 && amount < 0.98 {
				consider(&inTime, choice{job: j, byClass: true, class: st.class}, [2]float64{(1 - amount) * float64(st.length), amount * float64(st.length)})
			}
		}
		if total == 0 {
			continue
		}
		middle, lastCheap, meanCost := problem.Time(meanTime/total), problem.Time(0), meanCost/total
		for _, at := range points {
			if at.cost <= meanCost {
				lastCheap = max(lastCheap, at.time)
			}
		}
		var times, costs [2]float64
		for _, at := range points {
			times[0] += at.amount * float64(max(at.time-middle, 0))
			times[1] += at.amount * float64(max(middle+1-at.time, 0))
			if at.time > lastCheap {
				costs[0] += at.amount * (at.cost - meanCost)
			} else {
				costs[1] += at.amount * math.Abs(meanCost-at.cost)
			}
		}
		consider(&inTime, choice{job: j, by: middle}, times)
		consider(&inCost, choice{job: j, by: lastCheap}, costs)
		s.work.Spend(50 * len(points))
	}
	if inCost.move > s.gap(p)/100 {
		return inCost.choice
	}
	return inTime.choice
}

func (n *network) divides(c *choice) bool {
	var seen [2]bool
	n.eachStart(func(_ int32, s start) {
		if n.strands[s.strand].job == c.job {
			seen[c.side(n.grid, s)] = true
		}
	})
	return seen[0] && seen[1]
}

// anyChoice returns one that divides some job's arcs, or nil if each job has only one start. A split network has
// several arcs for one.
func (n *network) anyChoice() (found *choice) {
	seen := make([]start, len(n.ofJob))
	n.eachStart(func(_ int32, s start) {
		st := &n.strands[s.strand]
		other := seen[st.job]
		if seen[st.job] = s; other.strand != leave && other != s && found == nil {
			found = &choice{job: st.job, byClass: other.strand != s.strand, class: st.class, by: st.mode.RealStart(n.time(other.cell))}
		}
	})
	return found
}
