package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/formulations"
)

func exportCommand() command {
	return command{
		name:     "export",
		operands: "FILE",
		summary:  "Write a linear model for another solver",
		examples: []string{
			"The time-indexed model, which takes any shop or factory, in LP format\ncddsolve export --method ti --output shop.lp examples/shop.csv",
			"F2, which needs a due date of at least the total length\ncddsolve export --method f2 --due-factor 1 --output jobs.mps examples/jobs.csv",
		},
		define: func(flags *pflag.FlagSet) action {
			f := &exportFlags{output: destination{flag: "--output", path: standardStream}}
			flags.Var(setting.One(&f.model, "NAME", setting.Among("model", exportable()...)), "method", "the model: "+setting.Join(exportable()))
			flags.VarP(setting.One(&f.output.path, "FILE", setting.Path), "output", "o", "save as .lp or .mps (default standard output)")
			flags.Var(setting.One(&f.kind, "KIND", setting.Among("format", formulations.LP, formulations.MPS)), "format",
				"lp or mps (default by --output, else lp)")
			define(flags, f.input.Settings())
			return f.run
		},
	}
}

func exportable() []formulations.Model {
	return []formulations.Model{formulations.F1, formulations.F2, formulations.F3, formulations.LO, formulations.TI}
}

type exportFlags struct {
	input  flow.Input
	model  formulations.Model
	output destination
	kind   formulations.FileFormat
}

func (f *exportFlags) run(c *console, paths []string) error {
	if f.model == "" {
		return errors.New("choose a model with --method: " + setting.Join(exportable()))
	}
	extensions := map[string]formulations.FileFormat{".lp": formulations.LP, ".mps": formulations.MPS}
	kind, err := chooseFormat(f.output, f.kind, extensions, formulations.LP)
	if err := cmp.Or(err, checkInputs(paths), c.checkDestinations(paths, f.output)); err != nil {
		return err
	}
	tasks, err := c.load(&f.input, paths)
	if err != nil {
		return err
	}
	if len(tasks) != 1 {
		return fmt.Errorf("a model is of one instance, and there are %d: name one file, one --instance and one due date", len(tasks))
	}
	t := tasks[0]
	c.noteColumns(t)
	var refusal error
	err = c.save(f.output, func(w io.Writer) error {
		refusal = formulations.ExportFactory(w, t.Factory.Factory, f.model, kind)
		return refusal
	})
	if errors.Is(refusal, formulations.ErrNotExportable) {
		return t.Explain(refusal)
	}
	if timeStep, costStep, scaled := t.Steps(); err == nil && scaled {
		c.note("the model is in integers: multiply its times by %v and its objective by %v", timeStep, costStep)
	}
	return err
}
