package model_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
)

func TestNewRanksJobsAndGroupsMachines(t *testing.T) {
	shop := &problem.Shop{
		Machines: 3, Due: problem.Window{From: 4, To: 20},
		Jobs:   []problem.Job{{Length: 2, Alpha: 1, Beta: 1}, {Length: 3, Alpha: 5}, {Length: 4, Beta: 2}, {Length: 2, Beta: 1}},
		Terms:  []problem.Terms{{}, {Release: 15}, {Due: new(problem.At(-1)), Release: 1}, {Due: &problem.Window{From: 13, To: 20}}},
		Breaks: []problem.Break{{From: 8, To: 9, Machine: 1}, {From: 6, To: 8, Machine: 1}, {From: 11, To: 11, Machine: 2}},
	}
	p := model.Presolve(shop, canonical.Roomy)
	var sources []int
	for _, job := range p.Jobs {
		sources = append(sources, job.Source)
	}
	if !slices.Equal(sources, []int{2, 0, 3}) || !slices.Equal(p.Cuts, []problem.Time{0, 1, 4, 6, 8, 9, 20}) || p.Settled != 9 {
		t.Errorf("the jobs are %v, the cuts %v, and the settled time is %d", sources, p.Cuts, p.Settled)
	}
	want := []model.Class{
		{Machines: []problem.Machine{0, 2}, Lengths: []problem.Time{4, 2, 2}, Total: 8, Open: []problem.Window{{From: 0, To: 31}}},
		{Machines: []problem.Machine{1}, Lengths: []problem.Time{4, 2, 2}, Total: 8, Open: []problem.Window{{From: 0, To: 6}, {From: 9, To: 31}}},
	}
	for c := range min(len(want), len(p.Classes)) {
		want[c].Calendar = p.Classes[c].Calendar
	}
	if !reflect.DeepEqual(p.Classes, want) || p.Machines() != 3 || !slices.Equal(p.Peers(1), []model.Job{1, 2}) {
		t.Errorf("the classes are %+v, and the peers of job 1 are %v", p.Classes, p.Peers(1))
	}
	if model.Presolve(shop, 16) != nil {
		t.Error("the model fits into 16 bytes")
	}
}

func TestAClassHasTheLengthsAndBreaksOfItsMachines(t *testing.T) {
	canonical.ForAll(t, samples/3, func(s *canonical.Sample) error {
		shop := s.Model.Shop
		for _, class := range s.Model.Classes {
			for _, m := range class.Machines {
				for j, job := range s.Model.Jobs {
					if class.Lengths[j] != shop.Length(job.Source, m) {
						return fmt.Errorf("job %d has another length on machine %d", j, m)
					}
				}
				for from := range min(shop.Horizon(), 50) {
					to := from + 1 + problem.Time(s.Random.IntN(3))
					stopped := slices.ContainsFunc(shop.Breaks, func(b problem.Break) bool { return b.Stops(m) && b.From < to && from < b.To })
					if class.IsOpen(from, to) == stopped {
						return fmt.Errorf("machine %d in %d..%d is misread, with the breaks %v", m, from, to, shop.Breaks)
					}
				}
			}
		}
		return nil
	})
}
