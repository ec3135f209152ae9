package samples

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
)

// Factory is one line of a set.
type Factory struct {
	*problem.Factory
	Name        string
	Feasible    bool         // false if it has no plan, and then the costs are 0
	Best, Bound problem.Cost // of a known plan, and below every plan
}

// Factories returns a set such as "small", "factory", "setups", "landing" or "jobshop". It skips the test without
// CDD_RULES.
func Factories(t testing.TB, set string) []Factory {
	t.Helper()
	all, err := Load(filepath.Join(Folder(t, "CDD_RULES"), set+".jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// Load reads a file of a set.
func Load(path string) ([]Factory, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var all []Factory
	for line := range bytes.Lines(data) {
		var r record
		if err := json.Unmarshal(line, &r); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, len(all)+1, err)
		}
		sample := Factory{Factory: r.factory(), Name: r.Name, Feasible: r.Best != nil}
		if sample.Feasible {
			sample.Best, sample.Bound = *r.Best, r.Bound
		}
		if sample.Name == "" {
			sample.Name = fmt.Sprint("line-", len(all)+1)
		}
		if err := sample.Validate(); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, len(all)+1, err)
		}
		all = append(all, sample)
	}
	return all, nil
}

type record struct {
	Name     string
	Best     *problem.Cost
	Bound    problem.Cost
	Machines int
	Jobs     []struct {
		P           any
		Alpha, Beta problem.Weight
		Due         problem.Time   `json:"due_date"`
		Window      []problem.Time `json:"due_window"`
		Release     problem.Time
		Family      problem.Family
		After       []any
		Deadline    *problem.Time `json:"hard_deadline"`
		Pin         *problem.Time `json:"fixed_start"`
		Previous    []problem.Time
	}
	Breaks, Pauses [][]problem.Time
	Changeovers    [][]any
	Mounted        []any
	Move           problem.Weight `json:"move_cost"`
	Switch         problem.Cost   `json:"switch_cost"`
	Times          [][]problem.Time
}

func (r record) factory() *problem.Factory {
	whole := func(v any) problem.Time {
		if v == nil {
			return problem.Barred
		}
		return problem.Time(v.(float64))
	}
	family := func(v any) problem.Family {
		if v == nil {
			return problem.AnyFamily
		}
		return problem.Family(v.(string))
	}
	stop := func(v []problem.Time) problem.Break {
		return problem.Break{From: v[0], To: v[1], Machine: problem.Machine(append(v, 0)[2] - 1)}
	}
	shop := &problem.Shop{Machines: r.Machines, Jobs: make([]problem.Job, len(r.Jobs)), Terms: make([]problem.Terms, len(r.Jobs))}
	f := problem.NewFactory(shop)
	for j, job := range r.Jobs {
		shop.Jobs[j] = problem.Job{Alpha: job.Alpha, Beta: job.Beta}
		shop.Terms[j] = problem.Terms{Release: job.Release, Due: new(problem.At(job.Due))}
		if job.Window != nil {
			shop.Terms[j].Due = &problem.Window{From: job.Window[0], To: job.Window[1]}
		}
		if lengths, ok := job.P.([]any); ok {
			for _, p := range lengths {
				shop.Terms[j].Lengths = append(shop.Terms[j].Lengths, whole(p))
			}
			shop.Jobs[j].Length, _ = shop.LengthRange(j)
		} else {
			shop.Jobs[j].Length = whole(job.P)
		}
		f.SetFamily(j, job.Family)
		for _, before := range job.After {
			pair, ok := before.([]any)
			if !ok {
				pair = []any{before, 0.0}
			}
			f.AddPredecessor(j, problem.Predecessor{Job: int(whole(pair[0])) - 1, Wait: whole(pair[1])})
		}
		if job.Deadline != nil {
			f.SetDeadline(j, *job.Deadline)
		}
		if job.Pin != nil {
			f.SetPin(j, *job.Pin)
		}
		if job.Previous != nil {
			f.SetPrevious(j, problem.Placement{Machine: problem.Machine(job.Previous[0] - 1), Start: job.Previous[1]})
		}
	}
	for _, b := range r.Breaks {
		shop.Breaks = append(shop.Breaks, stop(b))
	}
	for _, p := range r.Pauses {
		f.AddPause(problem.Pause(stop(p)))
	}
	for _, c := range r.Changeovers {
		c = append(c, 0.0, 0.0)
		f.AddChangeover(problem.Changeover{From: family(c[0]), To: family(c[1]), Time: whole(c[2]), Cost: problem.Cost(whole(c[3])), Machine: problem.Machine(whole(c[4]) - 1)})
	}
	for m, name := range r.Mounted {
		f.Mount(problem.Machine(m), family(name))
	}
	f.SetMoveCosts(r.Move, r.Switch)
	unpack(f, r.Times)
	return f
}

// unpack gives each job a family of its own. Row 0 of the times is for the mounted family, and row j for job j's.
func unpack(f *problem.Factory, times [][]problem.Time) {
	family := func(number int) problem.Family { return problem.Family(fmt.Sprint("F", number)) }
	for from, row := range times {
		if from == 0 {
			f.Mount(0, family(0))
		} else {
			f.SetFamily(from-1, family(from))
		}
		for j, time := range row {
			if from != j+1 {
				f.AddChangeover(problem.Changeover{From: family(from), To: family(j + 1), Machine: problem.AllMachines, Time: time})
			}
		}
	}
}
