package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"path"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
)

// desk holds one file, and all that was made of it under the present settings.
type desk struct {
	name    string
	content []byte
	// earlier is what the last finished plan for this file cost, or nil.
	earlier *big.Rat

	work
}

// work is what a change of the settings throws away.
type work struct {
	flags   []flag
	reading *format.Reading
	notes   []string
	fault   error // why there is no task

	solved   flow.Solved // its Schedule is nil until a plan comes
	standing standing
	curve    []point
}

var (
	errNoSheet = errors.New("no sheet has been read")
	errNoJobs  = errors.New("the sheet has no jobs; give each job a row under the headings")
)

func (d *desk) open(args struct{ Name string }, content []byte) (nothing, []byte, error) {
	*d = desk{name: args.Name, content: content}
	return nothing{}, nil, nil
}

type readArgs struct {
	Settings []flag
	describeArgs
}

// read returns the order for a solve, unless the description has a question.
func (d *desk) read(args readArgs, _ []byte) (description, []byte, error) {
	last := d.reading
	d.work = work{flags: flagsOf(args.Settings)}
	d.solved.Task, d.fault = d.load()
	// A setting that is refused at once leaves the sheet as it was.
	if d.reading == nil {
		d.reading = last
	}
	described, _, err := d.describe(args.describeArgs, nil)
	if err != nil || d.fault != nil {
		return described, nil, err
	}
	content, err := packOrder(d.flags, d.solved.Task)
	return described, content, err
}

// load returns the one task that the page solves: of several job lists, the first unless another is chosen.
func (d *desk) load() (flow.Task, error) {
	settings, doubts, err := apply(slices.Concat([]flag{{"instance", "1"}}, d.flags))
	if err != nil {
		return flow.Task{}, err
	}
	d.notes = doubts
	listener := flow.Listener{
		Note: func(text string) { d.notes = append(d.notes, text) },
		Read: func(reading *format.Reading) { d.reading = reading },
	}
	tasks, err := settings.Load(listener, flow.File{Name: d.name, Open: func() (io.ReadCloser, error) {
		return io.NopCloser(bytes.NewReader(d.content)), nil
	}})
	switch {
	case d.reading != nil && len(d.reading.Factories) == 1 && d.reading.Factories[0].Len() == 0:
		return flow.Task{}, errNoJobs
	case err != nil:
		return flow.Task{}, err
	case len(tasks) > 1 && d.has("due-factor"):
		return flow.Task{}, errors.New("--due-factor: give one number, with a point in a fraction")
	case len(tasks) > 1:
		return flow.Task{}, errors.New("--due-date: give one date, with a point in a fraction. The cost of other dates is plotted under the plan")
	}
	if len(d.reading.Factories) > 1 && !d.has("instance") {
		d.flags = append(d.flags, flag{"instance", "1"})
	}
	return tasks[0], refusal(tasks[0], d.flags)
}

// setting returns the first value of a flag, or "".
func (d *desk) setting(name string) string {
	if i := slices.IndexFunc(d.flags, func(f flag) bool { return f.Name == name }); i >= 0 {
		return d.flags[i].Value
	}
	return ""
}

func (d *desk) has(name string) bool { return d.setting(name) != "" }

// refusal asks here whether a method that runs alone fits, since only the desk can say why not in the user's units.
func refusal(task flow.Task, flags []flag) error {
	options, err := optionsFor(flags, solveArgs{})
	if err != nil || options.Method == nil {
		return err
	}
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err = solver.SolveFactory(ended, task.Factory.Factory, options.For(task.Rules)); err != nil {
		return &format.Question{Err: task.Explain(err), Setting: "--method"}
	}
	return nil
}

// outputName returns the name of a download, such as orders-plan.xlsx.
func (d *desk) outputName(extension string) string {
	return strings.TrimSuffix(d.name, path.Ext(d.name)) + "-plan." + extension
}

type saveReply struct {
	Name   string `json:"name"`
	Advice string `json:"advice,omitempty"`
}

func (d *desk) save(args struct{ Kind string }, _ []byte) (saveReply, []byte, error) {
	if d.solved.Status == "" {
		return saveReply{}, nil, errors.New("there is no plan yet")
	}
	var file bytes.Buffer
	results, kind := []flow.Solved{d.solved}, format.Kind(args.Kind)
	err := flow.CheckSize(kind, []flow.Task{d.solved.Task})
	if args.Kind == string(flow.SVG) {
		err = flow.WriteChart(&file, flow.SVG, results)
	} else if err == nil {
		err = flow.WriteResults(&file, kind, results)
	}
	return saveReply{Name: d.outputName(args.Kind)}, file.Bytes(), err
}

// certified names the certificate of a second solve, if that proves the plan on show.
func (d *desk) certified(args solveReply, _ []byte) (saveReply, []byte, error) {
	proved, err := args.Standing.unpack()
	if err != nil {
		return saveReply{}, nil, err
	}
	if proved.Bound != d.solved.Objective {
		return saveReply{}, nil, fmt.Errorf("the methods that write one reached only the bound %s", d.solved.Money(proved.Bound))
	}
	name := d.outputName("cert")
	flags := slices.DeleteFunc(slices.Clone(d.flags), func(f flag) bool { return f.Name == "method" })
	check := commandLine("cddsolve verify", append(flags, flag{"certificate", name}), d.name, d.outputName("xlsx"))
	return saveReply{name, "To check it, download the xlsx too and run: " + check}, nil, nil
}
