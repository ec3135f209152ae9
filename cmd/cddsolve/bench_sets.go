package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/bench"
	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
)

// The default numbers of jobs.
const benchListSize, benchShopSize = 1000, 100

// parseFactor refuses what solve's --due-factor would.
func parseFactor(text string) (string, error) {
	if err := new(flow.Input).Settings().Set("due-factor", text); err != nil {
		return "", errors.Unwrap(err)
	}
	return text, nil
}

// inputWith returns the input flags with these due factors.
func (f *benchFlags) inputWith(factors []string) (*flow.Input, error) {
	input := f.input
	if len(factors) == 0 {
		return &input, nil
	}
	return &input, input.Settings().Set("due-factor", strings.Join(factors, ","))
}

func instancesOf(tasks []flow.Task, number int) []bench.Instance {
	instances := make([]bench.Instance, len(tasks))
	for i, t := range tasks {
		instances[i] = bench.Instance{Factory: t.Factory, Number: number}
		instances[i].Factor, instances[i].FactorTo = t.DueFactor()
	}
	return instances
}

// fileSets reads every file before anything is timed.
func (f *benchFlags) fileSets(c *console, paths []string) (sets []bench.Set, err error) {
	input, err := f.inputWith(f.factors)
	if err := cmp.Or(err, refuseWithFiles(f.flags, "family", "jobs", "seed", "count"), checkInputs(paths)); err != nil {
		return nil, err
	}
	for _, path := range paths {
		tasks, err := c.load(input, []string{path})
		if err != nil {
			return nil, err
		}
		set := bench.Set{Name: inputName(path), IsFile: true, Jobs: len(tasks[0].Jobs), Lists: len(tasks)}
		if slices.ContainsFunc(tasks, func(t flow.Task) bool { return len(t.Jobs) != set.Jobs }) {
			set.Jobs = 0
		}
		best := f.knownBest(path)
		set.HasBest = slices.ContainsFunc(best, func(cost *format.Decimal) bool { return cost != nil })
		set.Load = func(i int) ([]bench.Instance, error) {
			number := tasks[i].Source.Number
			instances := instancesOf(tasks[i:i+1], number)
			if number <= len(best) {
				instances[0].Best = best[number-1]
			}
			return instances, nil
		}
		sets = append(sets, set)
	}
	return sets, nil
}

// knownBest returns the best known costs of a file's lists, unless flags make other problems of them. A pipe cannot be read
// again, and so has none.
func (f *benchFlags) knownBest(path string) []*format.Decimal {
	changed := slices.ContainsFunc(f.input.Settings(), func(s setting.Setting) bool { return s.Name != "instance" && f.flags.Changed(s.Name) })
	if info, err := os.Stat(path); changed || path == standardStream || err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	return bench.ReadBest(file)
}

func (f *benchFlags) familySets(c *console) (sets []bench.Set, err error) {
	for _, s := range f.input.Settings() {
		if f.flags.Changed(s.Name) && !slices.Contains(shopFlagNames(), s.Name) {
			return nil, fmt.Errorf("--%s needs a file of jobs", s.Name)
		}
	}
	for _, family := range f.families {
		sizes, factors := []int{benchListSize}, []string{"0.2", "0.4", "1"}
		if family == catalog.ORLibrary {
			sizes, factors = catalog.ORLibrarySizes(), []string{"0.2", "0.4", "0.6", "0.8"}
		} else if catalog.OfShops(family) {
			sizes, factors = []int{benchShopSize}, nil
		}
		if len(f.sizes) > 0 {
			sizes = f.sizes
		}
		if len(f.factors) > 0 || f.flags.Changed("due-date") {
			factors = f.factors
		}
		for _, n := range sizes {
			sets = append(sets, bench.Set{Name: string(family), Jobs: n, Lists: f.seeds.count(family), Load: func(i int) ([]bench.Instance, error) {
				return f.generate(c, family, n, f.seeds.first+i, factors)
			}})
		}
	}
	return sets, nil
}

// generate returns the instances of one seed.
func (f *benchFlags) generate(c *console, family generate.Family, n, seed int, factors []string) ([]bench.Instance, error) {
	isWindow := func(factor string) bool { return strings.Contains(factor, "..") }
	if !catalog.OfShops(family) && !f.input.IsSet() && !slices.ContainsFunc(factors, isWindow) {
		return plainInstances(family, n, seed, factors)
	}
	input, err := f.inputWith(factors)
	if err != nil {
		return nil, err
	}
	tasks, err := c.loadGenerated(input, family, n, seed)
	return instancesOf(tasks, seed), err
}

// plainInstances passes the readers by. On a million jobs their memory would count as the solver's.
func plainInstances(family generate.Family, n, seed int, factors []string) (instances []bench.Instance, err error) {
	jobs, err := catalog.Jobs(family, n, seed)
	if err != nil {
		return nil, err
	}
	for _, text := range factors {
		factor, err := format.ParseDecimal(text)
		if err != nil {
			return nil, err
		}
		in, err := (&format.JobList{Jobs: jobs}).WithDueFactor(factor)
		if err != nil {
			return nil, err
		}
		instances = append(instances, bench.Instance{Factory: &format.Factory{Factory: problem.NewFactory(in.Shop())}, Number: seed, Factor: &factor})
	}
	return instances, nil
}
