package generate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
)

// maxDates bounds the K of the feature dK.
const maxDates = 100_000

// Feature is one part of the name of a family of shops or factories.
type Feature struct {
	Name    string // a final K stands for a number
	Meaning string // S is the total length divided by the number of machines
}

// aspect is what a feature decides. A family has at most one feature for each.
type aspect string

const (
	jobsAspect     aspect = "jobs"
	unitAspect     aspect = "unit of time"
	machinesAspect aspect = "machines"
	datesAspect    aspect = "due dates"
	releaseAspect  aspect = "release times"
	breaksAspect   aspect = "breaks"

	kindAspect      aspect = "kind of factory"
	productsAspect  aspect = "product families"
	shiftsAspect    aspect = "shifts"
	deadlinesAspect aspect = "deadlines"
	holdingAspect   aspect = "early costs"
)

type feature struct {
	Feature
	decides aspect
	most    int // the largest K, or 0 if it has none
}

var features = []feature{
	{Feature{"mK", "K like machines"}, machinesAspect, problem.MaxMachines},
	{Feature{"uK", "K unlike machines: each length is p times 0.7..1.5"}, machinesAspect, problem.MaxMachines},
	{Feature{"window", "all jobs are due from 0.3 S to 0.4 S"}, datesAspect, 0},
	{Feature{"dK", "each job is due at one of K evenly spaced dates, the last at 0.9 S"}, datesAspect, maxDates},
	{Feature{"own", "each job has its own date in 0.2 S..0.8 S; p 1..100"}, datesAspect, 0},
	{Feature{"tardiness", "Potts and Van Wassenhove's weighted tardiness lists; seeds 1 to 25 give their 25 kinds"}, datesAspect, 0},
	{Feature{"release", "each job is released between 0 and half its due date"}, releaseAspect, 0},
	{Feature{"bK", "K evenly spaced breaks on all machines, 0.1 S in all"}, breaksAspect, problem.MaxBreaks},
	{Feature{"long", "p 30..300"}, jobsAspect, 0},
	{Feature{"seconds", "each length is times 60, plus 0..59"}, unitAspect, 0},
}

var factoryFeatures = []feature{
	{Feature{"line", "like machines with changeovers"}, kindAspect, 0},
	{Feature{"moulder", "each product family runs on 2 to 4 machines, with changeovers and shifts"}, kindAspect, 0},
	{Feature{"kitchen", "like machines with early costs and deadlines"}, kindAspect, 0},
	{Feature{"replan", "a previous plan with its first jobs pinned, a machine down, and rush orders"}, kindAspect, 0},
	{Feature{"jobshop", "each order visits 2 to 5 work centres of 1 to 3 machines"}, kindAspect, 0},
	{Feature{"flowshop", "each order passes three stages, with changeovers at the second, and early costs"}, kindAspect, 0},
	{Feature{"works", "a job shop with changeovers at one centre, shifts and deadlines"}, kindAspect, 0},
	{Feature{"fK", "K product families; a changeover takes and costs 10..30 one way and 40..120 back"}, productsAspect, maxProducts},
	{Feature{"shifts", "16 hours a day on five days; every third machine works nights too"}, shiftsAspect, 0},
	{Feature{"deadlines", "one order in three has a hard deadline"}, deadlinesAspect, 0},
	{Feature{"early", "an order pays 1..2 for each minute early"}, holdingAspect, 0},
}

// Features returns the parts from which the name of a family of shops is made. Any family of jobs may be a part too.
// A shop has the jobs of bf, one machine and the due date 0.4 S unless a feature says otherwise.
func Features() []Feature { return listed(features) }

// FactoryFeatures returns the parts that make a name that of a family of factories. They mix with each other, and with mK,
// uK and release. Times are minutes. An order is due at the end of a shift of 480, and pays 5..30 for each minute late.
// A kind of factory has more machines and product families as it grows, unless mK and fK say how many.
func FactoryFeatures() []Feature { return listed(factoryFeatures) }

func listed(features []feature) (list []Feature) {
	for _, f := range features {
		list = append(list, f.Feature)
	}
	return list
}

// choice is a feature as a name has it.
type choice struct {
	word string // as it was written
	name string // in Features, or of a family of jobs
	k    int
}

// design is what a name says of each aspect. The zero choice is the default.
type design map[aspect]choice

func (f Family) design() (design, error) {
	d := design{}
	for word := range strings.SplitSeq(string(f), "+") {
		decides, chosen, err := parseFeature(word)
		if err != nil {
			return nil, fmt.Errorf("family %q: %w", string(f), err)
		}
		if earlier, taken := d[decides]; taken {
			return nil, fmt.Errorf("family %q: %s and %s both decide the %s", string(f), earlier.word, word, decides)
		}
		d[decides] = chosen
	}
	for _, fixed := range []aspect{jobsAspect, unitAspect, datesAspect, breaksAspect} {
		if chosen, has := d[fixed]; has && d.ofFactories() {
			return nil, fmt.Errorf("family %q: %s is for shops, and a factory draws its own %s", string(f), chosen.word, fixed)
		}
	}
	return d, nil
}

func (d design) ofFactories() bool {
	return slices.ContainsFunc(factoryFeatures, func(f feature) bool { return d[f.decides].name != "" })
}

// OfFactories reports whether the name is that of a family of factories.
func (f Family) OfFactories() bool {
	d, _ := f.design()
	return d.ofFactories()
}

func parseFeature(word string) (aspect, choice, error) {
	if _, err := Family(word).recipe(); err == nil {
		return jobsAspect, choice{word: word, name: word}, nil
	}
	stem := strings.TrimRight(word, "0123456789")
	var names []string
	for _, f := range slices.Concat(features, factoryFeatures) {
		switch names = append(names, f.Name); {
		case f.most == 0 && f.Name == word:
			return f.decides, choice{word: word, name: word}, nil
		case f.most > 0 && (f.Name == stem+"K" || f.Name == word):
			k, err := strconv.Atoi(word[len(stem):])
			if err != nil || k < 1 || k > f.most {
				return "", choice{}, fmt.Errorf("the K of %s must be a number from 1 to %d", f.Name, f.most)
			}
			return f.decides, choice{word, f.Name, k}, nil
		}
	}
	return "", choice{}, fmt.Errorf("%q is neither a family of jobs nor one of the features %s", word, strings.Join(names, ", "))
}

// Check returns nil if Shop or Factory knows the name, and otherwise what is wrong with it.
func (f Family) Check() error {
	_, err := f.design()
	return err
}
