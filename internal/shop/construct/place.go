package construct

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/timing"
	"github.com/cddsolve/cddsolve/problem"
)

// Wish says where a job should go. Its start only chooses a machine and a stretch: timing then finds the best one.
type Wish struct {
	Job     int
	Start   problem.Time
	Machine problem.Machine // one that can run the job, or problem.AllMachines for any
}

// lengthWeight is how much more a job's length on an unlike machine counts than a later start there. The length delays
// every job that follows.
const lengthWeight = 4

// Place turns one wish for each job into a feasible plan, and returns its cost. It keeps the order of the wishes on
// each machine, but for jobs that are too long for the next stretch.
func Place(shop *problem.Shop, calendars []model.Calendar, wishes []Wish) (problem.Plan, problem.Cost) {
	return placeAll(shop, calendars, wishes, func() bool { return false })
}

func placeAll(shop *problem.Shop, calendars []model.Calendar, wishes []Wish, late func() bool) (problem.Plan, problem.Cost) {
	p := placer{
		shop: shop, calendars: calendars, free: newTournament(shop.MachineCount()), counts: make([]int, shop.MachineCount()+1),
		plan: problem.Plan{Schedule: make(problem.Schedule, 0, len(wishes)), Machines: make([]problem.Machine, len(wishes))},
	}
	var oversized []Wish
	for i, wish := range wishes {
		p.hurry = p.hurry || i%1024 == 0 && late()
		if !p.place(wish, false) {
			oversized = append(oversized, wish)
		}
	}
	slices.SortStableFunc(oversized, func(a, b Wish) int { return cmp.Compare(leastLength(shop, a.Job), leastLength(shop, b.Job)) })
	for _, wish := range oversized {
		p.place(wish, true)
	}
	return p.plan, p.time()
}

type placer struct {
	shop      *problem.Shop
	calendars []model.Calendar
	free      tournament
	plan      problem.Plan
	counts    []int // the jobs on each machine, from index 1
	hurry     bool  // the first machine that can run a job will do
}

// maxSkipped is how many of its own lengths a job may leave unused before it has to wait for the others.
const maxSkipped = 4

// place appends a job to a machine. Unless forced, it declines one that would leave the machine idle for long.
func (p *placer) place(wish Wish, forced bool) bool {
	wish.Start = max(wish.Start, p.shop.Release(wish.Job))
	m := p.machineFor(wish)
	length := p.shop.Length(wish.Job, m)
	start := max(p.free.at(m), wish.Start)
	if stretch := p.calendars[m].Stretch(start, length); stretch.From > start {
		if !forced && p.skipsMuch(m, start, stretch.From, length) {
			return false
		}
		start = stretch.From
	}
	p.free.set(m, start+length)
	p.plan.Schedule, p.plan.Machines[wish.Job] = append(p.plan.Schedule, problem.Slot{Job: wish.Job, Start: start}), m
	p.counts[m+1]++
	return true
}

func (p *placer) skipsMuch(m problem.Machine, from, to, length problem.Time) bool {
	var unused problem.Time
	for range 4 * maxSkipped {
		stretch := p.calendars[m].Stretch(from, 1)
		if stretch.From >= to {
			return false
		}
		if unused += stretch.To - max(from, stretch.From); unused/maxSkipped > length {
			break
		}
		from = stretch.To
	}
	return true
}

func (p *placer) machineFor(wish Wish) problem.Machine {
	if wish.Machine != problem.AllMachines {
		return wish.Machine
	}
	first := p.free.first()
	if len(p.shop.Terms) == 0 || len(p.shop.Terms[wish.Job].Lengths) == 0 {
		start, length := max(p.free.at(first), wish.Start), p.shop.Jobs[wish.Job].Length
		if p.calendars[first].IsOpen(start, start+length) {
			return first
		}
	}
	// Among many machines, look at those that follow the first free one until enough can run the job.
	const enough = 64
	best, lowest := first, float64(model.Forever)
	for i, tried := 0, 0; i < p.shop.MachineCount() && tried < enough && (tried == 0 || !p.hurry); i++ {
		m := problem.Machine((int(first) + i) % p.shop.MachineCount())
		if length := p.shop.Length(wish.Job, m); length != problem.Barred {
			tried++
			start := p.calendars[m].Start(max(p.free.at(m), wish.Start), length)
			if score := float64(start-wish.Start) + lengthWeight*float64(length); score < lowest {
				best, lowest = m, score
			}
		}
	}
	return best
}

// time gives the placed jobs their best ends within their stretches, and returns the cost.
func (p *placer) time() (cost problem.Cost) {
	most := slices.Max(p.counts)
	for m := 1; m < len(p.counts); m++ {
		p.counts[m] += p.counts[m-1]
	}
	byMachine := make([]int32, len(p.plan.Schedule))
	next := slices.Clone(p.counts)
	for i, placed := range p.plan.Schedule {
		m := p.plan.Machines[placed.Job]
		byMachine[next[m]] = int32(i)
		next[m]++
	}
	var timer timing.Timer
	slots := make([]timing.Slot, most)
	for m := range problem.Machine(p.shop.MachineCount()) {
		places := byMachine[p.counts[m]:p.counts[m+1]]
		for k, i := range places {
			slots[k] = timing.NewSlot(p.shop, p.plan.Schedule[i].Job, m)
			slots[k].End = p.plan.Schedule[i].Start + slots[k].Length
		}
		timer.TimeStretches(&p.calendars[m], slots[:len(places)])
		for k, i := range places {
			p.plan.Schedule[i].Start = slots[k].Start()
			cost += slots[k].Cost(slots[k].End)
		}
	}
	return cost
}

// tournament knows which machine is free first. Its second half holds the machines, and entry i the winner of 2i and
// 2i + 1.
type tournament []contestant

type contestant struct {
	free    problem.Time
	machine problem.Machine
}

func newTournament(machines int) tournament {
	t := make(tournament, 2*machines)
	for m := range problem.Machine(machines) {
		t[machines+int(m)].machine = m
	}
	for i := machines - 1; i > 0; i-- {
		t[i] = t[2*i]
	}
	return t
}

func (t tournament) first() problem.Machine            { return t[1].machine }
func (t tournament) at(m problem.Machine) problem.Time { return t[len(t)/2+int(m)].free }

func (t tournament) set(m problem.Machine, free problem.Time) {
	i := len(t)/2 + int(m)
	t[i].free = free
	for i /= 2; i > 0; i /= 2 {
		if t[i] = t[2*i]; t[2*i+1].free < t[i].free {
			t[i] = t[2*i+1]
		}
	}
}
