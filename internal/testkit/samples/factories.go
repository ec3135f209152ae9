package samples

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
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

// Load reads a file of a set: JSON Lines in format 3, each with its name, best and bound.
func Load(path string) ([]Factory, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var all []Factory
	for line := range bytes.Lines(data) {
		sample, err := read(line, len(all)+1)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, len(all)+1, err)
		}
		all = append(all, sample)
	}
	return all, nil
}

func read(line []byte, number int) (Factory, error) {
	var (
		known struct {
			Name        string
			Best, Bound *problem.Cost
			Times       [][]problem.Time
		}
		keys map[string]json.RawMessage
	)
	if err := errors.Join(json.Unmarshal(line, &known), json.Unmarshal(line, &keys)); err != nil {
		return Factory{}, err
	}
	for _, key := range []string{"name", "best", "bound", "times"} {
		delete(keys, key)
	}
	bare, err := json.Marshal(keys)
	if err != nil {
		return Factory{}, err
	}
	reading, err := format.ReadFactories(bytes.NewReader(bare), "the line", format.FactoryOptions{})
	if err != nil {
		return Factory{}, err
	}
	factory, err := reading.Factories[0].WithOwnDueDates()
	if err != nil {
		return Factory{}, err
	}
	unpack(factory.Factory, known.Times)
	sample := Factory{Factory: factory.Factory, Name: cmp.Or(known.Name, fmt.Sprint("line-", number))}
	if known.Best != nil && known.Bound != nil {
		sample.Feasible, sample.Best, sample.Bound = true, *known.Best, *known.Bound
	}
	return sample, sample.Validate()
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
