package bench

import (
	"context"
	"errors"
	"testing"

	"github.com/cddsolve/cddsolve/cmd/internal/catalog"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// boaster calls the jobs' given order optimal.
type boaster struct{}

func (boaster) Name() string                                { return "boaster" }
func (boaster) Fits(*problem.Instance, plugin.Limits) error { return nil }

func (boaster) Run(_ context.Context, task plugin.Task) error {
	cost, err := task.Offer(task.Instance().Sequence([]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, 0))
	task.RaiseBound(cost)
	return err
}

func TestFalseProofIsCaught(t *testing.T) {
	var groups []Group
	plan := Plan{
		Sets: []Set{{Name: "orlib", Lists: 3, Load: func(list int) ([]Instance, error) {
			return []Instance{{Factory: &format.Factory{Factory: problem.NewFactory(&problem.Shop{Jobs: generate.ORLibrary(10, list+1)})}}}, nil
		}}},
		Entrants: []Entrant{
			{Name: catalog.Portfolio},
			{Name: "boaster", Options: solver.Options{Method: boaster{}, ColdStart: true}},
		},
		OnCase:  func(Case) error { return nil },
		OnGroup: func(group Group) error { groups = append(groups, group); return nil },
	}
	if err := plan.Run(t.Context()); !errors.Is(err, solver.ErrInternal) {
		t.Errorf("got %v", err)
	}
	if len(groups) != 1 || groups[0].Proved != 3 || groups[0].PeakMemory == 0 {
		t.Errorf("got %+v", groups)
	}
}
