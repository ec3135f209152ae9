// Package canonical draws small shops with many ties, and lists their canonical plans (see package model) by trying
// everything. Only tests import it.
//
// A rule of the method paths is sound if every canonical plan obeys it. That is a sharper test than comparing optima,
// which passes as long as any one optimal plan survives.
package canonical

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

// Sample is a shop with its answer.
type Sample struct {
	Model   *model.Presolved
	Optimum problem.Cost
	Plans   []Plan // the canonical plans, or the first few dozen
	Random  *rand.Rand
}

// Plan has the runs of each machine, in order.
type Plan [][]Run

// Run is the place of a job.
type Run struct {
	Job        model.Job
	Class      int
	Start, End problem.Time
}

// Cutoff returns the optimum, which leaves no room for a mistake, or now and then a higher cost.
func (s *Sample) Cutoff() problem.Cost {
	return s.Optimum + problem.Cost(max(s.Random.IntN(16)-10, 0))
}

// ForAll checks a property on that many samples, times CDD_FUZZ_SCALE. The property returns what is wrong, or nil. It
// may count events, and each must happen in one sample of a hundred, so that it cannot pass on nothing.
func ForAll(t *testing.T, count int, holds func(*Sample) error, events ...*Event) {
	t.Helper()
	forAll(t, count, draw, holds, events)
}

// ForAllTardy is ForAll on shops with small numbers whose like machines never wait.
func ForAllTardy(t *testing.T, count int, holds func(*Sample) error, events ...*Event) {
	t.Helper()
	forAll(t, count, drawTardy, holds, events)
}

func forAll(t *testing.T, count int, draw func(*rand.Rand) *Sample, holds func(*Sample) error, events []*Event) {
	t.Helper()
	if scale, err := strconv.Atoi(os.Getenv("CDD_FUZZ_SCALE")); err == nil {
		count *= scale
	}
	for seed := range count {
		s := draw(rand.New(rand.NewPCG(uint64(seed), 3)))
		if err := holds(s); err != nil {
			t.Fatalf("sample %d: %v\non %s", seed, err, s)
		}
	}
	for _, e := range events {
		if t.Logf("%s: %d", e.Name, e.count); e.count < max(count/100, 1) {
			t.Errorf("%s: only %d in %d samples", e.Name, e.count, count)
		}
	}
}

// Event is something that a property must meet.
type Event struct {
	Name  string
	count int
}

// Count counts the event if it happened.
func (e *Event) Count(happened bool) {
	if happened {
		e.count++
	}
}

func (s *Sample) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "a shop with the optimum %d and the jobs, by rank,", s.Optimum)
	for _, job := range s.Model.Jobs {
		fmt.Fprintf(&text, "\n  α %d, β %d, due %v, release %d", job.Alpha, job.Beta, job.Due, job.Release)
	}
	for _, class := range s.Model.Classes {
		fmt.Fprintf(&text, "\n  machines %v, lengths %v, open %v", class.Machines, class.Lengths, class.Open)
	}
	return text.String()
}
