package format_test

import (
	"errors"
	"fmt"
	"iter"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"golang.org/x/tools/txtar"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// readSheet reads a file's first list as cddsolve does with the given flags. A line "+ NAME" begins a file for --table.
func readSheet(file string, args ...string) (*format.Factory, *format.Reading, error) {
	var o format.FactoryOptions
	var due, factor, makespan string
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	for name, value := range map[string]*string{
		"columns": &o.Columns, "sheet": &o.Sheet, "decimal": (*string)(&o.Decimal), "machines": &o.Machines, "early-cost": &o.EarlyCost,
		"late-cost": &o.LateCost, "start": &o.Start, "unit": &o.Unit, "dates": &o.Dates, "due-date": &due, "due-factor": &factor,
		"priority": &o.Priority, "makespan": &makespan, "changeover": &o.Changeover, "changeover-cost": &o.ChangeoverCost,
		"changeover-combine": &o.ChangeoverCombine, "mounted": &o.Mounted, "waits": &o.Waits, "lateness": &o.Lateness,
	} {
		flags.StringVar(value, name, "", "")
	}
	for name, values := range map[string]*[]string{
		"break": &o.Breaks, "hours": &o.Hours, "holiday": &o.Holidays, "cell": &o.Cells, "ignore-table": &o.IgnoreTables,
	} {
		flags.StringArrayVar(values, name, nil, "")
	}
	if err := flags.Parse(args); err != nil {
		return nil, nil, err
	}
	files := strings.Split(file, "\n+ ")
	for _, table := range files[1:] {
		name, content, _ := strings.Cut(table, "\n")
		o.Tables = append(o.Tables, format.Table{Name: name, Input: strings.NewReader(content)})
	}
	o.Makespan, o.DueDatesGiven = makespan != "", due+factor != ""
	reading, err := format.ReadFactories(strings.NewReader(files[0]), "f", o)
	var factory *format.Factory
	switch {
	case err != nil:
	case due != "":
		factory, err = reading.Factories[0].WithDueDate(due)
	case factor != "":
		factory, err = reading.Factories[0].WithDueFactor(factor)
	default:
		factory, err = reading.Factories[0].WithOwnDueDates()
	}
	return factory, reading, err
}

// readShop is readSheet for a file without rules.
func readShop(file string, args ...string) (*format.Shop, *format.Reading, error) {
	factory, reading, err := readSheet(file, args...)
	if err != nil {
		return nil, reading, err
	}
	return factory.BaseShop(), reading, nil
}

// spellFactory adds the rules to what spell gives: "; Drill after Saw+2; Saw by 9; Saw at 0; Red>Blue 2 for 5@A; A has Red".
func spellFactory(f *format.Factory) string {
	shop, parts := f.Base(), []string{spell(f.BaseShop())}
	timeSteps, weightSteps := f.Units.Steps()
	at := func(t problem.Time) string { return big.NewRat(int64(t), timeSteps).RatString() }
	for j := range shop.Jobs {
		var before []string
		for _, p := range f.Predecessors(j) {
			before = append(before, strings.TrimSuffix(shop.Label(p.Job)+"+"+at(p.Wait), "+0"))
		}
		if before != nil {
			parts = append(parts, shop.Label(j)+" after "+strings.Join(before, ", "))
		}
		if t, has := f.Deadline(j); has {
			parts = append(parts, shop.Label(j)+" by "+at(t))
		}
		if t, has := f.Pin(j); has {
			parts = append(parts, shop.Label(j)+" at "+at(t))
		}
	}
	for _, c := range f.Changeovers() {
		text := strings.ReplaceAll(fmt.Sprintf("%s>%s %s", c.From, c.To, at(c.Time)), string(problem.AnyFamily), "*")
		if c.Cost != 0 {
			text += " for " + big.NewRat(int64(c.Cost), timeSteps*weightSteps).RatString()
		}
		if c.Machine != problem.AllMachines {
			text += "@" + shop.MachineLabel(c.Machine)
		}
		parts = append(parts, text)
	}
	for m := range problem.Machine(shop.MachineCount()) {
		if family := f.Mounted(m); family != problem.AnyFamily {
			parts = append(parts, shop.MachineLabel(m)+" has "+string(family))
		}
	}
	if f.Rules().Has(problem.Pauses) {
		parts = append(parts, "pauses")
	}
	return strings.Join(parts, "; ")
}

// splitFlags cuts "--start 2027-03-01 06:00 --unit h" into flags and their values, with or without quotes.
func splitFlags(text string) (args []string) {
	for _, flag := range strings.Split(" "+text, " --")[1:] {
		name, value, _ := strings.Cut(flag, " ")
		args = append(args, "--"+name, strings.Trim(value, `" `))
	}
	return args
}

// spell gives a shop in the user's units, exactly: "(h EUR) Saw 4 1/2 3 d=9 r=2, Mill 6|- 1 1 d=5..8; A|B; 20..25@A".
// The first bracket has the units, and the machines and breaks come last. A due date is left out if the job before has it.
func spell(s *format.Shop) string {
	timeSteps, weightSteps := s.Units.Steps()
	at := func(t problem.Time) string { return big.NewRat(int64(t), timeSteps).RatString() }
	span := func(from, to problem.Time) string {
		return strings.Join(slices.Compact([]string{at(from), at(to)}), "..")
	}
	var machines, jobs []string
	for m := range problem.Machine(s.MachineCount()) {
		machines = append(machines, s.MachineLabel(m))
	}
	for j, job := range s.Jobs {
		lengths := slices.Repeat([]string{"-"}, len(machines))
		for m := range lengths {
			if length := s.Length(j, problem.Machine(m)); length != problem.Barred {
				lengths[m] = at(length)
			}
		}
		if slices.Min(lengths) == slices.Max(lengths) {
			lengths = lengths[:1]
		}
		text := fmt.Sprint(job.Name, " ", strings.Join(lengths, "|"), " ",
			big.NewRat(int64(job.Alpha), weightSteps).RatString(), " ", big.NewRat(int64(job.Beta), weightSteps).RatString())
		if due := s.DueOf(j); j == 0 || due != s.DueOf(j-1) {
			text += " d=" + span(due.From, due.To)
		}
		if s.Release(j) != 0 {
			text += " r=" + at(s.Release(j))
		}
		jobs = append(jobs, strings.TrimSpace(text))
	}
	parts := []string{strings.Join(jobs, ", ")}
	if units := strings.TrimSpace(s.Units.TimeUnit() + " " + s.Units.Currency()); units != "" {
		parts[0] = "(" + units + ") " + parts[0]
	}
	if !slices.Equal(machines, []string{"1"}) {
		parts = append(parts, strings.Join(machines, "|"))
	}
	for _, b := range s.Breaks {
		if parts = append(parts, span(b.From, b.To)); b.Machine != problem.AllMachines {
			parts[len(parts)-1] += "@" + s.MachineLabel(b.Machine)
		}
	}
	return strings.Join(parts, "; ")
}

// TestSheets reads each file in testdata/sheets/*.txtar. These lines follow a file's content:
//
//	$ FLAGS          for the lines below it
//	=> SHOP          as spellFactory gives it
//	=> error: TEXT   a part of the message. Each answer that it offers must lead to a shop.
//	=> answer: SHOP  what the first of those answers gives
//	=> note: TEXT    a part of the notes
//	=> hours: TEXT   a part of the summary
func TestSheets(t *testing.T) {
	paths, _ := filepath.Glob("testdata/sheets/*.txtar")
	if len(paths) == 0 {
		t.Fatal("found no sheets")
	}
	for _, path := range paths {
		for _, entry := range txtar.Parse([]byte(contentOf(t, path))).Files {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar")+"/"+entry.Name, func(t *testing.T) {
				for c := range casesOf(entry) {
					checkSheet(t, c.file, c.args, c.want)
				}
			})
		}
	}
}

type sheetCase struct {
	file, want string
	args       []string
}

func casesOf(entry txtar.File) iter.Seq[sheetCase] {
	return func(yield func(sheetCase) bool) {
		var c sheetCase
		for line := range strings.Lines(string(entry.Data)) {
			if flags, found := strings.CutPrefix(line, "$ "); found {
				c.args = splitFlags(strings.TrimSpace(flags))
			} else if want, found := strings.CutPrefix(line, "=> "); !found {
				c.file += line
			} else if c.want = strings.TrimSpace(want); !yield(c) {
				return
			}
		}
	}
}

func checkSheet(t *testing.T, file string, args []string, want string) {
	t.Helper()
	shop, reading, err := readSheet(file, args...)
	got, kind := fmt.Sprint("error: ", err), ""
	for _, doubt := range format.Doubts(err) {
		got += " | " + doubt.String()
	}
	if err == nil {
		got = spellFactory(shop)
	}
	var answers []string
	asked := err
	if question, ok := errors.AsType[*format.Question](err); ok {
		for _, choice := range question.Choices {
			if answered, _, err := readSheet(file, slices.Concat(args, choice.Flags)...); err != nil && len(format.Doubts(asked)) < 2 {
				t.Errorf("the answer %q gives: %v", choice.Flags, err)
			} else if err == nil {
				answers = append(answers, spellFactory(answered))
			}
		}
	}
	if before, part, found := strings.Cut(want, ": "); found {
		kind, want = before, part
	}
	switch {
	case kind == "note" && err == nil:
		got = fmt.Sprint(reading.Notes)
	case kind == "hours" && err == nil:
		got = reading.Summary
	case kind == "answer" && len(answers) > 0:
		got = answers[0]
	case kind == "answer":
		got = "no question, but " + got
	}
	if partly := (kind == "note" || kind == "hours") && err == nil || kind == "error" && err != nil; got != want && (!partly || !strings.Contains(got, want)) {
		t.Errorf("with %q\n got %s\nwant %s %s", args, got, kind, want)
	}
}
