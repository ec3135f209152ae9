package factories

import (
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// This file derives simpler problems from a factory, such that each of its plans gives one of theirs that is no dearer.

// withoutRules returns the factory's shop, with each job released when its pin and its predecessors can let it start.
func withoutRules(f *problem.Factory) *problem.Shop {
	shop := *f.Base()
	if !f.Rules().Has(problem.Pins | problem.Precedence) {
		return &shop
	}
	shop.Terms = make([]problem.Terms, len(shop.Jobs))
	copy(shop.Terms, f.Base().Terms)
	for _, j := range topological(f) {
		pin, _ := f.Pin(j)
		release := max(shop.Release(j), pin)
		for _, before := range f.Predecessors(j) {
			least, _ := shop.LengthRange(before.Job)
			release = max(release, shop.Release(before.Job)+least+before.Wait)
		}
		shop.Terms[j].Release = release
	}
	if shop.Validate() != nil {
		return f.Base()
	}
	return &shop
}

// readConflict returns the factory of the jobs that a line names, on the machines that can run them. It has no costs, and
// only its first jobs keep their deadlines and pins.
func readConflict(whole *problem.Factory, lines *frame.Reader, budget frame.Budget) (*problem.Factory, error) {
	base := whole.Base()
	strict, err := lines.Number(1, int64(len(base.Jobs)))
	if err != nil {
		return nil, err
	}
	var jobs []int
	index := map[int]int{}
	for len(jobs) < int(strict) || lines.More() {
		number, err := lines.Number(1, int64(len(base.Jobs)))
		if err != nil {
			return nil, err
		}
		if _, twice := index[int(number)-1]; twice || len(jobs) == mostSearched {
			return nil, errors.New("it names a job twice, or more than 1024 jobs")
		}
		index[int(number)-1], jobs = len(jobs), append(jobs, int(number)-1)
	}
	shop := &problem.Shop{Jobs: make([]problem.Job, len(jobs)), Terms: make([]problem.Terms, len(jobs))}
	part, book := problem.NewFactory(shop), rulebookOf(whole)
	machines := map[problem.Machine]problem.Machine{problem.AllMachines: problem.AllMachines}
	for m := range problem.Machine(base.MachineCount()) {
		if slices.ContainsFunc(jobs, func(j int) bool { return base.Length(j, m) != problem.Barred }) {
			machines[m], shop.Machines = problem.Machine(shop.Machines), shop.Machines+1
			for i, j := range jobs {
				shop.Terms[i].Lengths = append(shop.Terms[i].Lengths, base.Length(j, m))
			}
			part.Mount(machines[m], whole.Mounted(m))
			addDetours(part, machines[m], whole, m, jobs, book)
		}
		if !budget.Fits(8*int64(len(jobs)*shop.Machines) + 256*int64(len(part.Changeovers()))) {
			return nil, frame.ErrMemory
		}
		if err := budget.Err(); err != nil {
			return nil, err
		}
	}
	for _, b := range base.Breaks {
		if m, kept := machines[b.Machine]; kept {
			shop.Breaks = append(shop.Breaks, problem.Break{From: b.From, To: b.To, Machine: m})
		}
	}
	for _, p := range whole.Pauses() {
		if m, kept := machines[p.Machine]; kept {
			part.AddPause(problem.Pause{From: p.From, To: p.To, Machine: m})
		}
	}
	for i, j := range jobs {
		shop.Terms[i].Release = base.Release(j)
		part.SetFamily(i, whole.Family(j))
		if deadline, has := whole.Deadline(j); has && i < int(strict) {
			part.SetDeadline(i, deadline)
		}
		if pin, has := whole.Pin(j); has && i < int(strict) {
			part.SetPin(i, pin)
		}
		for _, before := range whole.Predecessors(j) {
			if k, kept := index[before.Job]; kept {
				part.AddPredecessor(i, problem.Predecessor{Job: k, Wait: before.Wait})
			}
		}
	}
	return part, nil
}

// mostFamilies bounds the families among which detours are sought. A machine with more has free changeovers in a conflict.
const mostFamilies = 200

// addDetours gives a machine of a part the least times between its families, by way of any jobs of the whole.
func addDetours(part *problem.Factory, own problem.Machine, whole *problem.Factory, m problem.Machine, jobs []int, book rulebook) {
	families, shortest := []problem.Family{whole.Mounted(m)}, []time{problem.DateLimit}
	for j := 0; j < len(whole.Base().Jobs) && len(book) > 0; j++ {
		if length := whole.Base().Length(j, m); length > 0 {
			at := slices.Index(families, whole.Family(j))
			if at < 0 {
				at, families, shortest = len(families), append(families, whole.Family(j)), append(shortest, length)
			}
			if shortest[at] = min(shortest[at], length); len(families) > mostFamilies {
				return
			}
		}
	}
	detours, runs := make(table, len(families)), make([]bool, len(families))
	for a, from := range families {
		for _, to := range families {
			detours[a] = append(detours[a], book.between(m, from, to))
		}
		runs[a] = slices.ContainsFunc(jobs, func(j int) bool { return whole.Base().Length(j, m) > 0 && whole.Family(j) == from })
	}
	for via, length := range shortest {
		detours.bridge(via, length)
	}
	for a, from := range families {
		for b, to := range families {
			if (runs[a] || a == 0) && runs[b] && detours[a][b].time > 0 {
				part.AddChangeover(problem.Changeover{From: from, To: to, Machine: own, Time: detours[a][b].time})
			}
		}
	}
}
