package main

import (
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
)

// previousFlag is --previous, which names a file and so is no setting of package flow.
type previousFlag struct{ path string }

// among puts the flag at the head of its topic.
func (p *previousFlag) among(settings setting.List) setting.List {
	at := slices.IndexFunc(settings, func(s setting.Setting) bool { return s.Topic == flow.ReplanTopic })
	return slices.Insert(settings, at, setting.Setting{
		Name: "previous", Value: setting.One(&p.path, "FILE", setting.Path), Topic: flow.ReplanTopic,
		Usage: "an earlier plan, to start from and to stay near",
	})
}

// with adds the file, if one was named, to the other inputs.
func (p *previousFlag) with(inputs []string) []string {
	if p.path == "" {
		return inputs
	}
	return append(slices.Clip(inputs), p.path)
}

func (p *previousFlag) open(c *console, replan *flow.Replan, inputs []string) error {
	if p.path != "" {
		replan.Previous = new(c.inputFile(p.path))
	}
	return checkInputs(p.with(inputs))
}
