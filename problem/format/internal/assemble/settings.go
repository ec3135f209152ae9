// Package assemble turns the cells of a job list into a shop in integers.
//
// A Draft takes the rows one by one and keeps each number with its unit. Only when all are in can Finish tell the unit
// of the results, convert every quantity and date to it, and find the least step that makes them all whole. The List
// that it returns waits for the caller's word on the due dates.
package assemble

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// Flags are the values of the flags that give settings, by flag. format.FactoryOptions documents them.
type Flags map[string][]string

// Overrides returns the flag that takes the place of the file's setting, or "". Breaks add up.
func (f Flags) Overrides(setting Setting) string {
	if flag := settingWords[setting].flag; f[flag] != nil && setting != Breaks {
		return flag
	}
	return ""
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
	Lunch
	UnreadHours // a row that is not understood, and has the form of hours
	Lateness
	Waits
	Deadline
	Priority
	Makespan
	ChangeTime
	ChangeCost
	Combine
	Mounted
	SetUps
	Done
	Promise
	settingCount
)

// settingWords gives each setting its name in messages, its flag, and the labels that it has in files as schema.Key spells them.
var settingWords = [settingCount]struct{ name, flag, labels string }{
	Due:    {"due date", "", ""},
	Window: {"due window", "", " duewindow window deliverywindow "},
	Start: {"start", "--start", schema.Start.Headings() + "startdate planstart planningstart schedulestart shiftstart productionstart " +
		"shiftstarts starts startsat startofplan startofshift startdatum planbeginn clockstart planstartdate startplanung planungsbeginn planningstartdate datededebut fechadeinicio datainizio "},
	Machines:    {"machines", "--machines", " machines m shopmachines numberofmachines machinecount nummachines nmachines maschinen "},
	Breaks:      {"break", "--break", " break breaks shopbreaks downtime maintenance wartung stillstand arret parada fermo onderhoud "},
	Hours:       {"working hours", "--hours", schema.Hours.Field().InPartners + "workingdays workdays arbeitstage joursouvres diaslaborables "},
	Holidays:    {"holidays", "--holiday", schema.DaysOff.Field().InPartners},
	EarlyCost:   {"earliness penalty", "--early-cost", ""},
	LateCost:    {"tardiness penalty", "--late-cost", ""},
	Unit:        {"unit of time", "--unit", " unit units timeunit timeunits unitoftime zeiteinheit einheit "},
	Currency:    {"currency", "", " currency wahrung "},
	Dates:       {"order of dates", "--dates", " dates dateorder "},
	Lunch:       {"pause in each day's work", "", " lunch lunchbreak lunchtime mittagspause pausedejeuner almuerzo pausapranzo "},
	UnreadHours: {"row", "", ""},
	Lateness:    {"clock of the penalties", "--lateness", ""},
	Waits:       {"clock of the waits", "--waits", ""},
	Deadline:    {"hard deadline", "", ""},
	Priority:    {"meaning of priorities", "--priority", ""},
	Makespan:    {"makespan", "--makespan", ""},
	ChangeTime:  {"changeover time", "--changeover", " changeover changeovertime "},
	ChangeCost:  {"cost of changeovers", "--changeover-cost", " changeovercost changeovercostperhour "},
	Combine:     {"sum of changeovers", "--changeover-combine", ""},
	Promise:     {"job to promise", "--promise", ""},
	SetUps:      {"set-up of a machine", "--set-up-for", ""},
	Done:        {"finished job", "--done", ""},
	Mounted:     {"mounted family", "--mounted", ""},
}

func (s Setting) String() string { return settingWords[s].name }

// SettingsOf returns what a label or a key sets, which for "penalty" is two things, and the claim that it makes.
func SettingsOf(label string) ([]Setting, claim.Claim) {
	key, c := " "+schema.Key(label)+" ", claim.Of(label)
	for setting, words := range settingWords {
		if strings.Contains(words.labels, key) {
			return []Setting{Setting(setting)}, c
		}
	}
	return map[schema.Role][]Setting{
		schema.Due: {Due}, schema.HardDeadline: {Due, Deadline}, schema.Alpha: {EarlyCost}, schema.Beta: {LateCost}, schema.Penalty: {EarlyCost, LateCost},
	}[c.Role], c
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

// Settings returns the flags as entries.
func (f Flags) Settings() (s Settings) {
	for setting, words := range settingWords {
		for _, text := range f[words.flag] {
			s.Add(Setting(setting), flagEntry(words.flag, text))
		}
	}
	return s
}

// Start returns the day on which the plan begins, or "" if none is given.
func (s *Settings) Start() string {
	for _, e := range s[Start] {
		if moment, err := clock.ParseStart(e.Name(), time.Now(), cmp.Or(clock.Evidence(e.Text), clock.DayFirst)); err == nil {
			if at, dated := moment.Time(); dated {
				return at.Format(true)
			}
		}
	}
	return ""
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
