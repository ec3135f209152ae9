// Package casetest lists and prices the schedules of a case one by one, for tests.
package casetest

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cddsolve/cddsolve/internal/convex/cases"
	"github.com/cddsolve/cddsolve/internal/convex/kinds"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// Tracked is a case with a record of its own of the jobs committed early, so that its schedules can be listed and
// priced without the case's running sums.
type Tracked struct {
	*cases.Case
	Catalog *kinds.Catalog
	Early   []int32 // by kind
}

// Root returns the case in which no job has a side yet.
func Root(in *problem.Instance) *Tracked {
	catalog := kinds.New(in)
	early := make([]int32, len(catalog.Kinds))
	return &Tracked{cases.Root(catalog, int64(in.DueDate), early), catalog, early}
}

// CommitMoves is Commit, and keeps the record.
func (c *Tracked) CommitMoves(moves []int32) {
	for i, move := range moves {
		c.Early[c.Items[i].Kind] += max(move, 0)
	}
	c.Commit(moves)
}

// HasRoom reports whether the case has free jobs and a load for them, as a tangent requires.
func (c *Tracked) HasRoom() bool {
	least, most := c.Loads()
	return len(c.Items) > 0 && least <= most
}

// CommitSome gives a side to some jobs of one item, as a branch does.
func (c *Tracked) CommitSome(random *rand.Rand) {
	if len(c.Items) < 2 {
		return
	}
	moves, i := make([]int32, len(c.Items)), random.IntN(len(c.Items))
	if c.Items[i].MayStraddle {
		c.Exclude(i)
	}
	moves[i] = 1 + random.Int32N(c.Items[i].Free)
	if c.Items[i].Length*int64(moves[i]) > c.Room || random.IntN(2) == 0 {
		moves[i] = -moves[i]
	}
	c.CommitMoves(moves)
}

// SettleStraddler leaves no candidate: one straddles, perhaps within a narrower range, or none does.
func (c *Tracked) SettleStraddler(random *rand.Rand) {
	for _, i := range random.Perm(len(c.Items)) {
		if !c.Items[i].MayStraddle {
			continue
		}
		if random.IntN(4) == 0 {
			c.Exclude(i)
			continue
		}
		c.ChooseStraddler(i)
		switch part := 1 + random.Int64N(c.Straddler.Length-1); random.IntN(4) {
		case 0:
			c.Straddler.Least = part
		case 1:
			c.Straddler.Most = part
		}
		return
	}
}

// TouchAnywhere returns a tangent at the relaxation's optimum, near it, or at a point and price that make no sense.
func (c *Tracked) TouchAnywhere(random *rand.Rand) *cases.Tangent {
	var relaxer cases.Relaxer
	price := relaxer.Relax(c.Case, 0.05, func(int64) bool { return true })
	noise := [...]float64{0, 0, 0.01, 0.2, 2}[random.IntN(5)]
	for i := range c.Items {
		it := &c.Items[i]
		it.Relaxed = min(max(it.Relaxed+noise*random.NormFloat64(), 0), float64(it.Free))
	}
	price += noise * random.NormFloat64() * float64(c.Catalog.TotalWeight) / 4
	if random.IntN(30) == 0 {
		price = [...]float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e300, 5e-324}[random.IntN(5)]
	}
	var tangent cases.Tangent
	tangent.Touch(c.Case, price, c.Catalog.TotalWeight)
	return &tangent
}

// Member is one schedule of a case.
type Member struct {
	Early     []int32 // by kind, with the committed jobs
	Straddler kinds.ID
	Cost      problem.Cost
}

// Members lists every schedule of the case, cheapest first.
func (c *Tracked) Members() []Member {
	var all []Member
	early := slices.Clone(c.Early)
	var choose func(item int, room int64)
	choose = func(item int, room int64) {
		if room < 0 {
			return
		}
		if item < len(c.Items) {
			it := &c.Items[item]
			for count := range it.Free + 1 {
				early[it.Kind] = c.Early[it.Kind] + count
				choose(item+1, room-it.Length*int64(count))
			}
			return
		}
		add := func(straddler kinds.ID) { all = append(all, c.LayOut(slices.Clone(early), straddler)) }
		if !c.Straddled() || c.Straddler.Least <= room && room <= c.Straddler.Most {
			add(c.Straddler.Kind)
		}
		for _, it := range c.Items {
			if it.MayStraddle && early[it.Kind]-c.Early[it.Kind] < it.Free && 0 < room && room < it.Length {
				add(it.Kind)
			}
		}
	}
	room := int64(c.Catalog.Instance.DueDate)
	for k, count := range early {
		room -= c.Catalog.Kinds[k].Length * int64(count)
	}
	choose(0, room)
	slices.SortStableFunc(all, func(a, b Member) int { return cmp.Compare(a.Cost, b.Cost) })
	return all
}

// LayOut prices a member through package verify: each side in ratio order, from 0 if a job straddles, and otherwise
// with the early jobs ending at the due date.
func (c *Tracked) LayOut(early []int32, straddler kinds.ID) Member {
	var before, across, after []problem.Job
	for k, kind := range c.Catalog.Kinds {
		job := []problem.Job{{Length: problem.Time(kind.Length), Alpha: problem.Weight(kind.Alpha), Beta: problem.Weight(kind.Beta)}}
		tardy := kind.Count - early[k]
		if kinds.ID(k) == straddler {
			across, tardy = job, tardy-1
		}
		before, after = append(before, slices.Repeat(job, int(early[k]))...), append(after, slices.Repeat(job, int(tardy))...)
	}
	slices.SortFunc(before, func(a, b problem.Job) int {
		return cmp.Compare(int64(a.Alpha)*int64(b.Length), int64(b.Alpha)*int64(a.Length))
	})
	slices.SortFunc(after, func(a, b problem.Job) int {
		return cmp.Compare(int64(b.Beta)*int64(a.Length), int64(a.Beta)*int64(b.Length))
	})
	in := &problem.Instance{Jobs: slices.Concat(before, across, after), DueDate: c.Catalog.Instance.DueDate}
	var now problem.Time
	if across == nil {
		now = in.DueDate - (&problem.Instance{Jobs: before}).TotalLength()
	}
	schedule := make(problem.Schedule, len(in.Jobs))
	for j, job := range in.Jobs {
		schedule[j], now = problem.Slot{Job: j, Start: now}, now+job.Length
	}
	cost, err := verify.Schedule(in, schedule)
	if err != nil {
		panic(err)
	}
	return Member{early, straddler, cost}
}
