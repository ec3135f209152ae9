package flow

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
)

// Limits names the rules of the task that can leave it without a plan.
func (t Task) Limits() string {
	switch {
	case !t.Rules.Has(problem.Pins):
		return "the hard deadlines"
	case !t.Rules.Has(problem.Deadlines):
		return "the fixed starts"
	}
	return "the hard deadlines and fixed starts"
}

// ConflictText says in one sentence why there is no plan, and is "" if that is not proved.
func (s Solved) ConflictText() string {
	c := s.Conflict
	if c == nil || len(c.Jobs) == 0 {
		return ""
	}
	unnamed := !slices.ContainsFunc(c.Jobs, func(j int) bool { return s.Jobs[j].Name != "" })
	text := listInWords(len(c.Jobs), "jobs", func(i int) string { return s.Label(c.Jobs[i]) })
	if unnamed {
		text = pick(len(c.Jobs), "Job ", "Jobs ", "Jobs ") + text
	}
	text += pick(len(c.Jobs), " cannot ", " cannot both ", " cannot all ") + s.demand()
	switch {
	case c.Short <= 0:
	case len(c.Machines) == 0:
		text += ": every schedule misses by at least " + s.Span(c.Short)
	default:
		text += fmt.Sprintf(": %s %s short", s.machinesAre(c.Machines), s.Span(c.Short))
	}
	return text + "."
}

// demand words what the jobs of the conflict are asked to do.
func (s Solved) demand() string {
	count, deadlines, pins := len(s.Conflict.Jobs), map[problem.Time]bool{}, []problem.Time{}
	var deadline problem.Time
	for _, j := range s.Conflict.Jobs {
		if at, ok := s.Factory.Deadline(j); ok {
			deadline, deadlines[at] = at, true
		}
		if at, ok := s.Factory.Pin(j); ok {
			pins = append(pins, at)
		}
	}
	switch {
	case len(pins) == 0 && len(deadlines) == 1:
		return "be done by " + s.Window(problem.At(deadline))
	case len(pins) == 0:
		return "meet their hard deadlines"
	case count == 1 && len(deadlines) == 0:
		return "start at " + s.StartAt(pins[0])
	case count == 1:
		return fmt.Sprintf("start at %s and be done by %s", s.StartAt(pins[0]), s.Window(problem.At(deadline)))
	case len(deadlines) == 0:
		return "keep their fixed starts"
	}
	return "keep their hard deadlines and fixed starts"
}

func (t Task) machinesAre(machines []problem.Machine) string {
	text := listInWords(len(machines), "machines", func(i int) string { return t.MachineLabel(machines[i]) })
	switch {
	case len(t.MachineNames) > 0:
	case t.MachineCount() == 1:
		text = "the machine"
	default:
		text = pick(len(machines), "machine ", "machines ", "machines ") + text
	}
	return text + pick(len(machines), " is", " are together", " are together")
}

// pick chooses the word for one, two or more.
func pick(count int, one, two, more string) string {
	return [...]string{one, two, more}[min(count, 3)-1]
}

// listInWords gives "A, B and C", and counts those beyond the first few.
func listInWords(count int, plural string, word func(index int) string) string {
	const most = 8
	var words []string
	for i := range count {
		if i == most-1 && count > most {
			words = append(words, fmt.Sprintf("%d more %s", count-i, plural))
			break
		}
		words = append(words, word(i))
	}
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return words[0]
}
