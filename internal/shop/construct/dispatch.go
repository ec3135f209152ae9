package construct

import (
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
)

// dispatch returns the wishes for jobs with any due dates.
//
// It times the jobs by due date on one pooled machine, as fast as all machines together. Where that leaves a run of
// jobs tardy, the highest β/p among the overdue ones goes first. A run of early jobs is reordered likewise, from its
// end and by α/p. If it is late, the order stays.
func (o outline) dispatch(late func() bool) []Wish {
	slots := o.pool()
	new(timing.Timer).Time(slots, problem.Window{To: model.Forever})
	isEarly := func(i int) bool { return slots[i].End < slots[i].Due.From }
	d := dispatcher{outline: o, starts: make([]problem.Time, len(slots))}
	for first, hurry := 0, late(); first < len(slots); {
		end := first + 1
		for !hurry && end < len(slots) && isEarly(end) == isEarly(first) && slots[end].Start() == slots[end-1].End {
			end++
		}
		if isEarly(first) {
			d.backward(slots[first:end])
		} else {
			d.forward(slots[first:end])
		}
		first = end
	}
	wishes := make([]Wish, len(slots))
	for i, j := range ByTime(len(slots), func(j int) problem.Time { return d.starts[j] }) {
		// On its own machine a job takes longer than on the pooled one, and starts that much sooner.
		length := o.jobs[j].Length
		wishes[i] = Wish{Job: int(j), Start: d.starts[j] - length + length/o.machines, Machine: problem.AllMachines}
	}
	return wishes
}

// pool returns the jobs by due date, with their share of the pooled machine as their length.
func (o outline) pool() []timing.Slot {
	n := len(o.jobs)
	// Of jobs that are due together, those that least mind being early come first.
	ties := ByRatio(n, func(j int) float64 { return float64(o.jobs[j].Alpha) / (float64(o.jobs[j].Beta) + 0.01) })
	order := ByTime(n, func(i int) problem.Time {
		job := &o.jobs[ties[i]]
		due := job.Due.To
		if job.Alpha > 0 {
			due -= (due - job.Due.From) / 2
		}
		return max(due, job.Release+job.Length)
	})
	slots := make([]timing.Slot, n)
	var rest problem.Time
	for k, i := range order {
		slot := o.jobs[ties[i]]
		length := slot.Length
		slot.Length, rest = (rest+length)/o.machines, (rest+length)%o.machines
		if slot.Release > 0 {
			slot.Release += length - slot.Length
		}
		slots[k] = slot
	}
	return slots
}

type dispatcher struct {
	outline
	starts  []problem.Time // of each job
	waiting queue
}

func (d *dispatcher) forward(run []timing.Slot) {
	for clock, next := run[0].Start(), 0; next < len(run) || len(d.waiting) > 0; {
		for ; next < len(run) && (len(d.waiting) == 0 || max(run[next].Due.To-run[next].Length, run[next].Release) <= clock); next++ {
			d.waiting.push(waiter{d.ratio(&run[next], run[next].Beta), int32(next), int32(-next)})
		}
		slot := &run[d.waiting.pop()]
		clock += slot.Length
		d.end(slot, clock)
	}
}

func (d *dispatcher) backward(run []timing.Slot) {
	for clock, next := run[len(run)-1].End, len(run)-1; next >= 0 || len(d.waiting) > 0; {
		for ; next >= 0 && (len(d.waiting) == 0 || run[next].Due.From >= clock); next-- {
			d.waiting.push(waiter{d.ratio(&run[next], run[next].Alpha), int32(next), int32(next)})
		}
		slot := &run[d.waiting.pop()]
		d.end(slot, clock)
		clock -= slot.Length
	}
}

func (d *dispatcher) ratio(slot *timing.Slot, weight problem.Weight) float64 {
	return float64(weight) / float64(d.jobs[slot.Job].Length)
}

func (d *dispatcher) end(slot *timing.Slot, clock problem.Time) {
	d.starts[slot.Job] = max(clock-slot.Length, d.jobs[slot.Job].Release)
}

// queue is a heap with the most urgent job on top. It is written out because container/heap would allocate each entry.
type queue []waiter

type waiter struct {
	ratio           float64
	index, tiebreak int32
}

func (w waiter) before(other waiter) bool {
	return w.ratio > other.ratio || w.ratio == other.ratio && w.tiebreak > other.tiebreak
}

func (q *queue) push(w waiter) {
	*q = append(*q, w)
	heap, i := *q, len(*q)-1
	for ; i > 0 && w.before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = w
}

func (q *queue) pop() int32 {
	heap, n := *q, len(*q)-1
	top, last, i := heap[0], heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(last) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = last, heap[:n]
	return top.index
}
