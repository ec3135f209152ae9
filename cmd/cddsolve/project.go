package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/cddsolve/cddsolve/cmd/internal/atomicfile"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem/format"
)

// savedProject returns the project that a path holds now, or nil. An error says why that project cannot be read.
func (c *console) savedProject(path string) (*format.Project, error) {
	if mayBlock(path) {
		return nil, nil
	}
	if project, err := c.inputFile(path).Project(); project != nil && project.Saved() {
		return project, err
	}
	return nil, nil
}

// settleProject lets a workbook take the place of the project that is read, and of no other that a person has worked on.
func (f *solveFlags) settleProject(c *console, inputs []string) error {
	if f.outputKind != format.XLSX {
		return nil
	}
	old, err := c.savedProject(f.output.path)
	if old == nil || err != nil {
		return err
	}
	if f.Replacing = len(inputs) == 1 && atomicfile.Same(inputs[0], f.output.path); f.Replacing || !old.Edited() {
		return nil
	}
	return fmt.Errorf("%s %s would overwrite a project that has been edited; to plan on from it, give it as the input, or else choose another name or delete it",
		f.output.flag, f.output.path)
}

// saveResults writes the file of --output. The draft is nil unless that is a project.
func (f *solveFlags) saveResults(c *console, draft *flow.Draft, results []flow.Solved) error {
	if draft == nil {
		return c.save(f.output, func(w io.Writer) error { return flow.WriteResults(w, f.outputKind, results) })
	}
	if f.Replacing && results[0].Planless() {
		c.note("%s is left as it was, so that it keeps its plan; to save the nearest to a new one, choose another name", f.output.path)
		return nil
	}
	return c.save(f.output, func(w io.Writer) error {
		if err := draft.Write(w, results[0]); err != nil || !f.Replacing {
			return err
		}
		if now, _ := c.savedProject(f.output.path); now == nil || !now.Is(draft.Original) {
			return errors.New("it was changed during the run, and is left as it is; run again to plan with those changes")
		}
		return nil
	})
}
