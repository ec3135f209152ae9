package problem

import (
	"slices"
	"strconv"
)

// Machine is the index of a machine in a Shop, from 0.
type Machine int

// AllMachines is the machine of a Break that stops every machine.
const AllMachines Machine = -1

// Barred is a job's length on a machine that cannot run it.
const Barred Time = -1

// Window is the time from From to To, both included. A job that ends within its due window costs nothing.
type Window struct{ From, To Time }

// At returns the window that is a single due date.
func At(date Time) Window { return Window{date, date} }

// Break stops one machine or all. A job may end at From or start at To, and never runs between them. Breaks may
// overlap each other, and one of no length stops nothing.
type Break struct {
	From, To Time
	Machine  Machine
}

// Stops reports whether the break takes any time from a machine.
func (b Break) Stops(m Machine) bool {
	return b.From < b.To && (b.Machine == AllMachines || b.Machine == m)
}

// Terms are what a job of a Shop has beyond a Job. The zero value adds nothing.
type Terms struct {
	Due     *Window // the job's own, in place of the shop's; it may lie before time 0
	Release Time    // the job cannot start earlier
	Lengths []Time  // if not empty, a length or Barred for each machine, in place of Job.Length
}

// Shop is the general problem: several machines, free from time 0, with due windows, release times and breaks.
//
// A job runs once, on one machine, without a pause. If it ends at C and is due in the window [d₁, d₂], it costs
//
//	α·max(0, d₁ − C) + β·max(0, C − d₂).
//
// Machines may stand idle, so a plan always exists. A job of length 0 takes no machine time: it overlaps neither a job
// nor a break.
//
// A shop is plain when it says no more than an Instance can. Shop and Instance share their jobs, so that going from
// one to the other costs nothing.
type Shop struct {
	Jobs  []Job
	Terms []Terms // empty, or one for each job
	Due   Window  // of every job without its own

	Machines     int      // 0 means 1
	MachineNames []string // empty, or one for each machine
	Breaks       []Break
}

// Shop returns the instance as a plain shop with the same Jobs.
func (in *Instance) Shop() *Shop { return &Shop{Jobs: in.Jobs, Due: At(in.DueDate)} }

// Plain returns the Instance that has the same schedules and costs, or false if there is none.
func (s *Shop) Plain() (*Instance, bool) {
	due, common := s.CommonDue()
	stopped := slices.ContainsFunc(s.Breaks, func(b Break) bool { return b.Stops(0) && b.To > 0 })
	released := slices.ContainsFunc(s.Terms, func(t Terms) bool { return t.Release != 0 })
	if s.MachineCount() != 1 || !common || due.From != due.To || due.From < 0 || stopped || released {
		return nil, false
	}
	in := &Instance{Jobs: s.Jobs, DueDate: due.From}
	if slices.ContainsFunc(s.Terms, func(t Terms) bool { return len(t.Lengths) > 0 }) {
		in.Jobs = slices.Clone(s.Jobs)
		for j := range in.Jobs {
			in.Jobs[j].Length = s.Length(j, 0)
		}
	}
	return in, true
}

// MachineCount returns the number of machines, which is at least 1.
func (s *Shop) MachineCount() int { return max(s.Machines, 1) }

// Length returns the length of job j on a machine, or Barred.
func (s *Shop) Length(j int, m Machine) Time {
	if len(s.Terms) > 0 && len(s.Terms[j].Lengths) > 0 {
		return s.Terms[j].Lengths[m]
	}
	return s.Jobs[j].Length
}

// LengthRange returns the least and the greatest length of job j on the machines that can run it. Both are Barred if
// none can.
func (s *Shop) LengthRange(j int) (least, greatest Time) {
	if len(s.Terms) == 0 || len(s.Terms[j].Lengths) == 0 {
		return s.Jobs[j].Length, s.Jobs[j].Length
	}
	least, greatest = Barred, Barred
	for _, length := range s.Terms[j].Lengths {
		if length != Barred && (least == Barred || length < least) {
			least = length
		}
		greatest = max(greatest, length)
	}
	return least, greatest
}

// TotalLength returns Σ p, taking each job's least length.
func (s *Shop) TotalLength() Time {
	var total Time
	for j := range s.Jobs {
		least, _ := s.LengthRange(j)
		total += least
	}
	return total
}

// DueOf returns the due window of job j: its own, or else the shop's.
func (s *Shop) DueOf(j int) Window {
	if len(s.Terms) > 0 && s.Terms[j].Due != nil {
		return *s.Terms[j].Due
	}
	return s.Due
}

// CommonDue returns the window in which all jobs are due, or false if they differ.
func (s *Shop) CommonDue() (Window, bool) {
	if len(s.Terms) == 0 {
		return s.Due, true
	}
	first := s.DueOf(0)
	for j := range s.Terms {
		if s.DueOf(j) != first {
			return Window{}, false
		}
	}
	return first, true
}

// Release returns the time before which job j cannot start.
func (s *Shop) Release(j int) Time {
	if len(s.Terms) > 0 {
		return s.Terms[j].Release
	}
	return 0
}

// Label returns the name of job j, or its position from 1 when it has none.
func (s *Shop) Label(j int) string { return (&Instance{Jobs: s.Jobs}).Label(j) }

// MachineLabel returns the name of a machine, or its number from 1 when it has none.
func (s *Shop) MachineLabel(m Machine) string {
	if int(m) < len(s.MachineNames) && s.MachineNames[m] != "" {
		return s.MachineNames[m]
	}
	return strconv.Itoa(int(m) + 1)
}
