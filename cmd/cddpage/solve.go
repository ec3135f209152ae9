package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const (
	// memoryLimit is half the command line's, since WebAssembly's memory has to hold the garbage too.
	memoryLimit plugin.Bytes = 1 << 30
	// briefWork is about a second in a browser. It bounds the solve behind one point of the curve.
	briefWork plugin.Work = 400_000_000
)

// order is all that a solve needs. It holds the shop and not the file, so that the file is read only once.
type order struct {
	Flags []flag
	Shop  *problem.Shop
	// Factory stands in for Shop if the task has rules.
	Factory *sketch.Factory
	Start   problem.Plan
}

type orderArgs struct {
	Key     string `json:"key"`
	Point   int    `json:"point,omitempty"` // of the curve, from 1, or 0 for the project itself
	Certify bool   `json:"certify,omitempty"`
}

var errChanged = errors.New("the project has changed meanwhile")

// order writes one. The search starts from the best plan so far, or else from the last for this table, so that a small
// change moves little.
func (d *desk) order(args orderArgs, _ []byte) (nothing, []byte, error) {
	if d.now() == nil || d.current().key != args.Key {
		return nothing{}, nil, errChanged
	}
	w := d.current()
	t, o := w.task, order{Flags: w.flags}
	earlier, _ := d.earlierThan(w)
	switch _, best, err := d.planned(); {
	case args.Point > 0:
		if t, err = d.pointTask(args.Point - 1); err != nil {
			return nothing{}, nil, err
		}
	case args.Certify:
	case err == nil:
		o.Start = best.Shown()
	case earlier != nil && (t.Previous == nil || earlier.Previous != nil):
		o.Start = recall(*earlier, t).Plan
	case t.Previous != nil:
		o.Start = t.Previous.Plan
	}
	if o.Shop = &t.Shop.Shop; t.Rules != 0 {
		o.Shop, o.Factory = nil, sketch.Of(t.Factory.Factory)
	}
	content, err := json.Marshal(o)
	return nothing{}, content, err
}

func (o order) factory() *problem.Factory {
	if o.Factory != nil {
		return o.Factory.Build()
	}
	return problem.NewFactory(o.Shop)
}

// event names what a running solve tells the page. The page keeps the latest of each, and never looks inside.
type event string

const (
	planEvent     event = "plan"
	standingEvent event = "standing"
)

// standing is a solver.Result without its plan. While the solve runs it has no Status.
type standing struct {
	Status     solver.Status     `json:"status,omitempty"`
	StopReason solver.StopReason `json:"stopReason,omitempty"`
	Objective  problem.Cost      `json:"objective"`
	Bound      problem.Cost      `json:"bound"`
	Method     string            `json:"method,omitempty"`
	Nodes      int64             `json:"nodes,omitempty"`
	Elapsed    time.Duration     `json:"elapsed"`
	Warnings   []string          `json:"warnings,omitempty"`
	Conflict   *solver.Conflict  `json:"conflict,omitempty"`
}

func (s standing) result() solver.Result {
	return solver.Result{
		Status: s.Status, StopReason: s.StopReason, Objective: s.Objective, Bound: s.Bound,
		Method: s.Method, Nodes: s.Nodes, Elapsed: s.Elapsed,
	}
}

// packedStanding is a standing as JSON in a string, since JavaScript would round its numbers.
type packedStanding string

func (s standing) pack() packedStanding {
	text, _ := json.Marshal(s) // it has only numbers and strings
	return packedStanding(text)
}

func (p packedStanding) unpack() (s standing, err error) {
	err = json.Unmarshal([]byte(p), &s)
	return s, err
}

type solveArgs struct {
	Live    bool `json:"live,omitempty"` // tell of each better plan and bound
	Brief   bool `json:"brief,omitempty"`
	Certify bool `json:"certify,omitempty"` // return the certificate
}

type solveReply struct {
	Standing packedStanding `json:"standing"`
}

func (p *program) solve(args solveArgs, content []byte) (solveReply, []byte, error) {
	var o order
	if err := json.Unmarshal(content, &o); err != nil {
		return solveReply{}, nil, err
	}
	flags, _, err := apply(o.Flags)
	if err != nil {
		return solveReply{}, nil, err
	}
	settings, err := optionsOf(flags, args)
	if err != nil {
		return solveReply{}, nil, err
	}
	factory := o.factory()
	options := settings.For(factory.Rules())
	options.Start = o.Start
	var now standing
	if args.Live {
		options.ObservePlan = func(plan problem.Plan) { p.tell(planEvent, packPlan(plan)) }
		options.Observe = func(e solver.Event) {
			switch e.Kind {
			case solver.Note:
				return
			case solver.Warning:
				now.Warnings = append(now.Warnings, e.Method+": "+e.Message)
			case solver.NewSchedule:
				now.Method = e.Method
			}
			now.Objective, now.Bound, now.Elapsed = e.Objective, e.Bound, e.Elapsed
			p.tell(standingEvent, []byte(now.pack()))
		}
	}
	result, err := solver.SolveFactory(context.Background(), factory, options)
	if err != nil {
		return solveReply{}, nil, err
	}
	if args.Live && result.HasPlan() {
		p.tell(planEvent, packPlan(result.Plan()))
	} else if args.Live && len(result.Nearest.Schedule) > 0 {
		p.tell(planEvent, packPlan(result.Nearest))
	}
	var proof bytes.Buffer
	if args.Certify {
		err = result.Certificate.Write(&proof)
	}
	now = standing{result.Status, result.StopReason, result.Objective, result.Bound, result.Method, result.Nodes, result.Elapsed, now.Warnings, result.Conflict}
	return solveReply{now.pack()}, proof.Bytes(), err
}

func optionsOf(settings *flow.Solve, args solveArgs) (flow.Options, error) {
	settings.Limits.Threads, settings.Limits.MemoryLimit, settings.Limits.Certify = 1, memoryLimit, args.Certify
	if args.Brief {
		settings.Limits.WorkLimit = briefWork
	}
	return settings.Options()
}

// packPlan writes the number of slots, and then each slot's job, start and machine. A search may find thousands of
// plans, so this is not JSON.
func packPlan(plan problem.Plan) []byte {
	packed := binary.AppendVarint(nil, int64(len(plan.Schedule)))
	for _, slot := range plan.Schedule {
		for _, number := range [...]int64{int64(slot.Job), int64(slot.Start), int64(plan.MachineOf(slot.Job))} {
			packed = binary.AppendVarint(packed, number)
		}
	}
	return packed
}

var errDamagedPlan = errors.New("the solver's plan does not belong to this sheet")

func unpackPlan(packed []byte, jobs int) (problem.Plan, error) {
	numbers := make([]int64, 0, 1+3*jobs)
	for len(packed) > 0 {
		number, size := binary.Varint(packed)
		if size <= 0 {
			return problem.Plan{}, errDamagedPlan
		}
		numbers, packed = append(numbers, number), packed[size:]
	}
	if len(numbers) != 1+3*jobs {
		return problem.Plan{}, errDamagedPlan
	}
	plan := problem.Plan{Schedule: make(problem.Schedule, jobs), Machines: make([]problem.Machine, jobs)}
	for i := range plan.Schedule {
		job, start, machine := numbers[1+3*i], numbers[2+3*i], numbers[3+3*i]
		if job < 0 || job >= int64(jobs) {
			return problem.Plan{}, errDamagedPlan
		}
		plan.Schedule[i], plan.Machines[job] = problem.Slot{Job: int(job), Start: problem.Time(start)}, problem.Machine(machine)
	}
	return plan, nil
}
