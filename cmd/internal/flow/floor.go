package flow

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/internal/factory/review"
	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// floor is what a planner says of single jobs. Unlike a column it also reaches a step that comes from a
// routing, and so has no row.
type floor struct{ pins, running []string }

func (f *floor) settings() setting.List {
	return setting.List{
		{Name: "pin", Value: setting.Repeated(&f.pins, "JOB=WHEN"), Usage: "the job starts exactly then; JOB=WHEN@MACHINE fixes its machine too; may be repeated"},
		{Name: "running", Value: setting.Repeated(&f.running, "JOB=END"), Usage: "the job is under way and will end then; add @MACHINE if it has a choice; may be repeated"},
	}
}

// Placing is the value of --pin or --running.
type Placing struct{ Job, When, Machine string }

// ParsePlacing cuts at the last equals sign, since a job's name may have one.
func ParsePlacing(text string) Placing {
	at := strings.LastIndexByte(text, '=')
	when, machine, _ := strings.Cut(text[at+1:], "@")
	return Placing{strings.TrimSpace(text[:max(at, 0)]), strings.TrimSpace(when), strings.TrimSpace(machine)}
}

func (p Placing) String() string { return strings.TrimSuffix(p.Job+"="+p.When+"@"+p.Machine, "@") }

// Handles returns the name of each job in a Placing: its Label, or for the second of that name "Shelf #2". A step keeps
// its name when it is the last of its order, which the Label does not.
func (t Task) Handles() []string {
	handles, seen := make([]string, len(t.Jobs)), map[string]int{}
	for j := range handles {
		label := strings.TrimSpace(t.Label(j))
		if order, step := t.Factory.Step(j); order != "" {
			label = order + " / " + step
		}
		if seen[label]++; seen[label] > 1 {
			label += " #" + strconv.Itoa(seen[label])
		}
		handles[j] = label
	}
	return handles
}

// Placing returns the value that names a job, a time and a machine.
func (t Task) Placing(handle, when string, m problem.Machine) Placing {
	if t.MachineCount() == 1 {
		return Placing{Job: handle, When: when}
	}
	return Placing{handle, when, t.MachineLabel(m)}
}

// Moment returns the time that a setting's value names, as format.FactoryList.Moment does.
func (t Task) Moment(name, text string) (problem.Time, bool, error) {
	return t.Source.list.Moment(t.Factory, "--"+name, text)
}

// Line returns where job j first stands in its file, or 0.
func (t Task) Line(j int) int { return t.Source.list.Line(j) }

func (f *floor) apply(l Listener, t Task) (Task, error) {
	if len(f.pins)+len(f.running) == 0 {
		return t, nil
	}
	p := placer{Task: t, Listener: l, rules: sketch.Of(t.Factory.Factory), facts: review.New(t.Factory.Factory), jobs: map[string]int{}}
	for j, handle := range t.Handles() {
		if p.jobs[handle] = j; !strings.HasPrefix(handle, t.Label(j)+" #") {
			p.jobs[t.Label(j)] = j
		}
	}
	p.rules.Terms = append(p.rules.Terms, make([]problem.Terms, len(t.Jobs)-len(p.rules.Terms))...)
	for _, each := range []struct {
		name   string
		values []string
		apply  func(string) error
	}{{"pin", f.pins, p.pin}, {"running", f.running, p.run}} {
		for _, text := range each.values {
			if err := each.apply(text); err != nil {
				_, cause := format.Blamed(err)
				return t, format.Blame("--"+each.name, &StaleValue{text, cause})
			}
		}
	}
	t = t.with(t.Factory, p.rules.Build())
	return t, t.Explain(t.Factory.Validate())
}

// StaleValue is the cause of an error about one value of a setting that may be repeated.
type StaleValue struct {
	Value string
	Err   error
}

func (e *StaleValue) Error() string { return fmt.Sprintf("%q: %v", e.Value, e.Err) }
func (e *StaleValue) Unwrap() error { return e.Err }

// placer writes placings into the rules of a task.
type placer struct {
	Task
	Listener
	rules *sketch.Factory
	facts *review.Factory
	jobs  map[string]int // by handle
}

func (p placer) machine(name string) (problem.Machine, error) {
	for m := range problem.Machine(p.MachineCount()) {
		if strings.EqualFold(p.MachineLabel(m), name) {
			return m, nil
		}
	}
	return 0, fmt.Errorf("there is no machine %q", name)
}

// place finds the job and the time of a placing, and keeps the job to its machine. The job is -1 if it is finished, or if
// the time is before the given one.
func (p placer) place(name, text string, from problem.Time) (j int, at problem.Time, err error) {
	placing := ParsePlacing(text)
	j, known := p.jobs[placing.Job]
	finished := slices.Contains(p.Source.finished, placing.Job)
	// Where no order has two steps left, the jobs are no steps any more, and have their orders' names.
	if order, _, _ := strings.Cut(placing.Job, " / "); !known && !finished && slices.Contains(p.Source.finished, order) {
		j, known = p.jobs[order]
		known = known && p.Handles()[j] == order
	}
	switch {
	case placing.Job == "" || placing.When == "":
		return 0, 0, errors.New("name a job and a time, as in Shelf=8h")
	case !known && finished:
		return -1, 0, nil
	case !known:
		return 0, 0, fmt.Errorf("there is no job %q", placing.Job)
	}
	at, exact, err := p.Moment(name, placing.When)
	switch {
	case err != nil:
		return 0, 0, err
	case at < from:
		p.notef("%s: %s is over, so %s is planned in full and at any time", p.Source.Title(), placing.When, placing.Job)
		return -1, 0, nil
	case !exact:
		p.notef("%s: times go in steps of %s, so %s stands for %s", p.Source.Title(), p.Span(1), p.StartAt(at), placing.When)
	}
	if placing.Machine == "" {
		return j, at, nil
	}
	m, err := p.machine(placing.Machine)
	if err == nil && p.Length(j, m) == problem.Barred {
		err = fmt.Errorf("%s cannot run on %s", placing.Job, placing.Machine)
	}
	p.confine(j, m, p.Length(j, m))
	return j, at, err
}

func (p placer) confine(j int, m problem.Machine, length problem.Time) {
	if p.rules.Jobs[j].Length, p.rules.Terms[j].Lengths = length, nil; p.MachineCount() > 1 {
		p.rules.Terms[j].Lengths = slices.Repeat([]problem.Time{problem.Barred}, p.MachineCount())
		p.rules.Terms[j].Lengths[m] = length
	}
}

func (p placer) pin(text string) error {
	j, start, err := p.place("pin", text, 0)
	if err == nil && j >= 0 {
		p.rules.Rules[j].Pin = &start
	}
	return err
}

// run makes a job go on from the first moment at which its machine is open.
func (p placer) run(text string) error {
	j, end, err := p.place("running", text, 1)
	if err != nil || j < 0 {
		return err
	}
	var machines []problem.Machine
	for m := range problem.Machine(p.MachineCount()) {
		if p.rules.Length(j, m) != problem.Barred {
			machines = append(machines, m)
		}
	}
	if len(machines) != 1 {
		return fmt.Errorf("name its machine, as in @%s", p.MachineLabel(machines[0]))
	}
	m := machines[0]
	left := p.facts.Open(m, problem.Window{To: end})
	if left == 0 {
		return fmt.Errorf("%s is closed until then", p.MachineLabel(m))
	}
	start, after := problem.Time(0), end
	for start+1 < after {
		if middle := start + (after-start)/2; p.facts.Open(m, problem.Window{To: middle}) == 0 {
			start = middle
		} else {
			after = middle
		}
	}
	p.confine(j, m, left)
	p.rules.Terms[j].Release, p.rules.Rules[j].Pin, p.rules.Mounted[m] = 0, &start, problem.AnyFamily
	return nil
}
