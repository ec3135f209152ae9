package network_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const samples = 1500

// check sees that a graph keeps its promise, and that each of its paths is something that a machine can do.
func check(s *canonical.Sample, g *network.Graph) error {
	if err := s.HeldBy(g); err != nil {
		return err
	}
	reached := make([]bool, len(g.Arcs))
	for c, root := range g.Roots {
		if reached[root] = true; g.Arcs[root].Start != 0 || int(g.Arcs[root].Class) != c {
			return fmt.Errorf("class %d has the root %+v", c, g.Arcs[root])
		}
	}
	for v := network.Node(len(g.Arcs) - 1); v >= network.FirstArc; v-- {
		o := g.Arcs[v]
		take, skip := g.Arcs[o.Take], g.Arcs[o.Skip]
		sound := reached[v] && o.Take < v && o.Skip < v && o.Take != network.Dead && (o.Take == network.Done) == (o.Job == network.Stop) &&
			(o.Skip == network.Dead || skip.Start == o.Start && skip.Class == o.Class) &&
			(o.Take == network.Done || take.Start > o.Start && take.Class == o.Class)
		if o.Job >= 0 {
			class, job := &s.Model.Classes[o.Class], &s.Model.Jobs[o.Job]
			sound = sound && take.Start == o.Start+class.Lengths[o.Job] && o.Start >= job.Release &&
				class.IsOpen(o.Start, take.Start) && o.Cost == job.Cost(take.Start)
		}
		if reached[o.Take], reached[o.Skip] = true, true; !sound {
			return fmt.Errorf("arc %d is %+v, leads to %+v and skips to %+v", v, o, take, skip)
		}
	}
	return nil
}

func TestBuildKeepsEveryCanonicalPlan(t *testing.T) {
	canonical.ForAll(t, 2*samples, func(s *canonical.Sample) error { return check(s, s.Graph(s.Cutoff())) })
}

func TestWithinKeepsEveryCanonicalPlan(t *testing.T) {
	dropped := &canonical.Event{Name: "graphs that shrank"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		cutoff := s.Cutoff()
		labels := s.Label(s.Graph(cutoff), cutoff)
		if labels == nil {
			return nil
		}
		within := labels.Within(labels.Gap(cutoff))
		if dropped.Count(within.Size() < labels.Graph.Size()); within.Size() != labels.CountWithin(labels.Gap(cutoff)) {
			return fmt.Errorf("%d arcs are left, but %d were counted", within.Size(), labels.CountWithin(labels.Gap(cutoff)))
		}
		return check(s, within)
	}, dropped)
}

func TestAdjacentDominanceKeepsEveryCanonicalPlanAndOnlyNeighboursThatMayMeet(t *testing.T) {
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		pieces := s.Graph(s.Cutoff() * 2)
		g := pieces.AdjacentDominance(canonical.Roomy, meter.Endless())
		for _, o := range g.Arcs[network.FirstArc:] {
			for v := o.Take; v >= network.FirstArc; v = g.Arcs[v].Skip {
				next, class := g.Arcs[v], &s.Model.Classes[o.Class]
				if o.Job >= 0 && next.Job >= 0 && !s.Model.MayFollow(class, o.Job, next.Job, next.Start) ||
					o.Job >= 0 && next.Job < 0 && !s.Model.MayIdleAfter(class, o.Job, next.Start) ||
					o.Job < 0 && next.Job >= 0 && !s.Model.MayIdleBefore(class, next.Job, next.Start) {
					return fmt.Errorf("%+v may follow %+v", next, o)
				}
			}
		}
		// Round counts on this, as it is given the steps of the first graph.
		if g.MostSteps() > pieces.MostSteps() {
			return fmt.Errorf("the paths grew from %v to %v steps", pieces.MostSteps(), g.MostSteps())
		}
		return check(s, g)
	})
}

func TestAugmentKeepsEveryCanonicalPlanAndRunsATrackedJobOnce(t *testing.T) {
	mended := &canonical.Event{Name: "tracked jobs that a path ran twice"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		cutoff := s.Cutoff()
		labels := s.Label(s.Graph(cutoff).AdjacentDominance(canonical.Roomy, meter.Endless()), cutoff)
		if labels == nil {
			return nil
		}
		tracked := s.Some()
		g := labels.Augment(tracked, labels.Gap(cutoff), canonical.Roomy, meter.Endless())
		if err := check(s, g); err != nil {
			return err
		}
		for _, j := range tracked {
			_, before := runsOf(labels.Graph, j)
			mended.Count(before > 1)
			if least, most := runsOf(g, j); most > 1 || least == 0 && s.Model.Machines() == 1 {
				return fmt.Errorf("paths run the tracked job %d from %d to %d times", j, least, most)
			}
		}
		return nil
	}, mended)
}

func TestAnySeriesOfStepsKeepsEveryCanonicalPlan(t *testing.T) {
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		cutoff := s.Cutoff()
		g := s.Graph(cutoff)
		for step := range 6 {
			labels := s.Label(g, cutoff)
			if labels == nil {
				return nil
			}
			g = s.Narrow(labels, cutoff)
			if err := check(s, g); err != nil {
				return fmt.Errorf("step %d: %w", step, err)
			}
		}
		return nil
	})
}

func TestAReversedGraphKeepsEveryCanonicalPlanAndGainsNoPath(t *testing.T) {
	canonical.ForAllTardy(t, samples, func(s *canonical.Sample) error {
		cutoff := s.Cutoff()
		labels := s.Label(s.Graph(cutoff), cutoff)
		g := labels.Within(labels.Gap(cutoff)).Reversed()
		if err := s.HeldBy(g); err != nil {
			return err
		}
		if reversed := g.Label(labels.Multipliers); reversed.Bound < labels.Bound {
			return fmt.Errorf("the bound fell from %d to %d", labels.Bound, reversed.Bound)
		}
		for step := range 4 {
			g = s.Narrow(s.Label(g, cutoff), cutoff)
			if err := s.HeldBy(g); err != nil {
				return fmt.Errorf("step %d: %w", step, err)
			}
		}
		return nil
	})
}

func TestBranchingsEndInOnePlaceForEachJob(t *testing.T) {
	canonical.ForAll(t, samples/3, func(s *canonical.Sample) error {
		g := s.Graph(s.Cutoff())
		for q, found := g.AnyBranching(); found; q, found = g.AnyBranching() {
			yes, no := g.Branch(q, true), g.Branch(q, false)
			if max(yes.Size(), no.Size()) >= g.Size() {
				return fmt.Errorf("an answer to %+v drops nothing", q)
			}
			if s.Plans, g = s.Plans[:1], yes; (s.HeldBy(yes) == nil) == (s.HeldBy(no) == nil) {
				return fmt.Errorf("the plan %v gives both answers to %+v, or neither", s.Plans[0], q)
			} else if s.HeldBy(no) == nil {
				g = no
			}
		}
		return nil
	})
}

func TestAStepThatDoesNotFitGivesNoGraph(t *testing.T) {
	stopped := meter.New(func(plugin.Work) bool { return false })
	stopped.Spend(1 << 30)
	canonical.ForAll(t, samples/10, func(s *canonical.Sample) error {
		cutoff, dual := s.Cutoff(), s.Capacity()
		g := network.Build(s.Model, dual, cutoff, canonical.Roomy, meter.Endless())
		if network.Build(s.Model, dual, cutoff, 1, meter.Endless()) != nil || network.Build(s.Model, dual, cutoff, canonical.Roomy, stopped) != nil {
			return errors.New("a graph was built")
		}
		if g.AdjacentDominance(1, meter.Endless()) != nil || g.AdjacentDominance(canonical.Roomy, stopped) != nil {
			return errors.New("the graph was paired")
		}
		if l := s.Label(g, cutoff); l != nil && (l.Augment(s.Some(), l.Gap(cutoff), 1, meter.Endless()) != nil || l.Augment(s.Some(), l.Gap(cutoff), canonical.Roomy, stopped) != nil) {
			return errors.New("jobs were tracked")
		}
		return nil
	})
}

// runsOf returns how seldom and how often a path runs a job.
func runsOf(g *network.Graph, j model.Job) (least, most int) {
	fewest, oftenest := make([]int, len(g.Arcs)), make([]int, len(g.Arcs))
	fewest[network.Dead], least = len(g.Arcs), len(g.Arcs)
	for v := int(network.FirstArc); v < len(g.Arcs); v++ {
		o, own := g.Arcs[v], 0
		if o.Job == j {
			own = 1
		}
		fewest[v], oftenest[v] = min(fewest[o.Skip], own+fewest[o.Take]), max(oftenest[o.Skip], own+oftenest[o.Take])
	}
	for _, root := range g.Roots {
		least, most = min(least, fewest[root]), max(most, oftenest[root])
	}
	return least, most
}
