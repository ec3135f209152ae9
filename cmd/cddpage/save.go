package main

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/problem/format"
)

// outputName returns the name of a download, such as orders-plan.xlsx. It is one that every shell can quote.
func (d *desk) outputName(extension string) string {
	main := d.files[d.now().jobs().File]
	stem := strings.TrimSuffix(main.name, path.Ext(main.name))
	if !main.opened.Saved() {
		stem += "-plan"
	}
	return strings.TrimLeft(strings.Map(func(r rune) rune {
		if unquotable(r) {
			return '_'
		}
		return r
	}, stem), "-") + "." + extension
}

type saveArgs struct {
	Kind string `json:"kind"` // xlsx, csv, json or svg
}

type saveReply struct {
	Name   string `json:"name"`
	Advice string `json:"advice"`
}

func (d *desk) save(args saveArgs, _ []byte) (reply saveReply, _ []byte, err error) {
	w, s, err := d.planned()
	var file bytes.Buffer
	results, kind := []flow.Solved{s}, format.Kind(args.Kind)
	switch {
	case kind == format.XLSX && w != nil:
		reply.Advice, err = d.writeProject(&file, w, s, err == nil)
	case err != nil:
	case args.Kind == string(flow.SVG):
		err = flow.WriteChart(&file, flow.SVG, results)
	default:
		err = flow.WriteResults(&file, kind, results)
	}
	if err != nil {
		return reply, nil, errors.New(inPageWords(err.Error()))
	}
	reply.Name = d.outputName(args.Kind)
	return reply, file.Bytes(), nil
}

// writeProject writes the workbook that the command line does. With no plan, that still has the tables and the settings.
func (d *desk) writeProject(file *bytes.Buffer, w *work, s flow.Solved, planned bool) (advice string, err error) {
	if w.solve == nil {
		return "", w.fault
	}
	if !planned {
		advice, err = "The workbook has your tables and settings, and no new plan.", w.solve.WriteInput(file)
	} else if err = flow.CheckSize(format.XLSX, []flow.Task{w.task}); err == nil {
		var draft *flow.Draft
		draft, err = w.solve.Draft(flow.Listener{Note: func(text string) { advice = d.inPlace(w.project, format.Location{}, text) }}, []flow.Task{w.task})
		if draft == nil && err == nil { // it holds no tables, so the work is still unsaved
			return advice, flow.WriteResults(file, format.XLSX, []flow.Solved{s})
		} else if err == nil {
			err = draft.Write(file, s)
		}
	}
	if err == nil {
		d.update(func(p *project) { p.Unsaved = false })
	}
	return advice, err
}

// certified names the certificate of a second solve, if that proves the plan on show.
func (d *desk) certified(args priceArgs) (saveReply, error) {
	w, s, err := d.planned()
	if err != nil || w.key != args.Key {
		return saveReply{}, errChanged
	}
	proved, err := args.Standing.unpack()
	if err != nil {
		return saveReply{}, err
	}
	if proved.Bound != s.Objective && !s.Planless() || s.Planless() && proved.Status != s.Status {
		return saveReply{}, fmt.Errorf("the methods that write one reached only the bound %s", s.Money(proved.Bound))
	}
	name, book := d.outputName("cert"), d.outputName("xlsx")
	check, _ := commandLine("cddsolve verify", []flag{{Name: "certificate", Value: name}}, book, book)
	return saveReply{name, "To check it, save the workbook too and run: " + check}, nil
}

// command does the page's work on the command line.
type command struct {
	Line string `json:"line"`
	// Saved says that it reads the project's workbook, and not the files that were opened.
	Saved bool `json:"saved"`
}

func (d *desk) command(w *work) command {
	p, book := d.now(), d.outputName("xlsx")
	flags, jobs := slices.Clone(w.flags), p.jobs()
	const mostCells = 10
	fits := !p.Sample && !d.files[jobs.File].opened.Saved() && jobs.Order == nil && jobs.Replaced == 0 && len(jobs.Cells) <= mostCells
	for i := range p.Tables {
		fits = fits && (i == p.Jobs || p.Tables[i].none())
	}
	if sheet := d.worksheet(p, jobs); fits && sheet != nil && !jobs.none() {
		edits := jobs.revision(sheet).Edits
		slices.SortFunc(edits, func(a, b format.Edit) int { return (a.Line-b.Line)*mostColumns + a.Column - b.Column })
		for _, e := range edits {
			flags = append(flags, flag{Name: "cell", Value: fmt.Sprintf("%s%d=%s", letters(e.Column), e.Line, e.Text)})
		}
		fits = sheet.Name == "" // in a workbook, what is typed takes on its cell's format
	}
	if line, quotable := commandLine("cddsolve", append(flags, flag{Name: "output", Value: book}), d.name(p)); fits && quotable && jobs.Previous == "" {
		return command{Line: line}
	}
	line, _ := commandLine("cddsolve", []flag{{Name: "output", Value: book}}, book)
	return command{line, true}
}

// commandLine returns a command, and whether sh, cmd.exe and PowerShell all take it alike.
func commandLine(program string, flags []flag, files ...string) (line string, quotable bool) {
	var words []string
	for _, f := range flags {
		if words = append(words, "--"+f.Name, f.Value); f.Value == "true" { // a switch stands alone
			words = words[:len(words)-1]
		}
	}
	for _, file := range files {
		if strings.HasPrefix(file, "-") || !strings.Contains(file, ".") {
			file = "./" + file // else it could be taken for a flag or a command
		}
		words = append(words, file)
	}
	quotable = !strings.ContainsFunc(strings.Join(words, ""), unquotable)
	for i, word := range words {
		if strings.ContainsFunc(word, func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_./:=+-", r)
		}) {
			words[i] = `"` + word + `"`
		}
	}
	return program + " " + strings.Join(words, " "), quotable
}

// unquotable reports whether one of those shells acts on a character even between double quotes, the only kind that all know.
func unquotable(r rune) bool {
	return unicode.IsControl(r) || strings.ContainsRune("\"$`\\!%“”„", r)
}
