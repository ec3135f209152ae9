package main

import (
	"encoding/json"
	"fmt"
	"reflect"
)

// program is one copy, which serves as the desk or solves.
type program struct {
	desk desk
	tell func(event, []byte)
}

// calls are all that the page's script can ask for.
func (p *program) calls() map[string]call {
	d := &p.desk
	return map[string]call{
		// Each of these may change the project, and answers with its view.
		"open":    changing(d, d.open),
		"restore": changing(d, d.restore),
		"reset":   simple(d, d.reset),
		"travel":  simple(d, d.travel),
		"resume":  simple(d, d.resume),
		"join":    simple(d, d.join),
		"edit":    simple(d, d.edit),
		"paste":   simple(d, d.paste),
		"insert":  simple(d, d.insert),
		"remove":  simple(d, d.remove),
		"use":     simple(d, d.use),
		"set":     simple(d, d.set),
		"answer":  simple(d, d.answer),
		"assign":  simple(d, d.assign),
		"pin":     simple(d, d.pin),
		"moveOn":  simple(d, d.moveOn),
		"look":    simple(d, func(nothing) error { return nil }),

		"fields":    plain(listFields),
		"cells":     plain(d.cells),
		"sort":      plain(d.sort),
		"store":     taking(d.store),
		"read":      plain(d.read),
		"nextDay":   plain(d.nextDay),
		"certified": plain(d.certified),
		"price":     plain(d.price),
		"plot":      plain(d.plot),
		"order":     taking(d.order),
		"report":    taking(d.report),
		"save":      taking(d.save),

		// These take long, and are for a copy that can be stopped.
		"solve": taking(p.solve),
		"ask":   taking(d.ask),
	}
}

// answer serves one call. Arguments and reply are JSON, and each may come with bytes.
func (p *program) answer(name string, args, content []byte) (reply, replyContent []byte, err error) {
	c, known := p.calls()[name]
	if !known {
		return nil, nil, fmt.Errorf("unknown call %q", name)
	}
	return c.serve(args, content)
}

type call struct {
	serve       func(args, content []byte) (reply, replyContent []byte, err error)
	args, reply reflect.Type
}

func taking[Args, Reply any](serve func(Args, []byte) (Reply, []byte, error)) call {
	return call{args: reflect.TypeFor[Args](), reply: reflect.TypeFor[Reply](), serve: func(text, content []byte) ([]byte, []byte, error) {
		var args Args
		if err := json.Unmarshal(text, &args); err != nil {
			return nil, nil, err
		}
		reply, content, err := serve(args, content)
		if err != nil {
			return nil, nil, err
		}
		text, err = json.Marshal(reply)
		return text, content, err
	}}
}

// plain is a call without bytes.
func plain[Args, Reply any](serve func(Args) (Reply, error)) call {
	return taking(func(args Args, _ []byte) (Reply, []byte, error) {
		reply, err := serve(args)
		return reply, nil, err
	})
}

// changing is a call that answers with the view. A change that fails leaves the project as it was, and the view says why.
func changing[Args any](d *desk, change func(Args, []byte) error) call {
	return taking(func(args Args, content []byte) (view, []byte, error) {
		d.notice = nil
		return d.view(change(args, content)), nil, nil
	})
}

// simple is a change that needs an open project, and no bytes.
func simple[Args any](d *desk, change func(Args) error) call {
	return changing(d, func(args Args, _ []byte) error {
		if d.now() == nil {
			return errNoProject
		}
		return change(args)
	})
}

// nothing stands for no arguments, or no reply.
type nothing struct{}

// action is a button that makes one of the calls that answer with the view.
type action struct {
	Label string `json:"label"`
	Call  string `json:"call"`
	Args  string `json:"args"` // JSON
}

func button[Args any](label, call string, args Args) action {
	text, _ := json.Marshal(args) // arguments are only texts and numbers
	return action{label, call, string(text)}
}
