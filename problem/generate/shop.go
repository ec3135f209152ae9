package generate

import (
	"fmt"
	"math/rand/v2"

	"github.com/cddsolve/cddsolve/problem"
)

// maxLengths bounds the table of lengths of unlike machines.
const maxLengths = 50_000_000

// Shop draws a shop of n jobs. Its family joins Features with "+", in any order. It fails for any other name, and for a
// shop that passes the limits of package problem.
func (f Family) Shop(n int, seed uint64) (*problem.Shop, error) {
	d, err := f.design()
	if err != nil {
		return nil, err
	}
	if d.ofFactories() {
		return nil, fmt.Errorf("family %s is one of factories, which Family.Factory draws", f)
	}
	jobs, source, err := d.recipe().jobs(n, seed)
	if err != nil {
		return nil, err
	}
	machines := d[machinesAspect]
	if err := f.checkLengths(n, machines.k); err != nil && machines.name == "uK" {
		return nil, err
	}
	s := draft{Shop: &problem.Shop{Jobs: jobs, Machines: max(machines.k, 1)}, source: source}
	if d[unitAspect].name == "seconds" {
		for j := range jobs {
			jobs[j].Length = 60*jobs[j].Length + s.between(0, 59)
		}
	}
	s.total = s.TotalLength()
	if machines.name == "uK" {
		s.varyLengths()
	}
	s.setDueDates(d[datesAspect], seed)
	if d[releaseAspect].name == "release" {
		for j := range jobs {
			s.terms(j).Release = s.between(0, s.DueOf(j).From/2)
		}
	}
	s.addBreaks(d[breaksAspect].k)
	if err := s.Validate(); err != nil {
		return nil, fmt.Errorf("family %s with %d jobs: %w", f, n, err)
	}
	return s.Shop, nil
}

func (f Family) checkLengths(n, machines int) error {
	if int64(n)*int64(machines) > maxLengths {
		return fmt.Errorf("family %s with %d jobs has more than %d lengths", f, n, maxLengths)
	}
	return nil
}

// recipe returns how the shop's jobs are drawn.
func (d design) recipe() recipe {
	if named, err := Family(d[jobsAspect].name).recipe(); err == nil {
		return named
	}
	length, alpha, beta := span{1, 20}, between(1, 10), between(1, 15)
	switch d[datesAspect].name {
	case "own":
		length = span{1, 100}
	case "tardiness":
		length, alpha, beta = span{1, 100}, between(0, 0), between(1, 10)
	}
	if d[jobsAspect].name == "long" {
		length = span{30, 300}
	}
	return uniform("", length, alpha, beta)
}

// draft is a shop in the making.
type draft struct {
	*problem.Shop
	source *rand.PCG
	total  problem.Time // Σ p, before the machines differ
}

func (s draft) between(low, high problem.Time) problem.Time {
	return problem.Time(span{int64(low), int64(high)}.draw(s.source))
}

// share returns ⌊S · parts / whole⌋.
func (s draft) share(parts, whole int) problem.Time {
	divisor := problem.Time(whole) * problem.Time(s.Machines)
	return s.total/divisor*problem.Time(parts) + s.total%divisor*problem.Time(parts)/divisor
}

func (s draft) terms(j int) *problem.Terms {
	if s.Terms == nil {
		s.Terms = make([]problem.Terms, len(s.Jobs))
	}
	return &s.Terms[j]
}

func (s draft) varyLengths() {
	for j, job := range s.Jobs {
		lengths := make([]problem.Time, s.Machines)
		for m := range lengths {
			lengths[m] = s.varied(job.Length)
		}
		s.terms(j).Lengths = lengths
	}
}

func (s draft) varied(length problem.Time) problem.Time {
	return max((length*s.between(700, 1500)+500)/1000, 1)
}

func (s draft) setDueDates(dates choice, seed uint64) {
	each := func(draw func() problem.Time) {
		for j := range s.Jobs {
			s.terms(j).Due = new(problem.At(draw()))
		}
	}
	switch dates.name {
	case "window":
		s.Due = problem.Window{From: s.share(3, 10), To: s.share(4, 10)}
	case "dK":
		each(func() problem.Time { return s.share(9*int(s.between(1, problem.Time(dates.k))), 10*dates.k) })
	case "own":
		each(func() problem.Time { return s.between(s.share(2, 10), s.share(8, 10)) })
	case "tardiness":
		// The dates lie in S·(1 − TF ± RDD/2), and at 0 if that is less. TF and RDD each take 0.2, 0.4, …, 1.
		kind := int((seed%25 + 24) % 25)
		centre, reach := 10-2*(kind%5+1), kind/5+1 // in tenths
		each(func() problem.Time { return max(s.between(s.share(centre-reach, 10), s.share(centre+reach, 10)), 0) })
	default:
		s.Due = problem.At(s.share(4, 10))
	}
}

func (s draft) addBreaks(count int) {
	for k := range count {
		from := s.share(2*k+1, 2*count)
		s.Breaks = append(s.Breaks, problem.Break{From: from, To: from + max(s.share(1, 10*count), 1), Machine: problem.AllMachines})
	}
}
