package flow

import (
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
)

// monitor turns the events of running solves into warnings, the log and the progress.
type monitor struct {
	listener Listener
	tasks    []Task
	began    time.Time

	mu       sync.Mutex
	running  map[int]Standing // by index of the task
	finished int
}

func newMonitor(l Listener, tasks []Task) *monitor {
	return &monitor{listener: l, tasks: tasks, began: time.Now(), running: map[int]Standing{}}
}

func (m *monitor) start(index int) func(solver.Event) {
	m.update(index, Standing{Objective: problem.CostLimit})
	if t := m.tasks[index]; m.listener.Log != nil {
		m.log(index, 0, "solve", fmt.Sprintf("%s, %s of total length %v",
			t.Title(), termtext.Count(len(t.Jobs), "job"), t.Span(t.TotalLength())))
		if timeStep, costStep, scaled := t.Steps(); scaled {
			m.log(index, 0, "solve", fmt.Sprintf("the methods' own remarks count time in units of %v and cost in units of %v",
				timeStep, costStep))
		}
	}
	return func(event solver.Event) { m.observe(index, event) }
}

func (m *monitor) observe(index int, event solver.Event) {
	now, t := Standing{event.Objective, event.Bound}, m.tasks[index]
	m.update(index, now)
	switch {
	case event.Kind == solver.Warning:
		m.listener.notef("warning: %s: %s: %s", t.Title(), event.Method, event.Message)
	case m.listener.Log == nil:
	case event.Kind == solver.NewSchedule || event.Kind == solver.NewBound:
		m.log(index, event.Elapsed, event.Method, fmt.Sprintf("better %s: %s", event.Kind, now.Describe(t)))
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
	m.listener.Log(line)
}

func (m *monitor) update(index int, now Standing) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if before, known := m.running[index]; known {
		now = Standing{min(before.Objective, now.Objective), max(before.Bound, now.Bound)}
	}
	m.running[index] = now
}

func (m *monitor) finish(index int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.running, index)
	m.finished++
}

// Progress is how far a batch has come.
type Progress struct {
	Elapsed     time.Duration
	Done, Total int
	// Oldest is the index of the oldest running task, which is the one that the output waits for, or -1.
	Oldest   int
	Task     Task // that task
	Standing      // and what it has reached
}

// Standing is the best that a solve has reached. Objective is problem.CostLimit while there is no schedule.
type Standing struct{ Objective, Bound problem.Cost }

// Gap is that of solver.Result.
func (s Standing) Gap() float64 { return solver.Result{Objective: s.Objective, Bound: s.Bound}.Gap() }

// Describe gives the cost, bound and gap in the units of a task.
func (s Standing) Describe(t Task) string {
	if s.Objective == problem.CostLimit {
		return fmt.Sprintf("no schedule yet, bound %v", t.Price(s.Bound))
	}
	return fmt.Sprintf("cost %v, bound %v, gap %s", t.Price(s.Objective, s.Bound), t.Price(s.Bound, s.Objective), termtext.Percent(s.Gap()))
}

func (m *monitor) progress() Progress {
	m.mu.Lock()
	defer m.mu.Unlock()
	now := Progress{Elapsed: time.Since(m.began), Done: m.finished, Total: len(m.tasks), Oldest: -1}
	if len(m.running) > 0 {
		now.Oldest = slices.Min(slices.Collect(maps.Keys(m.running)))
		now.Task, now.Standing = m.tasks[now.Oldest], m.running[now.Oldest]
	}
	return now
}
