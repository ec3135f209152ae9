package main

import (
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// monitor turns the events of running solves into warnings, the verbose log and the status line.
type monitor struct {
	console *console
	tasks   []task
	verbose bool
	began   time.Time

	mu       sync.Mutex
	running  map[int]standing // by index of the task
	finished int
}

// standing is the best that a solve has reached.
type standing struct{ objective, bound problem.Cost }

func (s standing) describe(scale format.Scale) string {
	if s.objective == problem.CostLimit {
		return fmt.Sprintf("no schedule yet, bound %v", scale.Cost(s.bound))
	}
	gap := solver.Result{Objective: s.objective, Bound: s.bound}.Gap()
	return fmt.Sprintf("cost %v, bound %v, gap %s", scale.Cost(s.objective), scale.Cost(s.bound), termtext.Percent(gap))
}

func newMonitor(c *console, tasks []task, verbose bool) *monitor {
	return &monitor{console: c, tasks: tasks, verbose: verbose, began: time.Now(), running: map[int]standing{}}
}

func (m *monitor) start(index int) func(solver.Event) {
	m.update(index, standing{objective: problem.CostLimit})
	if t := m.tasks[index]; m.verbose {
		m.log(index, 0, "solve", fmt.Sprintf("%s, %s of total length %v",
			t.title(), termtext.Count(len(t.Jobs), "job"), t.Scale.Time(t.TotalLength())))
		if t.Scale != (format.Scale{}) {
			m.log(index, 0, "solve", fmt.Sprintf("the methods' own remarks count time in units of %v and cost in units of %v",
				t.Scale.Time(1), t.Scale.Cost(1)))
		}
	}
	return func(event solver.Event) { m.observe(index, event) }
}

func (m *monitor) observe(index int, event solver.Event) {
	now, t := standing{event.Objective, event.Bound}, m.tasks[index]
	m.update(index, now)
	switch {
	case event.Kind == solver.Warning:
		m.console.note("warning: %s: %s: %s", t.title(), event.Method, event.Message)
	case !m.verbose:
	case event.Kind == solver.NewSchedule || event.Kind == solver.NewBound:
		m.log(index, event.Elapsed, event.Method, fmt.Sprintf("better %s: %s", event.Kind, now.describe(t.Scale)))
	default:
		m.log(index, event.Elapsed, event.Method, event.Message)
	}
}

// log writes a verbose line. In a batch it begins with the task's number, since tasks run side by side.
func (m *monitor) log(index int, elapsed time.Duration, who, message string) {
	line := fmt.Sprintf("%9.4f s  %-10s %s", elapsed.Seconds(), who, message)
	if len(m.tasks) > 1 {
		line = fmt.Sprintf("[%d] %s", index+1, line)
	}
	m.console.display.Println(line)
}

func (m *monitor) update(index int, now standing) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if before, known := m.running[index]; known {
		now = standing{min(before.objective, now.objective), max(before.bound, now.bound)}
	}
	m.running[index] = now
}

func (m *monitor) finish(index int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.running, index)
	m.finished++
}

// status tells of the oldest running solve, which is the one that the output waits for.
func (m *monitor) status() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.running) == 0 {
		return ""
	}
	oldest := slices.Min(slices.Collect(maps.Keys(m.running)))
	state, elapsed := m.running[oldest].describe(m.tasks[oldest].Scale), time.Since(m.began).Seconds()
	if len(m.tasks) == 1 {
		return fmt.Sprintf("%.1f s: %s", elapsed, state)
	}
	return fmt.Sprintf("%.1f s: %d of %d done; #%d: %s", elapsed, m.finished, len(m.tasks), oldest+1, state)
}
