package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
)

// maxSeeds bounds --count.
const maxSeeds = 1_000_000

func genCommand() command {
	return command{
		name:     "gen",
		operands: "[FAMILY]",
		summary:  "Write benchmark job lists",
		details:  familyList(),
		examples: []string{
			"The ten OR-Library lists of 50 jobs\ncddsolve gen --jobs 50 --output sch50.txt",
			"One seeded list with a due date\ncddsolve gen --family wide --jobs 200 --seed 7 --due-factor 0.4 --output wide.csv",
		},
		define: func(flags *pflag.FlagSet) action {
			f := &genFlags{output: destination{"--output", standardStream}}
			flags.Var(setting.One(&f.family, "NAME", parseFamily), "family", "the family to draw from (default orlib)")
			flags.VarP(setting.One(&f.jobs, "N", setting.Between(1, problem.MaxJobs)), "jobs", "n", "the number of jobs in a list")
			f.seeds.define(flags)
			flags.Var(setting.Many(&f.dates, "D", setting.NonNegative), "due-date", "write each list with this due date")
			flags.Var(setting.Many(&f.factors, "H", setting.NonNegative), "due-factor", "the same as a share of the total length, rounded down")
			flags.VarP(setting.One(&f.output.path, "FILE", setting.Path), "output", "o", "save as .txt (OR-Library layout), .csv, .json or .xlsx")
			flags.Var(setting.One(&f.kind, "KIND", setting.Among("format", format.ORLibrary, format.CSV, format.JSON, format.XLSX)), "format",
				"orlib, csv, json or xlsx (default by --output, else orlib, or csv with a due date)")
			return f.run
		},
	}
}

func parseFamily(word string) (generate.Family, error) {
	return setting.Among("family", catalog.Families()...)(word)
}

func familyList() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Families:\n  %-13s %s", catalog.ORLibrary, "Biskup and Feldmann's lists; seeds 1 to 10 are the published ones")
	for _, family := range generate.Families() {
		fmt.Fprintf(&text, "\n  %-13s %s", family, family.Describe())
	}
	return text.String()
}

// seedFlags choose job lists within a family.
type seedFlags struct {
	flags       *pflag.FlagSet
	first, many int
}

func (f *seedFlags) define(flags *pflag.FlagSet) {
	f.flags, f.first = flags, 1
	flags.Var(setting.One(&f.first, "S", setting.Between(0, math.MaxInt-maxSeeds)), "seed", "the seed of the first list (default 1)")
	flags.Var(setting.One(&f.many, "K", setting.Between(1, maxSeeds)), "count",
		"how many lists, with seeds counting up (default 1, or 10 for orlib without --seed)")
}

func (f *seedFlags) count(family generate.Family) int {
	if family == catalog.ORLibrary && !f.flags.Changed("seed") {
		return cmp.Or(f.many, catalog.ORLibraryLists)
	}
	return cmp.Or(f.many, 1)
}

type genFlags struct {
	family         generate.Family
	jobs           int
	seeds          seedFlags
	dates, factors []format.Decimal
	output         destination
	kind           format.Kind
}

func (f *genFlags) run(c *console, operands []string) error {
	if err := f.settle(c, operands); err != nil {
		return err
	}
	var lists []format.JobList
	for i := range f.seeds.count(f.family) {
		jobs, err := catalog.Jobs(f.family, f.jobs, f.seeds.first+i)
		if err != nil {
			return err
		}
		list := format.JobList{Jobs: jobs}
		if !f.dated() {
			lists = append(lists, list)
			continue
		}
		with, values := list.WithDueDate, f.dates
		if len(f.factors) > 0 {
			with, values = list.WithDueFactor, f.factors
		}
		for _, value := range values {
			in, err := with(value)
			if err != nil {
				return fmt.Errorf("%s: %w", f.family, err)
			}
			lists = append(lists, format.JobList{Jobs: jobs, DueDate: new(in.Scale.Time(in.DueDate))})
		}
	}
	return c.save(f.output, func(w io.Writer) error { return format.WriteJobs(w, f.kind, lists) })
}

func (f *genFlags) settle(c *console, operands []string) (err error) {
	if len(operands) > 1 || len(operands) == 1 && f.family != "" {
		return errors.New("gen takes one family; name the file to write with --output")
	}
	if len(operands) == 1 {
		if f.family, err = parseFamily(operands[0]); err != nil {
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

	if len(f.dates) > 0 && len(f.factors) > 0 {
		return errors.New("pass either --due-date or --due-factor, not both")
	}

	extensions, fallback := resultExtensions(), format.ORLibrary
	extensions[".txt"] = format.ORLibrary
	if f.dated() {
		fallback = format.CSV
	}
	if f.kind, err = chooseFormat(f.output, f.kind, extensions, fallback); err != nil {
		return err
	}
	if f.kind == format.ORLibrary && f.dated() {
		return errors.New("the OR-Library layout has no place for a due date; write csv, json or xlsx")
	}
	return cmp.Or(checkKind(f.output, f.kind), c.checkDestinations(nil, f.output))
}

func (f *genFlags) dated() bool { return len(f.dates)+len(f.factors) > 0 }
