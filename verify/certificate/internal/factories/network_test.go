package factories_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/factory/lanes"
	"github.com/cddsolve/cddsolve/internal/testkit/proptest"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify"
)

// template is the steps of a proof with a %d for each multiplier. The first few may be negative.
type template struct {
	text          string
	signed, count int
}

var provesOnly = regexp.MustCompile(`prove only (-?\d+)/`)

// climb changes multipliers while that raises their bound, so it exploits any plan that the checker overlooks. It fails the
// test if they pass the optimum, and reports whether they reach it.
func (p template) climb(t *testing.T, f *problem.Factory, optimum problem.Cost, random *rand.Rand) bool {
	t.Helper()
	opening, best, at := proptest.Claim(f, optimum+1), int64(-1<<62), make([]int, p.count)
	for range 120 {
		trial, stride := slices.Clone(at), 1+random.IntN(1+int(optimum)>>random.IntN(5))
		for range 1 + random.IntN(p.count) {
			i := random.IntN(p.count)
			if trial[i] += stride * (random.IntN(4) - 1); i >= p.signed {
				trial[i] = max(trial[i], 0)
			}
		}
		var values []any
		for _, x := range trial {
			values = append(values, x)
		}
		text := opening + fmt.Sprintf(p.text, values...)
		_, err := proptest.Proved(f, text)
		found := provesOnly.FindStringSubmatch(fmt.Sprint(err))
		if found == nil {
			t.Fatalf("the optimum is %d, and the checker says %v to\n%s", optimum, err, text)
		}
		if value, _ := strconv.ParseInt(found[1], 10, 64); value >= best {
			best, at = value, trial
		}
	}
	return best == int64(optimum)
}

// drawNetwork gives each lane a class, with a state for each job or each family, and cuts anywhere.
func drawNetwork(model *lanes.Model, random *rand.Rand) template {
	n, width := len(model.Jobs), max(random.IntN(5)-1, 1)
	horizon := 1 + random.IntN(int(model.Horizon)+1)
	text := fmt.Sprintf("network %d 1%s\nwaits", width, strings.Repeat(" %d", n))
	for j, job := range model.Jobs {
		for k := range 4 * len(job.Before) {
			text += fmt.Sprintf(" %d %d %d %%d", j+1, k/4+1, random.IntN(horizon))
		}
	}
	windows := model.Windows()
	for lane := range model.Lanes {
		byJob, free, states := random.IntN(2) == 0, random.IntN(8)/7, make([]string, n+len(model.Families))
		for j, job := range model.Jobs {
			for _, mode := range job.Modes {
				if first, last := mode.Range(windows[j]); mode.Lane == lane && first <= last {
					states[proptest.Pick(byJob, j, job.Family)] += fmt.Sprint(" ", j+1)
				}
			}
		}
		states = slices.DeleteFunc(states, func(jobs string) bool { return jobs == "" })
		cells, cuts := horizon/width, min(len(states), 1)*random.IntN(4)
		text += fmt.Sprintf("\nclass %d %d %d %d %d", cells, free, len(states), cuts, lane+1)
		for _, jobs := range states {
			text += "\nstate" + jobs
		}
		for range cuts {
			from := random.IntN(cells+1) * random.IntN(2)
			text += fmt.Sprintf("\ncut %%d %d %d %d", from, from+random.IntN(cells-from+1), 1+random.IntN(n))
			for _, state := range random.Perm(len(states))[:1+random.IntN(len(states))] {
				text += fmt.Sprint(" ", state+1)
			}
		}
	}
	return template{text + "\nclosed\nend\n", n, strings.Count(text, "%d")}
}

// drawCapacity gives each lane a class with a few cells, and each job any of its successors as its parent.
func drawCapacity(model *lanes.Model, random *rand.Rand) template {
	width := 1 + random.IntN(4)
	text := fmt.Sprint("capacity ", width, " 1")
	for _, job := range model.Jobs {
		parent := 0
		if len(job.After) > 0 {
			parent = job.After[random.IntN(len(job.After))].Job + 1
		}
		text += fmt.Sprint(" ", parent)
	}
	for lane := range model.Lanes {
		text += fmt.Sprintf("\nclass %d\nrates%s", lane+1, strings.Repeat(" %d", 1+random.IntN(16/width)))
	}
	return template{text + "\nclosed\nend\n", 0, strings.Count(text, "%d")}
}

func TestNoNetworkPassesTheOptimum(t *testing.T) { climbAll(t, 400, drawNetwork) }
func TestNoRentsPassTheOptimum(t *testing.T)     { climbAll(t, 250, drawCapacity) }

func climbAll(t *testing.T, seeds uint64, draw func(*lanes.Model, *rand.Rand) template) {
	tight := 0
	for seed := range seeds {
		f, random := testinstance.DrawFactory(seed, 5), rand.New(rand.NewPCG(seed, 9))
		optimum, feasible, err := verify.BruteForceFactory(f)
		if err != nil || !feasible {
			continue
		}
		model, err := lanes.New(f, nil)
		if err != nil {
			t.Fatal(err)
		}
		if draw(model, random).climb(t, f, optimum, random) && optimum > 0 {
			tight++
		}
	}
	if t.Logf("%d bounds met a positive optimum", tight); tight < 40 {
		t.Error("too few")
	}
}
