package main

import (
	"context"
	"errors"
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// askLimit is longer than the command line's, since a browser is slower, and the planner can stop it.
const askLimit = "12s"

type askArgs struct {
	Question string `json:"question"` // explain or promise
	Job      string `json:"job"`
}

type askReply struct {
	Text   string  `json:"text"`
	Take   *action `json:"take,omitempty"` // makes the promised date the due date
	Offers []offer `json:"offers,omitempty"`
	Key    string  `json:"key"` // of the cheaper plan that comes with it, if any
}

// offer is an earlier date than can be promised for nothing.
type offer struct {
	Cells []string `json:"cells"`
	Take  *action  `json:"take,omitempty"`
}

// ask answers a question about one job or order of a stored project.
func (d *desk) ask(args askArgs, text []byte) (reply askReply, cheaper []byte, err error) {
	if d, err = unstore(text); err != nil {
		return reply, nil, err
	}
	p := d.now()
	w := d.workOn(p, flag{Name: args.Question, Value: args.Job}, flag{Name: "time-limit", Value: askLimit})
	if w.fault != nil {
		if blamed, cause := format.Blamed(w.fault); blamed == "--"+args.Question {
			return reply, nil, errors.New(d.inPlace(p, format.Location{}, cause.Error()))
		}
		return reply, nil, errors.New(d.question(w).Text)
	}
	var s flow.Solved
	if known := p.jobs().Plan; known != nil && known.Key == w.key && len(known.Slots) > 0 {
		if s, err = w.solved(known); err != nil {
			return reply, nil, err
		}
		cost := s.Objective
		s.Elapsed = 0
		if err = s.Answer(context.Background(), w.options); s.Objective < cost {
			reply.Key, cheaper = w.key, packPlan(s.Plan())
		}
	} else { // as for an order that has no due date yet
		err = flow.Run(context.Background(), flow.Listener{}, []flow.Task{w.task}, w.options, func(_ int, solved flow.Solved, err error) error {
			s = solved
			return err
		})
	}
	switch promise := s.Answers.Promise; {
	case err != nil:
		return reply, nil, errors.New(inPageWords(err.Error()))
	case promise != nil:
		if reply.Text = promise.Text; promise.Status == format.Optimal || promise.Status == format.Feasible {
			reply.Take = d.promising(w, promise.Job, promise.End)
		}
		for _, earlier := range promise.Earlier {
			row := offer{Cells: []string{s.EndAt(earlier.By), s.OfferText(earlier), s.EstimateText(earlier.Extra)}}
			if earlier.Extra.Found < problem.CostLimit {
				row.Take = d.promising(w, promise.Job, earlier.By)
			}
			reply.Offers = append(reply.Offers, row)
		}
	case s.Answers.Explain != nil:
		reply.Text = s.Answers.Explain.Text
	}
	return reply, cheaper, nil
}

// promising returns the button that writes a due date into the rows of an order, or nil if they have no cell for one.
func (d *desk) promising(w *work, order string, date problem.Time) *action {
	p, read, t := w.project, w.reading.Sheet(0), w.task
	sheet, column := d.worksheet(p, p.jobs()), slices.IndexFunc(read.Columns, func(c format.Column) bool { return c.Role == "due" })
	if sheet == nil || sheet.Partial || read.Turned || column < 0 || slices.ContainsFunc(read.Columns, func(c format.Column) bool { return c.Role == "due-time" }) {
		return nil
	}
	args := editArgs{Table: p.jobs().id()}
	for j := range t.Jobs {
		if t.OrderOf(j) == order && t.Line(j) > 0 {
			args.Cells = append(args.Cells, cellEdit{p.jobs().rowAt(sheet, t.Line(j)), column, momentText(t, date, t.EndAt)})
		}
	}
	if args.Cells == nil {
		return nil
	}
	return new(button("Make this its due date", "edit", args))
}
