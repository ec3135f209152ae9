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

// readShop reads a file's first shop as cddsolve does with the given flags.
func readShop(file string, args ...string) (*format.Shop, *format.Reading, error) {
	var o format.ShopOptions
	var due, factor string
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	for name, value := range map[string]*string{
		"columns": &o.Columns, "sheet": &o.Sheet, "decimal": (*string)(&o.Decimal), "machines": &o.Machines, "early-cost": &o.EarlyCost,
		"late-cost": &o.LateCost, "start": &o.Start, "unit": &o.Unit, "dates": &o.Dates, "due-date": &due, "due-factor": &factor,
	} {
		flags.StringVar(value, name, "", "")
	}
	for name, values := range map[string]*[]string{"break": &o.Breaks, "hours": &o.Hours, "holiday": &o.Holidays, "cell": &o.Cells} {
		flags.StringArrayVar(values, name, nil, "")
	}
	if err := flags.Parse(args); err != nil {
		return nil, nil, err
	}
	reading, err := format.ReadShops(strings.NewReader(file), "f", o)
	var shop *format.Shop
	switch {
	case err != nil:
	case due != "":
		shop, err = reading.Lists[0].WithDueDate(due)
	case factor != "":
		shop, err = reading.Lists[0].WithDueFactor(factor)
	default:
		shop, err = reading.Lists[0].WithOwnDueDates()
	}
	return shop, reading, err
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
//	=> SHOP          as spell gives it
//	=> error: TEXT   a part of the message. Each answer that it offers must lead to a shop.
//	=> answer: SHOP  what the first of those answers gives
//	=> note: TEXT    a part of the notes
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
	shop, reading, err := readShop(file, args...)
	got, kind := fmt.Sprint("error: ", err), ""
	if err == nil {
		got = spell(shop)
	}
	var answers []string
	if question, ok := errors.AsType[*format.Question](err); ok {
		for _, choice := range question.Choices {
			if answered, _, err := readShop(file, slices.Concat(args, choice.Flags)...); err != nil {
				t.Errorf("the answer %q gives: %v", choice.Flags, err)
			} else {
				answers = append(answers, spell(answered))
			}
		}
	}
	if before, part, found := strings.Cut(want, ": "); found {
		kind, want = before, part
	}
	switch {
	case kind == "note" && err == nil:
		got = fmt.Sprint(reading.Notes)
	case kind == "answer" && len(answers) > 0:
		got = answers[0]
	case kind == "answer":
		got = "no question, but " + got
	}
	if partly := kind == "note" && err == nil || kind == "error" && err != nil; got != want && (!partly || !strings.Contains(got, want)) {
		t.Errorf("with %q\n got %s\nwant %s %s", args, got, kind, want)
	}
}
