// Package beam builds a plan from left to right, by a beam search that the capacity multipliers guide.
//
// The charge for some of a machine's time is the sum of its multipliers.
//
// A plan's cost is a constant, plus the charge for its idle time, plus each job's regret: how far its cost and
// charge together lie above their least. A job's prospect at a time is the least regret that it can still get from then
// on. A partial plan, or state, has a score that estimates what any completion adds to the constant: its
// regrets and idle charge, and the prospects of the jobs that it has left.
//
// A state grows on the machine that is free first. Its progress is the sum of the times at which the machines are free.
// States of about equal progress form a stage, and the search keeps only the best of each stage.
package beam

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	// stageLength is the progress that a stage spans, in mean lengths.
	stageLength = 0.35
	// shortlistSize is how many jobs a state tries.
	shortlistSize = 20
)

// Settings vary one search from the next.
type Settings struct {
	Width int // the states that a stage keeps
	// Phase, from 0 to 1, moves the borders between stages.
	Phase float64
	// Lead says when prospects are read: from 0, when the first machine is free, to 1, when the machines are on average.
	Lead float64
}

// idle is the job of a step in which a machine waits.
const idle = -1

// step places a job, or makes a machine wait.
type step struct {
	start   problem.Time
	before  int32 // the step that placed the job before, in Search.steps
	job     int32
	machine problem.Machine
}

type state struct {
	step     int32 // that placed its last job
	placed   int32
	users    int32   // the candidates that extend it
	paid     float64 // its regrets and idle charge
	progress float64
	key      uint64 // of its set of jobs
	free     []problem.Time
	jobs     set
}

// Search is one pass through time. It can pause and go on.
type Search struct {
	*Guide
	Settings
	stages          []stage
	perProgress     float64 // stages
	leadPerProgress float64 // time
	stage           int
	round           []int32 // the states that are being expanded
	expanded        int
	steps           []step
	states          []state
	spare           []int32 // states that are not in use
	buffers         [][]candidate
	sieve           sieve
	outlook         outlook
	work            plugin.Work

	best      step // the last one of the best whole plan
	bestScore float64
	bestLeft  int // jobs
}

// stageCount returns how many stages a search has, and the progress that they span.
func (g *Guide) stageCount() (count int, progress float64) {
	progress = float64(g.shop.MachineCount()) * float64(g.edge(g.cells)-g.origin)
	return int(min(progress/(g.mean*stageLength), float64(8*len(g.jobs)))) + 1, progress
}

// WidthFor returns the width of a search that takes about some work, and is likely to fit the memory.
func (g *Guide) WidthFor(work plugin.Work) int {
	count, _ := g.stageCount()
	// A stage has about two rounds.
	perState := 2 * (workToGrow + workToExpand + 8*workToPrune + shortlistSize*workToScore + len(g.jobs)/50 + 3*g.shop.MachineCount())
	return int(max(min(int64(work)/int64(count*perState), int64(g.memory)/int64(4*stepSize*count+64*g.stateSize())), 1))
}

// Start returns a search that has done nothing yet.
func (g *Guide) Start(settings Settings) *Search {
	s := &Search{Guide: g, Settings: settings, bestScore: math.Inf(1), bestLeft: len(g.jobs), steps: []step{{job: idle}}, round: []int32{0}}
	count, progress := g.stageCount()
	s.stages, s.perProgress = slices.Repeat([]stage{{cutoff: math.Inf(1)}}, count+1), float64(count)/progress
	s.states = []state{{users: 1, free: slices.Repeat([]problem.Time{g.origin}, g.shop.MachineCount()), jobs: newSet(len(g.jobs))}}
	s.leadPerProgress = settings.Lead / float64(g.shop.MachineCount())
	s.outlook.begin(g)
	s.refer(s.round)
	return s
}

// Advance searches on for about some work. It returns the work done, and whether the search is over.
func (s *Search) Advance(work plugin.Work) (done plugin.Work, over bool) {
	for s.work < work && s.stage < len(s.stages) {
		if s.expanded < len(s.round) {
			s.expand(s.round[s.expanded])
			s.release(s.round[s.expanded])
			s.expanded++
			continue
		}
		// A short step stays within its stage, which then has another round.
		if s.round, s.expanded = s.open(&s.stages[s.stage], s.round[:0]), 0; len(s.round) > 0 {
			s.refer(s.round)
			s.reopen()
		} else {
			s.stage++
		}
		s.work += 5
	}
	done, s.work = s.work, 0
	size := 2*stepSize*cap(s.steps) + s.stateSize()*len(s.states)
	return done, s.stage == len(s.stages) || plugin.Bytes(size) > s.memory
}

const stepSize = 24

// stateSize returns about how much memory a state takes, with its candidates and room to grow.
func (g *Guide) stateSize() int {
	return 2 * (96 + 8*g.shop.MachineCount() + len(g.jobs)/8 + 2*candidateSize)
}

// open turns the best candidates of a stage into states, with the very best one first.
func (s *Search) open(stage *stage, open []int32) []int32 {
	if stage.candidates == nil {
		return open
	}
	s.prune(stage)
	first := 0
	for i := range stage.candidates {
		c := &stage.candidates[i]
		if open = append(open, s.grow(c)); c.score < stage.candidates[first].score {
			first = i
		}
	}
	open[0], open[first] = open[first], open[0]
	s.buffers, stage.candidates = append(s.buffers, stage.candidates[:0]), nil
	return open
}

// reopen sets the cutoff for the current stage's next round. Its own would lose every state when all jobs on the
// shortlist are short. Scores rise, so the next stage's cutoff serves, and that is finite only if the stage is full.
func (s *Search) reopen() {
	cutoff := math.Inf(1)
	if s.stage+1 < len(s.stages) {
		next := &s.stages[s.stage+1]
		if len(next.candidates) >= s.Width {
			s.prune(next)
		}
		cutoff = next.cutoff
	}
	s.stages[s.stage].cutoff = cutoff
}

// grow makes the state that a candidate stands for.
func (s *Search) grow(c *candidate) int32 {
	if len(s.spare) == 0 {
		s.spare, s.states = append(s.spare, int32(len(s.states))), append(s.states, state{})
	}
	id := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	st, parent, m := &s.states[id], &s.states[c.parent], problem.Machine(c.machine)
	st.step, st.placed, st.users, st.paid, st.key = parent.step, parent.placed, 1, c.paid, parent.key
	st.free, st.jobs = append(st.free[:0], parent.free...), append(st.jobs[:0], parent.jobs...)
	st.free[m], st.progress = c.end, parent.progress+float64(c.end-parent.free[m])
	if c.job != idle {
		st.step, st.placed, st.key = int32(len(s.steps)), st.placed+1, st.key+hash(uint64(c.job))
		st.jobs.add(c.job)
		s.steps = append(s.steps, s.stepOf(c))
	}
	s.release(c.parent)
	s.work += plugin.Work(workToGrow + (len(st.jobs)+len(st.free))/4)
	return id
}

func (s *Search) stepOf(c *candidate) step {
	last := step{before: s.states[c.parent].step, job: c.job, machine: problem.Machine(c.machine)}
	if c.job != idle {
		last.start = c.end - s.length(int(c.job), last.machine)
	}
	return last
}

func (s *Search) release(id int32) {
	if s.states[id].users--; s.states[id].users == 0 {
		s.spare = append(s.spare, id)
	}
}

// finish takes a candidate that has placed every job or has run off the grid. Its machines stay idle from then on.
func (s *Search) finish(c *candidate) {
	score := c.score
	for m, free := range s.states[c.parent].free {
		if m == int(c.machine) {
			free = c.end
		}
		score += s.charges[m][s.cells] - s.chargeUntil(problem.Machine(m), free)
	}
	left := len(s.jobs) - int(s.states[c.parent].placed)
	if c.job != idle {
		left--
	}
	// Beyond the grid, jobs that are left do not pay for delaying each other, so their score cannot be compared.
	if left < s.bestLeft || left == s.bestLeft && score < s.bestScore {
		s.best, s.bestScore, s.bestLeft = s.stepOf(c), score, left
	}
}

// Wishes traces the best plan back, and puts any jobs that it has left last. It returns nil if the search ran out of
// memory before it had a plan.
func (s *Search) Wishes() []construct.Wish {
	if math.IsInf(s.bestScore, 1) {
		return nil
	}
	wishes, placed := make([]construct.Wish, 0, len(s.jobs)), newSet(len(s.jobs))
	for last := s.best; ; last = s.steps[last.before] {
		if last.job != idle {
			wishes = append(wishes, construct.Wish{Job: int(last.job), Start: last.start, Machine: last.machine})
			placed.add(last.job)
		}
		if last.before == 0 {
			break
		}
	}
	slices.Reverse(wishes)
	ratio := func(j int) float64 { return float64(s.jobs[j].Beta) / float64(s.jobs[j].Length) }
	for _, j := range slices.Backward(construct.ByRatio(len(s.jobs), ratio)) {
		if !placed.has(j) {
			wishes = append(wishes, construct.Wish{Job: int(j), Machine: problem.AllMachines})
		}
	}
	return wishes
}
