package construct

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
	"sort"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Unplaced stands in an old Layout for a job that is new.
var Unplaced = problem.Placement{Machine: problem.AllMachines}

// Insertion says where Repair puts new jobs among the old.
type Insertion int

// The insertions.
const (
	Last   Insertion = iota // behind all old jobs
	InTime                  // where they would just be on time
	Early                   // a few jobs before that
	First                   // ahead of all old jobs, as soon as they can start
)

// Liberty says what Repair may do to the old jobs.
type Liberty int

// The liberties. Each includes those before it.
const (
	Slide    Liberty = iota // start later, in the same order on the same machine
	Overtake                // go ahead of one that waits for its predecessors, and start sooner if that cannot cost anything
	Switch                  // go to another machine, if the own would delay them
)

// repair appends job after job to the machines, so that it keeps every rule but deadlines and pins.
type repair struct {
	*Dispatcher
	old, layout Layout
	insertion   Insertion
	liberty     Liberty
	waiting     []int32        // how many of its predecessors are not placed
	next        turnHeap       // the jobs that wait for none
	turns, from []problem.Time // a job is placed in order of its turn, and aims not to start before from
	ends        []problem.Time // −1 until it is placed
	followed    []bool         // by an old job that has no pin, on its old machine
	lanes       []lane
}

// Repair returns a plan that keeps all rules but perhaps deadlines and pins. Old jobs give way to pinned jobs, and start
// later than before only as far as they must. One that its machine can no longer run counts as new.
func Repair(f *model.Factory, old Layout, insertion Insertion, liberty Liberty) Layout {
	n := len(f.Steps)
	r := &repair{
		Dispatcher: &Dispatcher{Factory: f, changeovers: f.NewChangeovers(), pinned: make([][]int32, len(f.Calendars))},
		old:        old, layout: make(Layout, n), insertion: insertion, liberty: liberty, waiting: make([]int32, n),
		ends: slices.Repeat([]problem.Time{-1}, n), followed: make([]bool, n),
	}
	r.chooseTurns()
	r.reserve(ByTime(n, func(j int) problem.Time { return r.turns[j] }))
	r.lanes = r.newLanes()
	for j := range int32(n) {
		if r.waiting[j] = int32(len(f.Into[j])); r.waiting[j] == 0 {
			r.admit(j)
		}
	}
	for len(r.next) > 0 {
		if j := heap.Pop(&r.next).(turn).job; r.ends[j] < 0 {
			r.place(j, r.chooseMachine(j))
		}
	}
	return r.layout
}

type turn struct {
	at  problem.Time
	job int32
}

type turnHeap []turn

func (h turnHeap) Len() int { return len(h) }
func (h turnHeap) Less(a, b int) bool {
	return h[a].at < h[b].at || h[a].at == h[b].at && h[a].job < h[b].job
}
func (h turnHeap) Swap(a, b int)  { h[a], h[b] = h[b], h[a] }
func (h *turnHeap) Push(item any) { *h = append(*h, item.(turn)) }

func (h *turnHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// admit queues a job whose predecessors are placed. One that went ahead of its time would keep its machine idle.
func (r *repair) admit(j int32) {
	at := r.turns[j]
	if r.liberty >= Overtake || !r.isOld(j) && (r.insertion == InTime || r.insertion == Early) {
		at = max(at, r.ready(j))
	}
	heap.Push(&r.next, turn{at, j})
}

func (r *repair) isOld(j int32) bool {
	return r.old[j] != Unplaced && r.Length(j, r.old[j].Machine) != problem.Barred
}

func (r *repair) chooseTurns() {
	r.turns, r.from = make([]problem.Time, len(r.Steps)), make([]problem.Time, len(r.Steps))
	var outlooks []Outlook
	lead := 2 * float64(r.Source.Base().TotalLength()) / float64(max(len(r.Steps), 1))
	time := func(t float64) problem.Time { return problem.Time(math.Min(max(t, 0), float64(problem.HorizonLimit))) }
	for _, j := range slices.Backward(r.Order) {
		step, turn, from := &r.Steps[j], model.Forever, problem.Time(0)
		switch {
		case step.Pin != model.Forever:
			turn = step.Pin
		case r.isOld(j):
			if from = r.old[j].Start; r.Length(j, r.old[j].Machine) > 0 {
				turn = from
			}
		case r.insertion == First:
			turn = math.MinInt64
		default:
			if outlooks == nil {
				outlooks = Outlooks(r.Factory, 1.5)
			}
			latest := min(outlooks[j].Due, outlooks[j].Deadline)
			if from = time(min(outlooks[j].Wish, latest)); r.insertion == Early {
				latest -= lead
			}
			if r.insertion != Last {
				turn = max(time(latest), step.Release)
			}
		}
		for _, a := range r.OutOf[j] {
			if next := r.turns[r.Arcs[a].To]; next < turn {
				if turn = next; next < from || !r.isOld(j) {
					from = 0
				}
			}
		}
		if r.turns[j], r.from[j] = turn, from; r.liberty >= Overtake && r.Regular {
			r.from[j] = 0
		}
	}
}

// reserve gives each pinned job a machine: its old one if no other pin is in the way, and else the one where it
// disturbs least.
func (r *repair) reserve(order []int32) {
	olds, lanes := make([][]int32, len(r.Calendars)), r.newLanes()
	var pinned []int32
	for _, j := range order {
		switch m := r.old[j].Machine; {
		case r.Steps[j].Pin != model.Forever:
			pinned = append(pinned, j)
			if r.isOld(j) && r.Length(j, m) > 0 && r.old[j].Start == r.Steps[j].Pin {
				olds[m] = append(olds[m], j)
			}
		case r.isOld(j) && r.Length(j, m) > 0:
			if last := len(olds[m]) - 1; last >= 0 {
				r.followed[olds[m][last]] = true
			}
			olds[m] = append(olds[m], j)
		}
	}
	slices.SortStableFunc(pinned, func(a, b int32) int {
		return cmp.Or(cmp.Compare(r.Steps[a].Pin, r.Steps[b].Pin), len(r.Steps[a].Machines)-len(r.Steps[b].Machines))
	})
	for _, j := range pinned {
		pin := r.Steps[j].Pin
		harm := func(m problem.Machine) int {
			if r.Length(j, m) == 0 {
				return count(m != r.old[j].Machine)
			}
			start, end := r.Calendars[m].Run(max(r.Steps[j].Release, lanes[m].free), r.Length(j, m))
			if start == pin && m == r.old[j].Machine {
				return 0
			}
			changed, _ := r.try(lanes[m], m, j, r.Steps[j].Release)
			k := sort.Search(len(olds[m]), func(k int) bool { return r.old[olds[m][k]].Start >= end }) - 1
			return 1 + count(k >= 0 && r.old[olds[m][k]].Start+r.Length(olds[m][k], m) > pin) + 2*count(changed != pin) + 4*count(start != pin)
		}
		machines := r.Steps[j].Machines
		if r.isOld(j) {
			machines = append([]problem.Machine{r.old[j].Machine}, machines...)
		}
		m := slices.MinFunc(machines, func(a, b problem.Machine) int { return harm(a) - harm(b) })
		if r.layout[j].Machine = m; r.Length(j, m) > 0 {
			_, end := r.Calendars[m].Run(max(r.Steps[j].Release, lanes[m].free), r.Length(j, m))
			r.pinned[m], lanes[m] = append(r.pinned[m], j), lane{free: end, family: r.Steps[j].Family}
		}
	}
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// ready returns when a job's release and placed predecessors let it start.
func (r *repair) ready(j int32) problem.Time {
	ready := r.Steps[j].Release
	for _, a := range r.Into[j] {
		ready = max(ready, r.ends[r.Arcs[a].From]+r.Arcs[a].Wait)
	}
	return ready
}

// run returns when a job would run as the next of a machine.
func (r *repair) run(j int32, m problem.Machine) (start, end problem.Time) {
	ready := r.ready(j)
	if r.Length(j, m) == 0 {
		return max(ready, r.from[j]), max(ready, r.from[j])
	}
	start, end = r.try(r.lanes[m], m, j, max(ready, r.from[j]))
	if step := &r.Steps[j]; !r.isOld(j) && end > min(step.Due.To, step.Deadline) {
		return r.try(r.lanes[m], m, j, ready)
	}
	return start, end
}

func (r *repair) chooseMachine(j int32) problem.Machine {
	if r.Steps[j].Pin != model.Forever {
		return r.layout[j].Machine
	}
	best, soonest := r.old[j].Machine, model.Forever
	if r.isOld(j) {
		// Another machine has to gain more than the job's length, since it then delays its own.
		start, end := r.run(j, best)
		if soonest = end - r.Length(j, best); r.liberty < Switch || start <= max(r.old[j].Start, r.ready(j)) {
			return best
		}
	}
	for _, m := range r.Steps[j].Machines {
		if _, end := r.run(j, m); end < soonest {
			best, soonest = m, end
		}
	}
	return best
}

func (r *repair) place(j int32, m problem.Machine) {
	start, end := r.run(j, m)
	if l := &r.lanes[m]; end > start {
		for ; len(l.pinned) > 0 && r.Steps[j].Pin == model.Forever; l.pinned = l.pinned[1:] {
			if pinned := l.pinned[0]; r.ends[pinned] < 0 {
				if r.waiting[pinned] > 0 || r.fitsBefore(j, pinned, m, start, end) {
					break
				}
				r.place(pinned, m)
				start, end = r.run(j, m)
			}
		}
		l.free, l.family = end, r.Steps[j].Family
	}
	r.layout[j], r.ends[j] = problem.Placement{Machine: m, Start: start}, end
	for _, a := range r.OutOf[j] {
		after := r.Arcs[a].To
		if r.waiting[after]--; r.waiting[after] == 0 {
			r.admit(after)
		}
	}
}

// fitsBefore reports whether a run leaves a pinned job its start. The changeover is left to an old job that comes between
// them, since the way through its family may be the quicker.
func (r *repair) fitsBefore(j, pinned int32, m problem.Machine, start, end problem.Time) bool {
	if !r.followed[j] || start != r.old[j].Start || r.old[pinned] != (problem.Placement{Machine: m, Start: r.Steps[pinned].Pin}) {
		end = r.Calendars[m].After(end, r.changeovers.Between(m, r.Steps[j].Family, r.Steps[pinned].Family).Time)
	}
	return end <= r.Steps[pinned].Pin
}
