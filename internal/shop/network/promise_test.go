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
	reached := make([]bool, len(g.Offers))
	for c, root := range g.Roots {
		if reached[root] = true; g.Offers[root].Start != 0 || int(g.Offers[root].Class) != c {
			return fmt.Errorf("class %d has the root %+v", c, g.Offers[root])
		}
	}
	for v := network.Node(len(g.Offers) - 1); v >= network.FirstOffer; v-- {
		o := g.Offers[v]
		take, skip := g.Offers[o.Take], g.Offers[o.Skip]
		sound := reached[v] && o.Take < v && o.Skip < v && o.Take != network.Dead && (o.Take == network.Done) == (o.Job == network.Stop) &&
			(o.Skip == network.Dead || skip.Start == o.Start && skip.Class == o.Class) &&
			(o.Take == network.Done || take.Start > o.Start && take.Class == o.Class)
		if o.Job >= 0 {
			class, job := &s.Model.Classes[o.Class], &s.Model.Jobs[o.Job]
			sound = sound && take.Start == o.Start+class.Lengths[o.Job] && o.Start >= job.Release &&
				class.IsOpen(o.Start, take.Start) && o.Cost == job.Cost(take.Start)
		}
		if reached[o.Take], reached[o.Skip] = true, true; !sound {
			return fmt.Errorf("offer %d is %+v, leads to %+v and skips to %+v", v, o, take, skip)
		}
	}
	return nil
}

func TestBuildKeepsEveryTidyPlan(t *testing.T) {
	canonical.ForAll(t, 2*samples, func(s *canonical.Sample) error { return check(s, s.Graph(s.Aim())) })
}

func TestWithinKeepsEveryTidyPlan(t *testing.T) {
	dropped := &canonical.Event{Name: "graphs that shrank"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		aim := s.Aim()
		labels := s.Label(s.Graph(aim), aim)
		if labels == nil {
			return nil
		}
		within := labels.Within(labels.Slack(aim))
		if dropped.Count(within.Size() < labels.Graph.Size()); within.Size() != labels.CountWithin(labels.Slack(aim)) {
			return fmt.Errorf("%d offers are left, but %d were counted", within.Size(), labels.CountWithin(labels.Slack(aim)))
		}
		return check(s, within)
	}, dropped)
}

func TestPairKeepsEveryTidyPlanAndOnlyNeighboursThatMayMeet(t *testing.T) {
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		pieces := s.Graph(s.Aim() * 2)
		g := pieces.Pair(canonical.Roomy, meter.Endless())
		for _, o := range g.Offers[network.FirstOffer:] {
			for v := o.Take; v >= network.FirstOffer; v = g.Offers[v].Skip {
				next, class := g.Offers[v], &s.Model.Classes[o.Class]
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

func TestWatchKeepsEveryTidyPlanAndRunsAWatchedJobOnce(t *testing.T) {
	mended := &canonical.Event{Name: "watched jobs that a path ran twice"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		aim := s.Aim()
		labels := s.Label(s.Graph(aim).Pair(canonical.Roomy, meter.Endless()), aim)
		if labels == nil {
			return nil
		}
		watched := s.Some()
		g := labels.Watch(watched, labels.Slack(aim), canonical.Roomy, meter.Endless())
		if err := check(s, g); err != nil {
			return err
		}
		for _, j := range watched {
			_, before := runsOf(labels.Graph, j)
			mended.Count(before > 1)
			if least, most := runsOf(g, j); most > 1 || least == 0 && s.Model.Machines() == 1 {
				return fmt.Errorf("paths run the watched job %d from %d to %d times", j, least, most)
			}
		}
		return nil
	}, mended)
}

func TestAnySeriesOfStepsKeepsEveryTidyPlan(t *testing.T) {
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		aim := s.Aim()
		g := s.Graph(aim)
		for step := range 6 {
			labels := s.Label(g, aim)
			if labels == nil {
				return nil
			}
			g = s.Narrow(labels, aim)
			if err := check(s, g); err != nil {
				return fmt.Errorf("step %d: %w", step, err)
			}
		}
		return nil
	})
}

func TestQuestionsEndInOnePlaceForEachJob(t *testing.T) {
	canonical.ForAll(t, samples/3, func(s *canonical.Sample) error {
		g := s.Graph(s.Aim())
		for q, found := g.AnyQuestion(); found; q, found = g.AnyQuestion() {
			yes, no := g.Answer(q, true), g.Answer(q, false)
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
		aim, rents := s.Aim(), s.Rents()
		g := network.Build(s.Model, rents, aim, canonical.Roomy, meter.Endless())
		if network.Build(s.Model, rents, aim, 1, meter.Endless()) != nil || network.Build(s.Model, rents, aim, canonical.Roomy, stopped) != nil {
			return errors.New("a graph was built")
		}
		if g.Pair(1, meter.Endless()) != nil || g.Pair(canonical.Roomy, stopped) != nil {
			return errors.New("the graph was paired")
		}
		if l := s.Label(g, aim); l != nil && (l.Watch(s.Some(), l.Slack(aim), 1, meter.Endless()) != nil || l.Watch(s.Some(), l.Slack(aim), canonical.Roomy, stopped) != nil) {
			return errors.New("jobs were watched")
		}
		return nil
	})
}

// runsOf returns how seldom and how often a path runs a job.
func runsOf(g *network.Graph, j model.Job) (least, most int) {
	fewest, oftenest := make([]int, len(g.Offers)), make([]int, len(g.Offers))
	fewest[network.Dead], least = len(g.Offers), len(g.Offers)
	for v := int(network.FirstOffer); v < len(g.Offers); v++ {
		o, own := g.Offers[v], 0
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
