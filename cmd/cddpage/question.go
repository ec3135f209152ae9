package main

import (
	"errors"
	"regexp"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format"
)

// question is an error as the page asks it: beside its cell or column, or else beside the setting that would answer it.
type question struct {
	Head    string   `json:"head"`
	Text    string   `json:"text"`
	Column  int      `json:"column"` // from 1, or 0
	Cell    string   `json:"cell"`   // such as B3, or ""
	Setting string   `json:"setting"`
	Choices []choice `json:"choices,omitempty"`

	line int // in the file, from 1, or 0
}

type choice struct {
	Label    string `json:"label"`
	Settings []flag `json:"settings"`
}

var aboutFlag = regexp.MustCompile(`(?:^|: )--([a-z-]+)[: ]`)

func (d *desk) question() *question {
	if d.fault == nil {
		return nil
	}
	q := &question{Head: "This sheet cannot be planned yet", Text: d.inPlace(advising(d.fault.Error()))}
	if placed, ok := errors.AsType[*format.Error](d.fault); ok {
		q.line = placed.Line
	}
	if match := aboutFlag.FindStringSubmatch(d.fault.Error()); match != nil && d.has(match[1]) {
		q.Head, q.Setting = "A setting needs another look", match[1]
	}
	if asked, ok := errors.AsType[*format.Question](d.fault); ok {
		q.Column = asked.Column
		if asked.Setting != "" {
			q.Setting = strings.TrimPrefix(asked.Setting, "--")
		}
		if len(asked.Choices) > 0 || asked.Setting != "" {
			q.Head = "One question first"
		}
		if doubts := format.Doubts(asked); len(asked.Choices) > 0 { // they are buttons, so the text needs no flags
			q.Text = d.inPlace(advising(format.Note{Location: doubts[0].Location, Text: doubts[0].Text}.String()))
		}
		for _, offered := range asked.Choices {
			q.Choices = append(q.Choices, choiceOf(offered))
		}
	}
	if errors.Is(d.fault, format.ErrNoDueDate) {
		q.Head, q.Setting = "When are the jobs due?", "due-date"
		q.Text = "The sheet gives no due date. Set one for all jobs, or give the sheet a column of due dates."
	}
	return q
}

func choiceOf(offered format.Choice) choice {
	c := choice{Label: sentence(advising(offered.Label))}
	for i := 0; i+1 < len(offered.Flags); i += 2 {
		c.Settings = append(c.Settings, flag{strings.TrimPrefix(offered.Flags[i], "--"), offered.Flags[i+1]})
	}
	return c
}
