package assignment_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/lagrange/assignment"
	"github.com/cddsolve/cddsolve/internal/shop/meter"
	"github.com/cddsolve/cddsolve/internal/shop/network"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
)

const samples = 400

// search takes some steps from no multipliers, and visits the labels and the weighted paths of each. It skips huge
// shops.
func search(s *canonical.Sample, steps int, visit func(*assignment.Search, *network.Labels, *assignment.Mix) error) error {
	if s.Optimum > 1<<40 {
		return nil
	}
	cutoff := 2*s.Optimum + 5
	g, found := s.Graph(cutoff), assignment.NewSearch(make([]float64, len(s.Model.Jobs)), float64(cutoff)/4)
	for ; steps > 0 && found.Temperature > 1e-3; steps-- {
		rounded, fits := network.Round(found.Multipliers, cutoff, g.MostSteps())
		if !fits {
			return fmt.Errorf("the multipliers ran off to %v", found.Multipliers)
		}
		labels := g.Label(rounded)
		if err := visit(found, labels, found.Step(labels, labels.Gap(cutoff), meter.Endless())); err != nil {
			return err
		}
	}
	return nil
}

func TestMultipliersRaiseTheBoundToMostOptima(t *testing.T) {
	var open, closed int
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		var bounds []problem.Cost
		err := search(s, 30, func(_ *assignment.Search, labels *network.Labels, _ *assignment.Mix) error {
			if bounds = append(bounds, labels.Cost(0)); labels.Cost(0) > s.Optimum {
				return fmt.Errorf("the bound is %d", labels.Cost(0))
			}
			return nil
		})
		if len(bounds) > 0 && bounds[0] < s.Optimum {
			if open++; slices.Max(bounds) >= s.Optimum-s.Optimum/100 {
				closed++
			}
		}
		return err
	})
	if t.Logf("%d of %d bounds came within 1%%", closed, open); open < samples/2 || closed < open*3/4 {
		t.Error("that is too few")
	}
}

func TestTheWeightedPathsAreAFlowOfTheMachines(t *testing.T) {
	full := &canonical.Event{Name: "mixes in which all machines start a job at once"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		return search(s, 6, func(found *assignment.Search, _ *network.Labels, mix *assignment.Mix) error {
			busy, most, machines := map[problem.Time]float64{}, 0.0, float64(s.Model.Machines())
			for v := network.FirstArc; int(v) < len(mix.Graph.Arcs); v++ {
				if o := mix.Graph.Arcs[v]; o.Job >= 0 {
					busy[o.Start] += mix.Use(v)
					most = max(most, busy[o.Start])
				}
			}
			full.Count(most > machines-1e-3)
			if !(most < machines+1e-3) || !(mix.Spread() > -0.01*found.Temperature-1e-5*float64(s.Optimum)) {
				return fmt.Errorf("%v machines start a job at once, and the spread is %v", most, mix.Spread())
			}
			for _, j := range mix.Repeated(s.Random, meter.Endless()) {
				if arcs := slices.DeleteFunc(slices.Clone(mix.Graph.Arcs[network.FirstArc:]), func(o network.Arc) bool { return o.Job != j }); len(arcs) < 2 {
					return fmt.Errorf("job %d is called repeated, but has only the arcs %+v", j, arcs)
				}
			}
			return nil
		})
	}, full)
}

// A branching that left one part as large as the whole could be asked for ever.
func TestBothAnswersToACandidateDropArcs(t *testing.T) {
	byTime, byClass := &canonical.Event{Name: "doubts about a start"}, &canonical.Event{Name: "doubts about a class"}
	canonical.ForAll(t, samples, func(s *canonical.Sample) error {
		return search(s, 4, func(_ *assignment.Search, labels *network.Labels, mix *assignment.Mix) error {
			for _, candidate := range mix.Candidates() {
				byTime.Count(!candidate.ByClass)
				byClass.Count(candidate.ByClass)
				g := labels.Graph
				if max(g.Branch(candidate.Branching, true).Size(), g.Branch(candidate.Branching, false).Size()) == g.Size() || !(0 < candidate.Yes && candidate.Yes < 1) {
					return fmt.Errorf("%+v parts nothing", candidate)
				}
			}
			return nil
		})
	}, byTime, byClass)
}

// Another thread can lower the cutoff at any moment, so a step may be given a negative gap.
func TestAStepWithoutGapLeavesTheMultipliersUsable(t *testing.T) {
	canonical.ForAll(t, samples/4, func(s *canonical.Sample) error {
		return search(s, 3, func(found *assignment.Search, labels *network.Labels, _ *assignment.Mix) error {
			warmed, before := found.Warmed(2), slices.Clone(found.Multipliers)
			warmed.Step(labels, -1, meter.Endless())
			if _, fits := network.Round(warmed.Multipliers, 1, 1); !fits || !slices.Equal(found.Multipliers, before) {
				return fmt.Errorf("from %v, the multipliers went to %v, and those of the source to %v", before, warmed.Multipliers, found.Multipliers)
			}
			return nil
		})
	})
}
