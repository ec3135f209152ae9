package generate

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
)

// maxDates bounds the K of the feature dK.
const maxDates = 100_000

// Feature is one part of the name of a family of shops.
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

// Features returns the parts from which the name of a family of shops is made. Any family of jobs may be a part too.
// A shop has the jobs of bf, one machine and the due date 0.4 S unless a feature says otherwise.
func Features() []Feature {
	var list []Feature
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
	return d, nil
}

func parseFeature(word string) (aspect, choice, error) {
	if _, err := Family(word).recipe(); err == nil {
		return jobsAspect, choice{word: word, name: word}, nil
	}
	stem := strings.TrimRight(word, "0123456789")
	var names []string
	for _, f := range features {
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

// Check returns nil if Shop knows the name, and otherwise what is wrong with it.
func (f Family) Check() error {
	_, err := f.design()
	return err
}
