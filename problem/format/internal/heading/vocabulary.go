// Package heading has the roles that a column can have, the user's word on them (--columns), and the headings of
// schedules. Package claim reads the headings of job lists.
package heading

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"golang.org/x/text/unicode/norm"
)

// Role is what a column holds.
type Role uint8

// The roles. Those from Start on belong to schedules.
const (
	None Role = iota
	Name
	Length
	Alpha
	Beta
	Penalty // Alpha and Beta at once
	Due
	DueFrom
	DueTo
	DueTime // the time of day beside a due date
	Release
	ReleaseTime
	Machine
	Quantity
	Piece // the time for each piece
	Speed // pieces for each unit of time
	Setup
	Cleanup
	Done // marks the jobs to leave out
	Instance
	InputPosition
	Count
	Version
	Start
	End
	Rank // a job's place in the order
	Earliness
	Tardiness
	Cost
	Result
	Status
	Objective
	Bound
	Relaxed
	StartAt // a clock time or a date, which may stand beside Start
	EndAt
	DueAt
	DueWindow
	Unit
	roleCount
)

// Meaning is a role and how well a heading fits it. Of two columns with one role, the lower Doubt wins.
type Meaning struct {
	Role  Role
	Doubt int
}

// Vocabulary gives the meaning of a heading.
type Vocabulary func(heading string) Meaning

// An entry lists keys, as Key makes them, between spaces. Vague ones yield to clear ones.
type entry struct {
	role         Role
	clear, vague string
}

// names is in order of preference.
const names = " jobname name taskname job task jobid jobno jobnr jobnumber taskid id ordername orderid orderno ordernumber " +
	"workorder label item product part operation activity auftrag bezeichnung tache nom nombre nome tarea trabajo " +
	"names jobnames ids jobs tasks j jobindex index no nr number i "

// NameRank returns how little a Key is preferred as the heading of the jobs' names, or -1 if it is none.
func NameRank(key string) int { return strings.Index(names, " "+key+" ") }

// LastRank is above every NameRank.
const LastRank = len(names)

func common() []entry {
	return []entry{
		{Due, " duedate due commonduedate duetime deadline dueat dueby liefertermin falligkeit falligkeitstermin echeance " +
			"fechadeentrega fechalimite scadenza ", " d dd cdd termin "},
		{Instance, " instance instanceid instanceno instancenumber ", ""},
		{InputPosition, " inputposition ", ""},
		{Version, " cddsolveformat ", ""},
	}
}

const earlinessWords, tardinessWords = " earliness early ", " tardiness tardy lateness late "

// Starts lists the keys of a start time between spaces.
const Starts = " start starttime starts starttimes startat startsat begin begintime beginn startzeit debut inicio "

// OfSchedules is the vocabulary of schedules.
func OfSchedules(heading string) Meaning {
	// A result has these beside start, end and due_date, so they are looked up first.
	clocks := []entry{
		{StartAt, " startat startsat startdate startday startdatetime startdatum datededebut fechadeinicio ", ""},
		{EndAt, " endat endsat enddate endday enddatetime finishdate enddatum datedefin fechadefin ", ""},
		{DueAt, " dueat ", ""},
	}
	return lookUp(Words(heading), append(append(clocks, common()...),
		entry{Machine, " machine machinename machineid machineno machinenumber maschine maquina macchina ",
			" machines line resource workcenter workcentre workstation station processor linie anlage "},
		entry{DueFrom, " duefrom ", ""},
		entry{DueTo, " dueto ", ""},
		entry{DueWindow, " duewindow ", ""},
		entry{Unit, " timeunit ", ""},
		entry{Start, Starts + "plannedstart scheduledstart ", " s sj from "},
		entry{End, " end endtime ends endtimes endat endsat finish finishtime finishtimes completion completiontime " +
			"completiontimes ende endzeit fin plannedend plannedfinish scheduledend scheduledfinish ", " c cj to stop "},
		entry{Rank, " position pos sequence seq rank step slot reihenfolge permutation joborder jobsequence ", " order "},
		entry{Earliness, earlinessWords, ""},
		entry{Tardiness, tardinessWords, ""},
		entry{Cost, " cost penalty kosten ", ""},
		entry{Objective, " objective obj objectivevalue objval totalcost totalpenalty bestcost optimalcost optimum ", " value total "},
		entry{Bound, " bound lowerbound lb bestbound ", ""},
		entry{Status, " status ", ""},
		entry{Result, " result ", ""},
		entry{Count, " n ", ""},
		entry{Relaxed, " relaxed ", ""},
	))
}

func lookUp(words []string, entries []entry) Meaning {
	for ; len(words) > 0; words = withoutUnit(words) {
		key := " " + strings.Join(words, "") + " "
		if at := strings.Index(names, key); at >= 0 {
			return Meaning{Name, at}
		}
		for _, e := range entries {
			switch {
			case strings.Contains(e.clear, key):
				return Meaning{Role: e.role}
			case strings.Contains(e.vague, key):
				return Meaning{e.role, len(names)}
			}
		}
	}
	return Meaning{}
}

// WithoutSuffix drops a subscript or a unit of the user's own, as in "p_j" or "duration in periods". It returns nil if
// there is none.
func WithoutSuffix(words []string) []string {
	if at := slices.IndexFunc(words, func(word string) bool { return word == "per" || word == "in" }); at > 0 {
		return words[:at]
	}
	if last := len(words) - 1; words[last] == "i" || words[last] == "j" {
		return words[:last]
	}
	return nil
}

// withoutUnit is WithoutSuffix that also drops the unit of "start_min" or "cost eur".
func withoutUnit(words []string) []string {
	last := len(words) - 1
	unit, _ := quantity.ParseUnit(words[last])
	plain := len(words[last]) > 1 || words[last] == "h" || words[last] == "s" // other letters are more often names
	if WithoutSuffix(words) == nil && plain && (unit.IsLength() || unit.Currency != "") {
		return words[:last]
	}
	return WithoutSuffix(words)
}

// Key reduces a heading to its letters and digits in lower case, without accents and without a part in brackets.
func Key(heading string) string { return strings.Join(Words(heading), "") }

// Longest keeps the work on a cell that is plainly data small.
const Longest = 120

// Words returns the words of a heading, leaving out brackets after the first word.
func Words(heading string) []string {
	if len(heading) > Longest {
		return nil
	}
	heading = norm.NFKD.String(heading)
	if at := strings.IndexAny(heading, "(["); at > 0 {
		heading = heading[:at]
	}
	return wordsOf(heading)
}

// AllWords is Words with what stands in brackets.
func AllWords(heading string) []string {
	return wordsOf(norm.NFKD.String(heading[:min(len(heading), Longest)]))
}

func wordsOf(text string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			r = ' '
		case unicode.IsUpper(r) && unicode.IsLower(previous):
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.Fields(spaced.String())
}
