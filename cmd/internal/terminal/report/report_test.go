package report

import (
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// inTurn returns jobs of length 1 that run one after the other, taking the machines in turn.
func inTurn(jobs, machines int, due problem.Time) flow.Solved {
	s := flow.Solved{Task: flow.Task{Shop: &format.Shop{Shop: problem.Shop{Machines: machines, Due: problem.At(due)}}, Source: new(flow.Source)}}
	s.Status = solver.Optimal
	for j := range jobs {
		s.Jobs = append(s.Jobs, problem.Job{Length: 1, Alpha: 1, Beta: 2})
		s.Schedule = append(s.Schedule, problem.Slot{Job: j, Start: problem.Time(j)})
		s.Machines = append(s.Machines, problem.Machine(j%machines))
	}
	s.Factory = &format.Factory{Factory: problem.NewFactory(&s.Shop.Shop)}
	return s
}

// jobsShown returns the first word of each row below the table's titles.
func jobsShown(t *testing.T, s flow.Solved, abridge bool) string {
	t.Helper()
	var text strings.Builder
	if err := Write(&text, s, abridge); err != nil {
		t.Fatal(err)
	}
	var jobs []string
	for _, row := range strings.Split(strings.TrimSpace(strings.Split(text.String(), "\n\n")[1]), "\n")[1:] {
		jobs = append(jobs, strings.Fields(row)[0])
	}
	return strings.Join(jobs, " ")
}

func TestJobsAreListedByMachine(t *testing.T) {
	if got := jobsShown(t, inTurn(5, 2, 3), true); got != "1 3 5 2 4" {
		t.Errorf("got %s", got)
	}
}

func TestLongScheduleShowsItsEndsAndTheDueDate(t *testing.T) {
	long := inTurn(200, 1, 50)
	if got, want := jobsShown(t, long, true), "1 2 3 4 5 ... 45 46 47 48 49 50 51 52 53 54 55 ... 196 197 198 199 200"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := jobsShown(t, long, false); strings.Count(got, " ") != 199 {
		t.Errorf("unabridged: got %s", got)
	}
}

func TestRoundingKeepsSmallNumbersVisible(t *testing.T) {
	for text, want := range map[string]int{"12": 0, "12.5": 1, "465.666666667": 2, "0.333": 2, "0.00417": 4} {
		number, err := format.ParseDecimal(text)
		if got := placesToShow(number); err != nil || got != want {
			t.Errorf("%s: got %d places, want %d", text, got, want)
		}
	}
}
