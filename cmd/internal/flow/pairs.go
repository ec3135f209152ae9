package flow

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/problem/format"
)

// pair is a schedule with the instance that it is checked against.
type pair struct {
	Task
	solution *format.Solution // nil if the file lacks one
	// unasked is set when the schedule says that it is for another instance or due date than the flags name.
	unasked bool
	point   *formulations.Solution // nil unless the schedule is a MIP solver's
	fault   string                 // of a due factor that is not the task's
}

func (p pair) claimsABound() bool {
	return p.solution != nil && (p.solution.Status == format.Optimal || p.solution.Status == format.Infeasible || p.solution.Bound != nil)
}

// readPairs reads both files and finds each schedule's instance. The flags pick from a file of several results. If
// they pick none, all are checked against the flags' instance, and so found at fault.
func (f *Verify) readPairs(l Listener, jobs, schedule File) ([]pair, error) {
	jobs, err := f.input.adopt(l, jobs, slices.Concat(f.input.Settings(), f.input.recorded(f.Replan.settings())))
	if err = cmp.Or(f.input.due.check(), err); err != nil {
		return nil, err
	}
	sources, err := f.input.read(l, jobs)
	if err != nil {
		return nil, err
	}
	solutions, point, err := readSchedules(l, schedule, f.reading)
	if err == nil {
		err = f.recallFrom(jobs.project, jobs.Name, solutions)
	}
	if err != nil {
		return nil, err
	}
	var (
		pairs []pair
		notes dueNotes
	)
	for i := range solutions {
		from, err := sourceOf(sources, solutions, i)
		if err != nil {
			return nil, err
		}
		more, err := f.pairsOf(&notes, from, &solutions[i])
		if err != nil {
			return nil, err
		}
		pairs = append(pairs, more...)
	}
	if point != nil {
		if len(pairs) > 1 {
			return nil, fmt.Errorf("%s solves one model, and there are %d due dates: give the one that the export had", schedule.Name, len(pairs))
		}
		pairs[0].point = point
	}
	notes.print(l)
	asked := slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return p.unasked })
	if len(asked) == 0 {
		return pairs, nil
	}
	if len(asked) < len(pairs) {
		l.notef("%s: skipped %s for other instances or due dates", schedule.Name, termtext.Count(len(pairs)-len(asked), "schedule"))
	}
	lacking, err := f.unanswered(sources, asked)
	return append(asked, lacking...), err
}

// unanswered returns a pair without a solution for each task of the batch that no schedule is for.
func (f *Verify) unanswered(sources []*Source, pairs []pair) (lacking []pair, fault error) {
	type key struct {
		from *Source
		due  string
	}
	answered := map[key]bool{}
	for _, p := range pairs {
		answered[key{p.Source, p.dueKey()}], answered[key{p.Source, "any"}] = true, true
	}
	for _, from := range sources {
		tasks, err := f.input.due.tasks(from)
		if err != nil && !answered[key{from, "any"}] {
			// A schedule would have brought its own due date, and any will do to name the list.
			stand, err := from.DueAt("0")
			if err != nil {
				return nil, err
			}
			lacking = append(lacking, pair{Task: stand})
		}
		for _, t := range tasks {
			if err == nil && !answered[key{from, t.dueKey()}] {
				lacking = append(lacking, pair{Task: t})
			}
		}
	}
	return lacking, nil
}

func readSolutions(l Listener, file File, options format.Options) ([]format.Solution, error) {
	stream, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	solutions, notes, err := format.ReadSolutions(stream, file.Name, options)
	l.notes(notes)
	return solutions, err
}

// dueNotes gathers the schedules whose own due date needs a note, each with the task that it states, so that a file of
// many gets one note of each kind.
type dueNotes struct{ taken, overruled []pair }

func (n *dueNotes) print(l Listener) {
	note := func(message string, pairs []pair, word func(Task) string) {
		if len(pairs) == 0 {
			return
		}
		if len(pairs) > 1 {
			message += fmt.Sprintf(", and likewise for %d more", len(pairs)-1)
		}
		l.notef("%v: "+message, pairs[0].solution.Location, word(pairs[0].Task))
	}
	note("took the due date %s from the schedule", n.taken, Task.DueText)
	note("to check it for its own due date, pass --due-date %s", n.overruled, Task.dueFlag)
}

func sourceOf(sources []*Source, solutions []format.Solution, index int) (*Source, error) {
	switch number := solutions[index].Number; {
	case len(sources) == 1:
		return sources[0], nil
	case number >= 1 && number <= len(sources):
		return sources[number-1], nil
	case number == 0 && len(solutions) == len(sources):
		return sources[index], nil
	}
	return nil, fmt.Errorf("%s holds %d job lists: say with --instance which one the schedule is for", sources[0].File, len(sources))
}

// pairsOf settles the due date: that of the flags, else that of the job list, else the schedule's own.
func (f *Verify) pairsOf(notes *dueNotes, from *Source, solution *format.Solution) ([]pair, error) {
	tasks, err := f.input.due.tasks(from)
	byFactor := solution.DueFactor != nil && !solution.StatesDueDate()
	states := solution.StatesDueDate() || byFactor
	undated := errors.Is(err, format.ErrNoDueDate) && states
	if err != nil && !undated {
		return nil, err
	}
	unasked := f.input.instance != 0 && solution.Number != 0 && solution.Number != from.Number
	if !states {
		pairs := make([]pair, len(tasks))
		for i, t := range tasks {
			pairs[i] = pair{Task: t, solution: solution, unasked: unasked}
		}
		return pairs, nil
	}
	stated := pair{solution: solution, unasked: unasked}
	if byFactor {
		stated.Task, err = from.task(from.list.WithDueFactor(solution.DueFactor.String()))
	} else {
		stated.Task, err = from.task(solution.FactoryOf(from.list))
	}
	switch {
	case undated && err != nil:
		return nil, fmt.Errorf("%s: %w", from.Title(), err)
	case undated:
		notes.taken = append(notes.taken, stated)
		return []pair{stated}, nil
	}
	// A date that makes no valid shop matches none, and is then a false claim like any other.
	match := slices.IndexFunc(tasks, func(t Task) bool { return err == nil && t.dueKey() == stated.dueKey() })
	if match < 0 && err == nil && !f.input.due.given() {
		notes.overruled = append(notes.overruled, stated)
	}
	checked := pair{Task: tasks[max(match, 0)], solution: solution, unasked: unasked || match < 0 && f.input.due.given()}
	if match < 0 && byFactor {
		checked.fault = fmt.Sprintf("the solution is for the due factor %v, which gives another due date", *solution.DueFactor)
	}
	return []pair{checked}, nil
}
