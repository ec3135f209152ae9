package factories

import (
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// model is a factory as jobs on lanes. A start is in its lane's working time, unless it is called real.
type model struct {
	factory  *problem.Factory
	costless bool
	jobs     []job
	order    []*job  // has each job after its predecessors
	lanes    []*lane // the machines, and then a lane for each job that can be a milestone
	families []problem.Family
	book     rulebook
	horizon  time

	budget frame.Budget
	held   int64
}

// job has real times.
type job struct {
	index             int
	alpha, beta, move cost
	due               problem.Window
	previous          time
	release           time // or its pin, if that is later
	pin, deadline     time // or else the horizon
	family            int
	before            []link
	options           []*option
}

// link makes a job wait for another.
type link struct {
	*job
	wait time
}

// option is a job on one lane.
type option struct {
	*job
	*clock
	index       int // among all options
	lane        *lane
	length      time
	switching   cost
	first, last time // of its starts, and neither runs across a break
}

type lane struct {
	*clock
	index   int
	mounted int // its family at time 0
	options []*option
}

// isLike reports whether two lanes could swap their jobs, were there no changeovers.
func (l *lane) isLike(other *lane) bool {
	return l.equals(other.clock) && slices.EqualFunc(l.options, other.options, func(a, b *option) bool {
		return a.job == b.job && a.length == b.length && a.switching == b.switching
	})
}

// hold counts memory that the check keeps, and returns an error if that is too much or the time is up.
func (m *model) hold(bytes int) error {
	if m.held += int64(bytes); !m.budget.Fits(m.held) {
		return frame.ErrMemory
	}
	return m.budget.Err()
}

func newModel(f *problem.Factory, costless bool, budget frame.Budget) (*model, error) {
	m := &model{factory: f, costless: costless, budget: budget, book: rulebookOf(f), jobs: make([]job, len(f.Base().Jobs))}
	clocks, err := m.clocks(f)
	if err != nil {
		return nil, err
	}
	if m.horizon, err = horizonOf(f); err != nil {
		return nil, err
	}
	m.families = []problem.Family{problem.AnyFamily}
	numbers := map[problem.Family]int{problem.AnyFamily: 0}
	number := func(family problem.Family) int {
		if _, known := numbers[family]; !known && len(f.Changeovers()) > 0 {
			numbers[family], m.families = len(m.families), append(m.families, family)
		}
		return numbers[family]
	}
	for i, clock := range clocks {
		m.lanes = append(m.lanes, &lane{clock: clock, index: i, mounted: number(f.Mounted(problem.Machine(i)))})
	}
	for j := range m.jobs {
		m.addJob(j).family = number(f.Family(j))
		if err := m.hold(256 + 128*len(m.jobs[j].options)); err != nil {
			return nil, err
		}
	}
	for _, j := range topological(f) {
		m.order = append(m.order, &m.jobs[j])
	}
	return m, m.narrowOptions()
}

// horizonOf returns a time by which every tidy plan has ended. It sees that no such plan can cost 2^62.
func horizonOf(f *problem.Factory) (time, error) {
	shop, worst := f.Base(), map[problem.Family]change{}
	for _, c := range f.Changeovers() {
		worst[c.To] = change{max(worst[c.To].time, c.Time), max(worst[c.To].cost, c.Cost)}
	}
	var earliest, latest time
	for _, b := range shop.Breaks {
		latest = max(latest, b.To)
	}
	for _, p := range f.Pauses() {
		latest = max(latest, p.To)
	}
	var total, weight, lumps exact.Int
	for j, given := range shop.Jobs {
		pin, _ := f.Pin(j)
		previous, moves := f.Previous(j)
		earliest, latest = min(earliest, shop.DueOf(j).From, previous.Start), max(latest, shop.DueOf(j).To, shop.Release(j), pin, previous.Start)
		_, length := shop.LengthRange(j)
		var wait time
		for _, before := range f.Predecessors(j) {
			wait = max(wait, before.Wait)
		}
		own, common := worst[f.Family(j)], worst[problem.AnyFamily]
		total, lumps = total.Add(wide(length+wait+max(own.time, common.time))), lumps.Add(wide(max(own.cost, common.cost)))
		weight = weight.Add(wide(max(given.Alpha, given.Beta)))
		if move, switching := f.MoveCosts(); moves {
			weight, lumps = weight.Add(wide(move)), lumps.Add(wide(switching))
		}
	}
	horizon := total.Add(wide(latest))
	if horizon.Above(wide(never/2)) || !wide(problem.CostLimit).Above(horizon.Sub(wide(earliest)).Mul(weight).Add(lumps)) {
		return 0, errors.New("the factory's numbers are too large for this kind of proof")
	}
	return time(horizon.Clamp(0, int64(never))), nil
}

func wide[T ~int64](x T) exact.Int { return exact.Of(int64(x)) }

// topological returns the jobs, each after its predecessors.
func topological(f *problem.Factory) (order []int) {
	seen := make([]bool, len(f.Base().Jobs))
	var visit func(j int)
	visit = func(j int) {
		if !seen[j] {
			seen[j] = true
			for _, before := range f.Predecessors(j) {
				visit(before.Job)
			}
			order = append(order, j)
		}
	}
	for j := range seen {
		visit(j)
	}
	return order
}

func (m *model) addJob(j int) *job {
	f, shop, job := m.factory, m.factory.Base(), &m.jobs[j]
	job.index, job.due, job.release, job.pin, job.deadline = j, shop.DueOf(j), shop.Release(j), m.horizon, m.horizon
	if pin, has := f.Pin(j); has {
		job.release, job.pin = max(job.release, pin), pin
	}
	if deadline, has := f.Deadline(j); has {
		job.deadline = min(deadline, m.horizon)
	}
	for _, before := range f.Predecessors(j) {
		job.before = append(job.before, link{&m.jobs[before.Job], before.Wait})
	}
	previous, moves := f.Previous(j)
	move, switching := f.MoveCosts()
	if m.costless || !moves {
		move, switching = 0, 0
	}
	if job.previous, job.move = previous.Start, cost(move); !m.costless {
		job.alpha, job.beta = cost(shop.Jobs[j].Alpha), cost(shop.Jobs[j].Beta)
	}
	var milestone *option
	for machine := range problem.Machine(shop.MachineCount()) {
		o := option{job: job, lane: m.lanes[machine], length: shop.Length(j, machine)}
		if machine != previous.Machine {
			o.switching = switching
		}
		switch {
		case o.length == problem.Barred:
		case o.length > 0:
			job.options = append(job.options, &o)
		case milestone == nil:
			milestone, o.lane = &o, &lane{clock: new(clock), index: len(m.lanes)}
			m.lanes, job.options = append(m.lanes, o.lane), append(job.options, milestone)
		default:
			milestone.switching = min(milestone.switching, o.switching)
		}
		o.clock = o.lane.clock
	}
	return job
}

// narrowOptions gives each option the starts that the dates of its job and of those before and after it leave, and deletes
// it if there are none.
func (m *model) narrowOptions() error {
	firstEnd, lastEnd := make([]time, len(m.jobs)), slices.Repeat([]time{never}, len(m.jobs))
	for _, job := range m.order {
		ready := job.release
		for _, before := range job.before {
			ready = max(ready, firstEnd[before.index]+before.wait)
		}
		firstEnd[job.index] = never
		for _, o := range job.options {
			o.first = o.fit(o.working(ready), o.length)
			firstEnd[job.index] = min(firstEnd[job.index], o.end(o.first))
		}
	}
	for _, job := range slices.Backward(m.order) {
		lastStart := time(-1)
		for _, o := range job.options {
			o.last = o.fitBack(min(o.working(job.pin+1)-1, o.endingBy(min(job.deadline, lastEnd[job.index]))), o.length)
			lastStart = max(lastStart, o.real(o.last))
		}
		for _, before := range job.before {
			lastEnd[before.index] = min(lastEnd[before.index], lastStart-before.wait)
		}
	}
	count := 0
	for j := range m.jobs {
		job := &m.jobs[j]
		job.options = slices.DeleteFunc(job.options, func(o *option) bool { return o.first > o.last })
		for _, o := range job.options {
			o.index, o.lane.options, count = count, append(o.lane.options, o), count+1
		}
	}
	return m.budget.Err()
}

// end returns the real time at which the job ends.
func (o *option) end(start time) time { return o.real(start+o.length-1) + 1 }

// endingBy returns the last start with which the job ends by a real time, were there no breaks.
func (o *option) endingBy(t time) time { return o.working(t) - o.length }

// settled returns a start from which on the job's cost never falls.
func (o *option) settled() (start time) {
	if o.alpha > 0 {
		start = max(start, o.endingBy(o.due.From-1)+1)
	}
	if o.move > 0 {
		start = max(start, o.working(o.previous))
	}
	return start
}

// cost returns all that the job pays but for its changeover, from its real start and end.
func (o *option) cost(start, end time) cost {
	return o.switching + o.alpha*cost(max(o.due.From-end, 0)) + o.beta*cost(max(end-o.due.To, 0)) + o.move*cost(max(start-o.previous, o.previous-start))
}
