package flow

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/factory/review"
	"github.com/cddsolve/cddsolve/internal/suggest"
	"github.com/cddsolve/cddsolve/problem"
)

// JobName is the Label of job j as a sentence needs it: "job 3" for one without a name.
func (t Task) JobName(j int) string {
	if t.Jobs[j].Name == "" {
		return "job " + t.Label(j)
	}
	return t.Jobs[j].Name
}

// OrderOf returns the order that job j is a step of, and else its Label.
func (t Task) OrderOf(j int) string {
	if order, _ := t.Factory.Step(j); order != "" {
		return order
	}
	return t.Label(j)
}

// subject is a job or an order that the user names.
type subject struct {
	name string
	jobs []int
}

// find looks among the orders, the jobs, and then the planner's own columns, such as a number or a customer. It prefers the
// exact spelling.
func (t Task) find(name string) (subject, error) {
	name = strings.TrimSpace(name)
	labels := []func(int) string{t.OrderOf, t.Label}
	for _, own := range t.ownColumns("-") {
		labels = append(labels, func(j int) string { return own.Cells[j] })
	}
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		for _, label := range labels {
			var found subject
			for j := range t.Jobs {
				if same(label(j), name) && cmp.Or(found.name, label(j)) == label(j) {
					found = subject{label(j), append(found.jobs, j)}
				}
			}
			if found.jobs != nil {
				return found, nil
			}
		}
	}
	names, spelt := []string{}, map[string]string{}
	for _, label := range labels {
		for j := range t.Jobs {
			if lower := strings.ToLower(label(j)); lower != "" && spelt[lower] == "" {
				names, spelt[lower] = append(names, lower), label(j)
			}
		}
	}
	nearest := suggest.Nearest(name, names)
	if within := slices.IndexFunc(names, func(n string) bool { return strings.Contains(n, strings.ToLower(name)) }); nearest == "" && within >= 0 {
		nearest = names[within]
	}
	if nearest != "" {
		return subject{}, fmt.Errorf("there is no job or order %q; did you mean %q?", name, spelt[nearest])
	}
	if len(names) == 0 {
		return subject{}, fmt.Errorf("there is no job or order %q", name)
	}
	return subject{}, fmt.Errorf("there is no job or order %q; there are %s", name, listInWords(len(t.Jobs), "jobs", t.Label))
}

// LateOrder is an order, or a job that belongs to none, that ends after its due date.
type LateOrder struct {
	Name string
	Job  int          // the step that is the latest
	Late problem.Time // by how much
	Cost problem.Cost // of all its lateness
	Why  string
}

// LateOrders returns the late orders that cost the most, dearest first, and how many there are in all.
func (s Solved) LateOrders(most int) (late []LateOrder, count int) {
	if s.Planless() {
		return nil, 0
	}
	plan, account, byOrder := s.Plan(), s.Account(), map[string]int{}
	dearer := func(a, b LateOrder) int {
		return cmp.Or(cmp.Compare(b.Cost, a.Cost), cmp.Compare(b.Late, a.Late), a.Job-b.Job)
	}
	for _, slot := range plan.Schedule {
		j, outcome := slot.Job, s.Outcome(slot, plan.MachineOf(slot.Job))
		if account != nil {
			outcome = account.Jobs[j].Outcome
		}
		if outcome.Tardiness == 0 || !s.Dated(j) || s.isMakespan(j) {
			continue
		}
		order, _ := s.Factory.Step(j)
		if at, known := byOrder[order]; known {
			if late[at].Cost += outcome.Cost; outcome.Tardiness > late[at].Late {
				late[at].Job, late[at].Late = j, outcome.Tardiness
			}
			continue
		}
		if order != "" {
			byOrder[order] = len(late)
		}
		late, count = append(late, LateOrder{Job: j, Late: outcome.Tardiness, Cost: outcome.Cost}), count+1
		if len(byOrder) == 0 && len(late)/4 > most { // a million jobs need not all be kept
			slices.SortFunc(late, dearer)
			late = late[:most]
		}
	}
	slices.SortFunc(late, dearer)
	if late = late[:min(len(late), most)]; len(late) > 0 {
		facts := s.review()
		for i := range late {
			late[i].Name, late[i].Why = s.OrderOf(late[i].Job), s.why(facts, late[i].Job)
		}
	}
	return late, count
}

// isMakespan reports whether job j is a milestone that only measures how long its predecessors take.
func (t Task) isMakespan(j int) bool {
	_, longest := t.LengthRange(j)
	return longest == 0 && t.DueOf(j) == problem.At(0) && len(t.Factory.Predecessors(j)) > 0
}

func (s Solved) review() *review.Plan {
	return review.New(s.Factory.Factory).Of(s.Plan(), review.Orders{Dated: s.Dated, Together: func(a, b int) bool {
		first, _ := s.Factory.Step(a)
		second, _ := s.Factory.Step(b)
		return first != "" && first == second
	}})
}

// why words the reason for a late job.
func (s Solved) why(facts *review.Plan, j int) string {
	r, text := facts.Why(j), ""
	switch r.Cause {
	case review.TooLong:
		if s.DueOf(j).To <= 0 {
			return "overdue from the start; even alone it would end at " + s.EndAt(r.End)
		}
		return "too long even alone: it would end at " + s.EndAt(r.End)
	case review.Free:
		return "being late costs it nothing"
	case review.HeldUp:
		text = fmt.Sprintf("held up by %s, which ends at %s", s.JobName(r.Other), s.EndAt(r.End))
	case review.Pinned:
		pin, _ := s.Factory.Pin(r.Step)
		text = "its start is fixed at " + s.StartAt(pin)
	case review.Overloaded:
		text = fmt.Sprintf("%s overloaded by %s up to %s", s.machinesAre(r.Machines), s.Duration(r.Short), s.Window(problem.At(r.By)))
	case review.GivesWay:
		text = fmt.Sprintf("gives way to %s, which is dearer to delay", s.JobName(r.Other))
	case review.Blocked:
		text = fmt.Sprintf("gives way to %s, which has a hard deadline", s.JobName(r.Other))
		if _, pinned := s.Factory.Pin(r.Other); pinned {
			text = fmt.Sprintf("gives way to %s, whose start is fixed", s.JobName(r.Other))
		}
	case review.Unknown:
		text = "no single cause is known"
	}
	if _, step := s.Factory.Step(r.Step); r.Step != j {
		return fmt.Sprintf("held up by its step %s: %s", step, text)
	}
	return text
}
