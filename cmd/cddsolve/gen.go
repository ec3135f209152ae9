package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
)

func genCommand() command {
	return command{
		name:     "gen",
		operands: "[FAMILY]",
		summary:  "Write benchmark job lists, shops and factories",
		details:  familyList(),
		examples: []string{
			"The ten OR-Library lists of 50 jobs\ncddsolve gen --jobs 50 --output sch50.txt",
			"One seeded list with a due date\ncddsolve gen --family wide --jobs 200 --seed 7 --due-factor 0.4 --output wide.csv",
			"Five shops with three machines, five due dates and releases\ncddsolve gen m3+d5+release --jobs 40 --count 5 --output shops.jsonl",
			"A works with routings, changeovers, shifts and deadlines\ncddsolve gen works+m10 --jobs 300 --output works.json",
		},
		define: func(flags *pflag.FlagSet) action {
			f := &genFlags{flags: flags, output: destination{flag: "--output", path: standardStream}}
			flags.Var(setting.One(&f.family, "NAME", catalog.ParseFamily), "family", "the family to draw from (default orlib)")
			flags.VarP(setting.One(&f.jobs, "N", setting.Between(1, problem.MaxJobs)), "jobs", "n", "the number of jobs in a list")
			f.seeds.define(flags)
			flags.VarP(setting.One(&f.output.path, "FILE", setting.Path), "output", "o", "save as .txt (OR-Library layout), .csv, .json or .xlsx")
			flags.Var(setting.One(&f.kind, "KIND", setting.Among("format", format.ORLibrary, format.CSV, format.JSON, format.XLSX)), "format",
				"orlib, csv, json or xlsx (default by --output; else orlib, csv with a due date, json for a shop or factory)")
			define(flags, slices.DeleteFunc(f.input.Settings(), func(s setting.Setting) bool { return !slices.Contains(shopFlagNames(), s.Name) }))
			return f.run
		},
	}
}

type genFlags struct {
	flags  *pflag.FlagSet
	family generate.Family
	jobs   int
	seeds  seedFlags
	input  flow.Input
	output destination
	kind   format.Kind
}

func (f *genFlags) run(c *console, operands []string) error {
	if err := f.settle(c, operands); err != nil {
		return err
	}
	var (
		lists []format.JobList
		dated []*format.Factory
	)
	for i := range f.seeds.count(f.family) {
		if !f.dated() {
			jobs, err := catalog.Jobs(f.family, f.jobs, f.seeds.first+i)
			if err != nil {
				return err
			}
			lists = append(lists, format.JobList{Jobs: jobs})
			continue
		}
		tasks, err := c.loadGenerated(&f.input, f.family, f.jobs, f.seeds.first+i)
		if err != nil {
			return err
		}
		for _, t := range tasks {
			dated = append(dated, t.Factory)
		}
	}
	return c.save(f.output, func(w io.Writer) error {
		if f.dated() {
			return format.WriteFactories(w, f.kind, dated)
		}
		return format.WriteJobs(w, f.kind, lists)
	})
}

func (f *genFlags) settle(c *console, operands []string) (err error) {
	if len(operands) > 1 || len(operands) == 1 && f.family != "" {
		return errors.New("gen takes one family; name the file to write with --output")
	}
	if len(operands) == 1 {
		if f.family, err = catalog.ParseFamily(operands[0]); err != nil {
			return err
		}
	}
	f.family = cmp.Or(f.family, catalog.ORLibrary)
	switch total := int64(f.jobs) * int64(f.seeds.count(f.family)); {
	case f.jobs == 0:
		return errors.New("say how many jobs, as in --jobs 50")
	case total > problem.MaxJobs:
		return fmt.Errorf("that makes %d jobs, and a file may hold %d; lower --jobs or --count", total, problem.MaxJobs)
	}

	shop := catalog.OfShops(f.family) || anyChanged(f.flags, "machines", "break")
	if shop && !f.dated() {
		return errors.New("a shop needs a due date; add --due-factor or --due-date")
	}

	extensions, fallback := resultExtensions(), format.ORLibrary
	extensions[".txt"] = format.ORLibrary
	if shop {
		fallback = format.JSON
	} else if f.dated() {
		fallback = format.CSV
	}
	if f.kind, err = chooseFormat(f.output, f.kind, extensions, fallback); err != nil {
		return err
	}
	if err := checkFactoryKind(f.kind); err != nil && f.family.OfFactories() {
		return err
	}
	if f.kind == format.ORLibrary && f.dated() {
		return errors.New("the OR-Library layout has no place for a due date; write csv, json or xlsx")
	}
	return cmp.Or(checkKind(f.output, f.kind), c.checkDestinations(nil, f.output))
}

func (f *genFlags) dated() bool {
	return catalog.OfShops(f.family) || anyChanged(f.flags, "due-date", "due-factor")
}
