package factory

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/disjunctive"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	// maxScan is the most places that one splice tries.
	maxScan = 64
	// maxView is the longest lane that a splice sees whole.
	maxView = 256
)

// view is a part of a lane as a splice needs it, side by side in memory. It holds until the plan changes.
type view struct {
	of     segment
	trials int // that had been committed
	spots  []spot
	kinks  []kink
}

type spot struct {
	start, end, push, fee float64
	family                model.Family
}

// kink is where a job's cost bends. A delay of δ costs max(0, weight·δ − offset) beyond what the flows say.
type kink struct{ weight, offset float64 }

func (s *searcher) viewOf(a segment) *view {
	v := &s.view
	if v.trials == s.committed && v.of.machine == a.machine && v.of.from <= a.from && a.to <= v.of.to {
		return v
	}
	if whole := len(s.Lanes[a.machine]); whole <= maxView {
		a.from, a.to = 0, whole
	}
	v.of, v.trials, v.spots, v.kinks = a, s.committed, v.spots[:0], v.kinks[:0]
	s.Work += workToScan * a.size()
	for _, j := range s.jobs(a) {
		node, bend := &s.Nodes[j], kink{}
		if s.IsJob(j) {
			slack := s.Steps[j].Due.To - node.End
			if bend.weight = float64(s.Steps[j].Beta); slack < 0 {
				bend.weight = -bend.weight
			}
			bend.offset = bend.weight * float64(slack)
		}
		v.spots, v.kinks = append(v.spots, spot{float64(node.Start), float64(node.End), node.Push, node.Fee, node.Family}), append(v.kinks, bend)
	}
	return v
}

// splice swaps two neighbouring segments of a lane, of any lengths, which makes three new changeovers. One of them is
// chosen to be short. That leaves one end of a segment open, and a quick scan tries all its places.
func (s *searcher) splice(j job) bool {
	after, j := s.shortcut(j)
	m := s.Nodes[j].Machine
	if s.Nodes[after].Machine != m || s.Nodes[j].Prev == after || after == j {
		return false
	}
	// The segments reach from each of the cuts to the next.
	at, behind := s.Places[j].Position, s.Places[after].Position+1
	cuts, open, first, last := [3]int{behind, at, at}, 2, at+1, min(s.end(m), at+maxScan)
	switch {
	case behind > at:
		cuts, open, last = [3]int{at, at, behind}, 1, min(behind-1, last)
	case behind > 1 && s.coin():
		cuts, open, first, last = [3]int{behind, behind, at}, 0, max(behind-maxScan, 1), behind-1
	}
	if cuts[2]-cuts[0] > maxView {
		return false
	}
	v := s.viewOf(segment{m, min(cuts[0], first) - 1, max(cuts[2], last) + 1})
	for left, cut := last-first+1, first+s.random.Below(last-first+1); left > 0; left, cut = left-1, cut+1 {
		if cut > last {
			cut = first
		}
		cuts[open] = cut
		if s.promising(v, m, cuts[0]-v.of.from, cuts[1]-v.of.from, cuts[2]-v.of.from) &&
			s.exchange(segment{m, cuts[0], cuts[1]}, segment{m, cuts[1], cuts[2]}) {
			return true
		}
	}
	return false
}

// shortcut returns a job and a partner in the order in which they might follow each other. As in the gain criterion of
// Lin and Kernighan, it prefers a changeover that is hardly dearer than the one that it would replace.
func (s *searcher) shortcut(j job) (first, second job) {
	const draws = 10
	for range draws {
		s.Work += workToLay
		var replaced *disjunctive.Node
		if s.coin() {
			first, second, replaced = s.partner(j, s.follows), j, &s.Nodes[j]
		} else {
			first, second, replaced = j, s.partner(j, s.precedes), &s.Nodes[s.Nodes[j].Next]
		}
		changeover := s.Changeovers.Between(s.Nodes[j].Machine, s.Nodes[first].Family, s.Nodes[second].Family)
		if s.Nodes[second].Prev != first && float64(changeover.Time-replaced.Gap)*(replaced.Push+s.weight)+s.FeeOf(changeover)-replaced.Fee <= s.tolerance {
			break
		}
	}
	return first, second
}

// promising reports whether swapping two segments of a view would be within the tolerance, if the lane had no idle time.
func (s *searcher) promising(v *view, m problem.Machine, a, b, rest int) bool {
	s.Work += workToScan
	prev, headA, lastA, headB, lastB, next := &v.spots[a-1], &v.spots[a], &v.spots[b-1], &v.spots[b], &v.spots[rest-1], &v.spots[rest]
	changeover := s.Changeovers.Between(m, prev.family, headB.family)
	delayB, rise := prev.end+float64(changeover.Time)-headB.start, s.FeeOf(changeover)-headA.fee-headB.fee-next.fee
	changeover = s.Changeovers.Between(m, lastB.family, headA.family)
	delayA := delayB + lastB.end + float64(changeover.Time) - headA.start
	rise += s.FeeOf(changeover) + delayB*(headB.push-next.push) + delayA*(headA.push-headB.push)
	var delayRest float64
	if next.family != 0 {
		changeover = s.Changeovers.Between(m, lastA.family, next.family)
		delayRest = delayA + lastA.end + float64(changeover.Time) - next.start
		rise += s.FeeOf(changeover) + delayRest*next.push
	}
	room := s.tolerance - rise
	return room >= 0 && s.within(&room, v.kinks[a:b], delayA) && s.within(&room, v.kinks[b:rest], delayB) && s.within(&room, v.kinks[rest:], delayRest)
}

// within takes what a delay costs at some kinks from an allowance, and reports whether any is left.
func (s *searcher) within(allowance *float64, kinks []kink, delay float64) bool {
	room := *allowance
	for i, k := range kinks {
		excess := k.weight*delay - k.offset
		if room -= 0.5 * (excess + math.Abs(excess)); room < 0 {
			s.Work += i
			return false
		}
	}
	s.Work += len(kinks)
	*allowance = room
	return true
}
