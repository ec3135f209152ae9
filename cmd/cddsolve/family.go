package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
)

// maxSeeds bounds --count.
const maxSeeds = 1_000_000

func familyList() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Families of jobs:\n  %-13s %s", catalog.ORLibrary, "Biskup and Feldmann's lists; seeds 1 to 10 are the published ones")
	for _, family := range catalog.Families()[1:] {
		fmt.Fprintf(&text, "\n  %-13s %s", family, family.Describe())
	}
	text.WriteString("\n\nA family of shops joins features with +, as in m3+d5+release+b2 or m2+symmetric. Unless they\n" +
		"say otherwise, it has the jobs of bf, one machine and the due date 0.4 S. S is the work of one machine.")
	for _, feature := range generate.Features() {
		fmt.Fprintf(&text, "\n  %-13s %s", feature.Name, feature.Meaning)
	}
	text.WriteString("\n\nAny of these makes it a family of factories, as in moulder+m12 or m4+shifts. They mix with mK, uK\n" +
		"and release. Times are minutes, each order is due at the end of a shift, and a plan always exists.")
	for _, feature := range generate.FactoryFeatures() {
		fmt.Fprintf(&text, "\n  %-13s %s", feature.Name, feature.Meaning)
	}
	return text.String()
}

func checkFactoryKind(kind format.Kind) error {
	if kind != format.JSON {
		return errors.New("a factory can be written only as JSON; name a .json file")
	}
	return nil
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

// shopFlagNames are the input flags that apply to a generated list too.
func shopFlagNames() []string { return []string{"due-date", "due-factor", "machines", "break"} }

func anyChanged(flags *pflag.FlagSet, names ...string) bool {
	return slices.ContainsFunc(names, flags.Changed)
}

// loadGenerated reads a generated list as if it were a file, so that the input flags mean what they do in solve.
func (c *console) loadGenerated(input *flow.Input, family generate.Family, n, seed int) ([]flow.Task, error) {
	if family.OfFactories() && input.IsSet() {
		return nil, fmt.Errorf("the factories of %s have their own machines and dates, which no flag changes; for K machines add +mK to the name", family)
	}
	var file bytes.Buffer
	if err := catalog.Write(&file, family, n, seed); err != nil {
		return nil, err
	}
	return input.Load(c.listener(), flow.File{Name: string(family), Open: func() (io.ReadCloser, error) { return io.NopCloser(&file), nil }})
}

// refuseWithFiles fails if a flag for generated instances is given.
func refuseWithFiles(flags *pflag.FlagSet, names ...string) error {
	if i := slices.IndexFunc(names, flags.Changed); i >= 0 {
		return fmt.Errorf("--%s is for generated instances, and cannot go with a file", names[i])
	}
	return nil
}
