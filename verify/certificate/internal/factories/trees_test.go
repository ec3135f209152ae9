package factories_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
)

// The checker works on linear pieces. This tries every start instead.
func TestTreesTakeTheirCheapestStarts(t *testing.T) {
	const high = 1 << 40
	compared := 0
	for seed := range uint64(400) {
		f, random := testinstance.DrawFactory(seed, 5), rand.New(rand.NewPCG(seed, 8))
		model, err := lanes.New(f, nil)
		if err != nil {
			t.Fatal(err)
		}
		width, windows := problem.Time(1+random.IntN(9)), model.Windows()
		parents, rates, value := make([]int, len(model.Jobs)), make([][4]problem.Cost, len(model.Lanes)), problem.Cost(0)
		text := fmt.Sprint("capacity ", width, " 1")
		for j, job := range model.Jobs {
			if len(job.After) > 0 {
				parents[j] = job.After[0].Job + 1
			}
			text += fmt.Sprint(" ", parents[j])
		}
		for lane := range rates {
			text += fmt.Sprintf("\nclass %d\nrates", lane+1)
			for cell := range rates[lane] {
				rates[lane][cell] = problem.Cost(random.IntN(6))
				text, value = text+fmt.Sprint(" ", rates[lane][cell]), value-rates[lane][cell]*problem.Cost(width)
			}
		}
		endedBy := make([][]problem.Cost, len(model.Jobs)) // the least value of a job's tree, by real time
		for _, j := range model.Order {
			job := &model.Jobs[j]
			for end := range model.Horizon + 1 {
				least := problem.Cost(high)
				for _, mode := range job.Modes {
					first, last := mode.Range(windows[j])
					if start := mode.EndingBy(end); first <= start && start <= last && mode.Fit(start) == start {
						own := mode.Cost(start)
						for at := start; at < min(start+mode.Length, 4*width); at++ {
							own += rates[mode.Lane][at/width]
						}
						below := map[int]problem.Cost{}
						for _, before := range job.Before {
							if by := mode.RealStart(start) - before.Wait; by < 0 {
								below[before.Job] = high
							} else if parents[before.Job] == j+1 {
								below[before.Job] = max(below[before.Job], endedBy[before.Job][by])
							}
						}
						for _, cost := range below {
							own += cost
						}
						least = min(least, own)
					}
				}
				if end > 0 {
					least = min(least, endedBy[j][end-1])
				}
				endedBy[j] = append(endedBy[j], least)
			}
			if parents[j] == 0 {
				value += endedBy[j][model.Horizon]
			}
		}
		if value < high/2 {
			compared++
			requireRefusal(t, f, proptest.Claim(f, high)+text+"\nclosed\n", 5+2*len(rates), fmt.Sprintf("prove only %d/1", value))
		}
	}
	if compared < 200 {
		t.Errorf("only %d factories have trees that fit", compared)
	}
}
