package schedule

import (
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// twoOrders has two steps for each order, and a milestone after both.
func twoOrders(first, second string) *scaled.Shop {
	shop := &scaled.Shop{}
	for _, order := range []string{"W-1", "W-2"} {
		for _, step := range []string{first, second} {
			shop.Jobs, shop.Steps = append(shop.Jobs, problem.Job{Name: order + "/" + step, Length: 2}), append(shop.Steps, scaled.Step{Order: order, Name: step})
		}
	}
	shop.Jobs, shop.Steps = append(shop.Jobs, problem.Job{Name: "All done", Beta: 1}), append(shop.Steps, scaled.Step{})
	shop.Rules = problem.NewFactory(&shop.Shop)
	for _, link := range [][2]int{{0, 1}, {2, 3}, {1, 4}, {3, 4}} {
		shop.Rules.AddPredecessor(link[1], problem.Predecessor{Job: link[0]})
	}
	return shop
}

func TestAnOrderAndItsStepNameAJob(t *testing.T) {
	want := problem.Schedule{{Job: 2, Start: 0}, {Job: 0, Start: 2}, {Job: 3, Start: 4}, {Job: 1, Start: 6}, {Job: 4, Start: 8}}
	for file, shop := range map[string]*scaled.Shop{
		"Order,Step,Start\nW-2,10,0\nW-1,10,2\nW-2,20,4\nW-1,20,6\n":              twoOrders("10", "20"),
		"Start,Operation,Auftrag\n0,Cut,W-2\n2,cut,W-1\n4,Weld,w-2\n6,Weld,W-1\n": twoOrders("Cut", "Weld"),
		"job,start\nW-2/10,0\nW-1/10,2\nW-2/20,4\nW-1/20,6\n":                     twoOrders("10", "20"),
		"job,step,start\nW-2,Cut,0\nW-1,Cut,2\nW-2,Weld,4\nW-1,Weld,6\n":          twoOrders("Cut", "Weld"),
	} {
		solutions, _, err := Read(strings.NewReader(file), "f", intake.Options{})
		if err != nil {
			t.Errorf("%q: %v", file, err)
			continue
		}
		if placed, err := solutions[0].Place(shop); err != nil || len(placed.Faults) > 0 || !slices.Equal(placed.Plan.Schedule, want) {
			t.Errorf("%q: got %+v, %v", file, placed, err)
		}
	}
}
