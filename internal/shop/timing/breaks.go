package timing

import (
	"sort"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// maxPieces bounds the linear pieces that aroundBreaks looks at for one machine.
const maxPieces = 1 << 22

// piece is part of the least cost of having some jobs done by a time. It lasts until the next piece begins.
type piece struct {
	from  problem.Time
	cost  problem.Cost
	slope problem.Weight // at most 0
}

// programme holds the least cost of the jobs so far, and what is needed to trace their ends back.
type programme struct {
	before, after []piece
	lowest        problem.Cost // of after
	// gains lists the ends at which a job makes the cost lower than any earlier end does, one job after another.
	gains []problem.Window
}

// aroundBreaks gives slots their best ends on a machine with breaks, or returns false once it has spent its budget.
func aroundBreaks(calendar *model.Calendar, slots []Slot, budget int) bool {
	p := programme{before: []piece{{}}}
	firstGain := make([]int, len(slots)+1)
	for i := range slots {
		if budget = p.add(calendar, &slots[i], budget); budget < 0 {
			return false
		}
		firstGain[i+1] = len(p.gains)
	}
	by := model.Forever
	for i := len(slots) - 1; i >= 0; i-- {
		gains := p.gains[firstGain[i]:firstGain[i+1]]
		last := sort.Search(len(gains), func(k int) bool { return gains[k].From > by }) - 1
		slots[i].End = min(by, gains[last].To)
		by = slots[i].Start()
	}
	return true
}

// add appends a job. It walks through the job's possible starts, in steps over which the total cost is linear.
func (p *programme) add(calendar *model.Calendar, slot *Slot, budget int) int {
	p.after, p.lowest = p.after[:0], problem.CostLimit
	var stretch problem.Window
	for k, start := 0, max(slot.Release, p.before[0].from); budget >= 0; budget-- {
		if start+slot.Length > stretch.To {
			stretch = calendar.Stretch(start, slot.Length)
			start = max(start, stretch.From)
		}
		for k+1 < len(p.before) && p.before[k+1].from <= start {
			k++
		}
		earlier, end := p.before[k], start+slot.Length
		step := piece{end, earlier.cost + problem.Cost(earlier.slope)*problem.Cost(start-earlier.from) + slot.Cost(end), earlier.slope}
		if k+1 == len(p.before) && end >= slot.Due.From {
			p.take(step, end) // nothing falls from here on
			break
		}
		last := stretch.To
		if k+1 < len(p.before) {
			last = min(last, p.before[k+1].from-1+slot.Length)
		}
		switch {
		case end < slot.Due.From:
			step.slope, last = step.slope-slot.Alpha, min(last, slot.Due.From-1)
		case end < slot.Due.To:
			last = min(last, slot.Due.To-1)
		default:
			step.slope += slot.Beta
		}
		p.take(step, last)
		start = last + 1 - slot.Length
	}
	p.before, p.after = p.after, p.before
	return budget
}

// take adds the part of a step, which lasts until last, that costs less than every earlier end.
func (p *programme) take(step piece, last problem.Time) {
	if step.slope >= 0 {
		step.slope, last = 0, step.from
	}
	final := step.cost + problem.Cost(step.slope)*problem.Cost(last-step.from)
	if final >= p.lowest {
		return
	}
	if step.cost >= p.lowest {
		skipped := (step.cost-p.lowest)/problem.Cost(-step.slope) + 1
		step.from, step.cost = step.from+problem.Time(skipped), step.cost+skipped*problem.Cost(step.slope)
	}
	if n := len(p.after); n > 0 && p.after[n-1].from == step.from {
		p.after, p.gains[len(p.gains)-1].To = p.after[:n-1], last
	} else {
		p.gains = append(p.gains, problem.Window{From: step.from, To: last})
	}
	if n := len(p.after); n == 0 || !p.after[n-1].leadsTo(step) {
		p.after = append(p.after, step)
	}
	p.after, p.lowest = append(p.after, piece{from: last + 1, cost: final}), final
}

func (p piece) leadsTo(next piece) bool {
	return p.slope == next.slope && p.cost+problem.Cost(p.slope)*problem.Cost(next.from-p.from) == next.cost
}
