// Package assemble turns the cells of a job list into a shop in integers.
//
// A Draft takes the rows one by one and keeps each number with its unit. Only when all are in can Finish tell the unit
// of the results, convert every quantity and date to it, and find the least step that makes them all whole. The List
// that it returns waits for the caller's word on the due dates.
package assemble

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Flags are the settings of format.ShopOptions, which documents them.
type Flags struct {
	Machines, EarlyCost, LateCost, Start, Unit, Dates string
	Breaks, Hours, Holidays                           []string
}

// Setting is something that holds for a whole list.
type Setting uint8

// The settings.
const (
	NoSetting Setting = iota
	Due
	Window
	Start
	Machines
	Breaks
	Hours
	Holidays
	EarlyCost
	LateCost
	Unit
	Currency
	Dates
	settingCount
)

// settingWords gives each setting its name in messages, and the labels that it has in files as heading.Key spells them.
var settingWords = [settingCount]struct{ name, labels string }{
	Due:    {"due date", ""},
	Window: {"due window", " duewindow window deliverywindow "},
	Start: {"start", heading.Starts + "startdate planstart planningstart schedulestart shiftstart productionstart " +
		"startofplan startofshift startdatum planbeginn clockstart "},
	Machines:  {"machines", " machines m shopmachines numberofmachines machinecount nummachines nmachines maschinen "},
	Breaks:    {"break", " break breaks shopbreaks downtime maintenance "},
	Hours:     {"working hours", " hours workinghours workhours openinghours shifthours shift shifts arbeitszeit arbeitszeiten "},
	Holidays:  {"holidays", " holiday holidays daysoff feiertag feiertage "},
	EarlyCost: {"earliness penalty", ""},
	LateCost:  {"tardiness penalty", ""},
	Unit:      {"unit of time", " unit units timeunit timeunits unitoftime zeiteinheit einheit "},
	Currency:  {"currency", " currency wahrung "},
	Dates:     {"order of dates", " dates dateorder "},
}

func (s Setting) String() string { return settingWords[s].name }

// SettingsOf returns what a label or a key sets, which for "penalty" is two things, and the claim that it makes.
func SettingsOf(label string) ([]Setting, claim.Claim) {
	key, c := " "+heading.Key(label)+" ", claim.Of(label)
	for setting, words := range settingWords {
		if strings.Contains(words.labels, key) {
			return []Setting{Setting(setting)}, c
		}
	}
	return map[heading.Role][]Setting{
		heading.Due: {Due}, heading.Alpha: {EarlyCost}, heading.Beta: {LateCost}, heading.Penalty: {EarlyCost, LateCost},
	}[c.Role], c
}

// Entry is a cell or a flag's value, and where it stands.
type Entry struct {
	table.Cell
	Line int
	*Origin
}

// Origin is the column, label or flag of an Entry.
type Origin struct {
	Title   string        // of a column
	Heading quantity.Unit // the unit that it states
	Column  int           // from 1, or 0
	Flag    string
	Label   bool // it is a labelled cell of a table
}

// Settings holds the entries of each setting.
type Settings [settingCount][]Entry

// Add records an entry, without touching a copy of s.
func (s *Settings) Add(setting Setting, e Entry) { s[setting] = append(slices.Clip(s[setting]), e) }

// Over returns s, and of other the settings that s lacks.
func (s Settings) Over(other Settings) Settings {
	for setting := range s {
		if s[setting] == nil {
			s[setting] = other[setting]
		}
	}
	return s
}

func (f Flags) settings() (s Settings) {
	add := func(setting Setting, flag string, texts ...string) {
		for _, text := range texts {
			s.Add(setting, Entry{Cell: table.Cell{Text: strings.TrimSpace(text)}, Origin: &Origin{Flag: flag}})
		}
	}
	for setting, flag := range map[Setting][2]string{
		Machines: {"--machines", f.Machines}, EarlyCost: {"--early-cost", f.EarlyCost}, LateCost: {"--late-cost", f.LateCost},
		Start: {"--start", f.Start}, Unit: {"--unit", f.Unit}, Dates: {"--dates", f.Dates},
	} {
		if flag[1] != "" {
			add(setting, flag[0], flag[1])
		}
	}
	add(Breaks, "--break", f.Breaks...)
	add(Hours, "--hours", f.Hours...)
	add(Holidays, "--holiday", f.Holidays...)
	return s
}

// one returns the only entry of a setting, which is empty if there is none.
func (s *Settings) one(setting Setting) (Entry, error) {
	if len(s[setting]) == 0 {
		return Entry{Origin: &Origin{}}, nil
	}
	first := s[setting][0]
	for _, e := range s[setting][1:] {
		if e.Text != first.Text {
			return first, e.fault("the "+setting.String(), fmt.Errorf("differs from %s in line %d", message.Quote(first.Text), first.Line))
		}
	}
	return first, nil
}

// FlagError is a fault in a flag's value, for which no file is to blame.
type FlagError struct {
	Flag string
	Err  error
}

func (e *FlagError) Error() string { return e.Flag + ": " + e.Err.Error() }

func (e *FlagError) Unwrap() error { return e.Err }

// fault blames an entry. The cause completes a sentence that begins with the entry's text.
func (e Entry) fault(what string, cause error) error {
	return e.blame(what, fmt.Errorf("%s %w", message.Quote(e.Text), cause))
}

// blame is fault for a cause that quotes the text itself.
func (e Entry) blame(what string, cause error) error {
	if e.Flag != "" {
		return &FlagError{e.Flag, cause}
	}
	question := message.Question{}
	if asked, ok := errors.AsType[*message.Question](cause); ok {
		question = *asked
	}
	question.Err, question.Column = fmt.Errorf("%s %w", what, cause), e.Column
	return &source.Error{Line: e.Line, Err: &question}
}

// with returns the entry with another cell, such as a part of its own.
func (e Entry) with(cell table.Cell) Entry {
	e.Cell = cell
	return e
}

// items returns the elements of an entry that is a JSON array, or the values of an object with their keys.
func (e Entry) items() (items []Entry, keys []string, ok bool) {
	if !strings.HasPrefix(e.Text, "[") && !strings.HasPrefix(e.Text, "{") {
		return nil, nil, false
	}
	document, err := jsonview.Parse(e.Text)
	if err != nil {
		return nil, nil, false
	}
	values := document.Values()
	whole, _ := values.Next()
	if intake.HasMore(values) {
		return nil, nil, false
	}
	for value := range whole.Inside().All {
		if whole.IsObject() && len(keys) == len(items) {
			keys = append(keys, value.Cell().Text)
			continue
		}
		items = append(items, Entry{value.Cell(), e.Line + value.Line() - 1, e.Origin})
	}
	return items, keys, true
}

// texts returns the text of each entry, or of each element if it is an array.
func texts(entries []Entry) (all []string) {
	for _, e := range entries {
		items, _, isList := e.items()
		if !isList {
			items = []Entry{e}
		}
		for _, item := range items {
			all = append(all, item.Text)
		}
	}
	return all
}
