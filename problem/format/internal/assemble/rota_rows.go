package assemble

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// CalendarRow is a row of a calendar table. Any cell may be empty, and has no Origin if the table lacks its column.
type CalendarRow struct {
	Machine Entry
	// A row gives days, hours within days, or the span between two moments. From and To may be dates, times or both.
	Date, From, To, FromTime, ToTime, Hours Entry
	Length                                  Entry // in place of an end
	Lunch                                   Entry // hours that are taken out of a shift
	Kind                                    Entry // a type, a reason or a tick
	Table                                   string
}

// lead returns the cell that stands for the row in messages.
func (row *CalendarRow) lead() Entry {
	cells := []Entry{row.Date, row.From, row.FromTime, row.Hours, row.To, row.ToTime}
	return cells[max(slices.IndexFunc(cells, func(e Entry) bool { return !e.Empty() }), 0)]
}

// periodKind is what a period does to a machine.
type periodKind int

const (
	openTime   periodKind = iota
	closedTime            // a job pauses
	stopTime              // no job runs across it
	periodKinds
	unknownTime = periodKinds
)

func (k periodKind) String() string { return [...]string{"dated shift", "closure", "stop"}[k] }

// periodWords are matched against folded text.
var periodWords = [periodKinds]lazyregexp.Regexp{
	openTime: lazyregexp.New(`shift|overtime|\bextra|additional|\bopen|\bwork(?:ing|day|s|\b)|\bavailab|\bproduction\b|schicht|uberstund|mehrarbeit|` +
		`arbeitstag|arbeitszeit|geoffnet|\bverfugbar|\bequipe|\bposte\b|\bouvert|heures sup|\bturno|\babierto|\blaborable|straordinari|\baperto|` +
		`overwerk|\bploeg|\bdienst\b|\bzmiana|\bskift|\bvuoro|勤務|残業|シフト|加班|班次`),
	closedTime: lazyregexp.New(`holiday|closed|closure|closing day|\boff\b|shut ?down|vacation|christmas|easter|new year|weekend|` +
		`(?:\bno|\bnon|\bnot)[- ]?(?:shift|work|production|open)|cancel|feiertag|urlaub|ferien|geschlossen|betriebsruhe|bruckentag|\bfrei|weihnacht|ostern|` +
		`\bferie|\bconge|\bferme|festiv|vacaciones|cerrado|cierre|feriado|fechado|chius|feestdag|vakantie|gesloten|swieto|休日|休業|祝日|假`),
	stopTime: lazyregexp.New(`mainten|service|repair|\bdown|breakdown|outage|\bstop|inspect|clean|calibrat|overhaul|\bbreaks?\b|\bpm\b|blocked|unavailab|` +
		`not available|wartung|instandhalt|reparatur|stillstand|storung|ausfall|reinigung|inspektion|\bsperr|\barret|\bpanne|entretien|nettoyage|` +
		`indispon|mantenimiento|\bparada|averia|limpieza|manuten|\bfermo|guasto|pulizia|onderhoud|storing|stilstand|przestoj|awaria|保全|点検|停止|维修|停机`),
}

var reasonWords = lazyregexp.New(`reason|cause|why|grund|ursache|motif|raison|motivo|causa|reden|理由|原因`)

var moreWork = lazyregexp.New(`overtime|extra|additional|^work(?:ing)? (?:day|time|hours)$|^(?:shift|turno|equipe|poste) \S{1,6}$|shift$|schicht$|uberstund|mehrarbeit|heures sup|straordinari|overwerk`)

// kindIn returns the one kind that a text speaks of. Closed time and stops are alike enough to go together.
func kindIn(text string) periodKind {
	text = strings.NewReplacer("_", " ", "-", " ").Replace(quantity.Fold(text))
	rest := periodWords[stopTime].ReplaceAllString(periodWords[closedTime].ReplaceAllString(text, " "), " ")
	switch open := periodWords[openTime].MatchString(rest); {
	case open && rest == text:
		return openTime
	case rest == text, open && !strings.Contains(text, "cancel") && !strings.Contains(text, " off"):
		return unknownTime
	case periodWords[closedTime].MatchString(text):
		return closedTime
	}
	return stopTime
}

// KindIsPlain reports whether a heading or the name of a table speaks of shifts, holidays or stops.
func KindIsPlain(text string) bool { return kindIn(text) != unknownTime }

// SpeaksOfStops reports whether a heading or the name of a table speaks of stops, or of their reasons.
func SpeaksOfStops(text string) bool {
	return periodWords[stopTime].MatchString(quantity.Fold(text)) || reasonWords.MatchString(quantity.Fold(text))
}

// kindOfTable returns what the headings of a row's table say about all its rows, or else its name.
func (row *CalendarRow) kindOfTable() periodKind {
	var titles []string
	for _, e := range []Entry{row.Date, row.From, row.To, row.FromTime, row.ToTime, row.Hours, row.Length} {
		if e.Origin != nil {
			titles = append(titles, strings.NewReplacer("Stop", "", "stop", "").Replace(e.Title)) // Start and Stop are only ends
		}
	}
	for _, text := range []string{strings.Join(titles, " "), row.kindTitle(), row.Table} {
		if kind := kindIn(text); kind != unknownTime {
			return kind
		}
	}
	return unknownTime
}

// kindOfReasons takes a table for one of stops if some rows say so, and none says anything else.
func kindOfReasons(rows []CalendarRow) periodKind {
	kind := unknownTime
	for i := 0; i < len(rows) && rows[i].Kind.Origin == rows[0].Kind.Origin; i++ {
		if said := kindIn(rows[i].Kind.Text); said == stopTime {
			kind = said
		} else if said != unknownTime {
			return unknownTime
		}
	}
	return kind
}

func (row *CalendarRow) kindTitle() string {
	if row.Kind.Origin == nil {
		return ""
	}
	return row.Kind.Title
}

var noWords = []string{"no", "n", "false", "0", "nein", "non", "nee", "nao"}

// kind tells what a row is, and whether it counts: under "Holiday", a no says nothing.
func (row *CalendarRow) kind(ofTable periodKind, whole bool) (kind periodKind, counts bool) {
	said, isReason := kindIn(row.Kind.Text), reasonWords.MatchString(quantity.Fold(row.kindTitle()))
	if asked := kindIn(row.kindTitle()); asked != unknownTime && slices.Contains(noWords, quantity.Fold(row.Kind.Text)) {
		return closedTime, asked == openTime
	} else if asked != unknownTime && claim.IsTick(row.Kind.Text) && (asked != openTime || whole) {
		return asked, asked != openTime
	}
	// A remark may have a word of any kind, as "Electrical work" and "Power off" do.
	switch text := quantity.Fold(row.Kind.Text); {
	case said == openTime && len(strings.Fields(text)) > 1 && !moreWork.MatchString(text):
	case said == closedTime && ofTable == stopTime && strings.HasSuffix(text, " off") && !whole:
	case said == stopTime && ofTable == closedTime && whole && claim.IsNothing(row.Machine.Cell):
	case said != unknownTime:
		return said, true
	}
	switch {
	case ofTable != unknownTime:
		return ofTable, true
	case whole && claim.IsNothing(row.Machine.Cell), whole && row.Kind.Empty():
		return closedTime, true
	case isReason:
		return stopTime, true
	}
	return unknownTime, true
}

var midnight = lazyregexp.New(`(\d)[ T]00:00(?::00)?$`)

// text returns the days of a row and the hours within them, either of which may be "". The days may be a span of moments.
// Dates at 00:00 are whole days unless the table is timed.
func (row *CalendarRow) text(timed bool, kind periodKind) (days, hours string) {
	of := func(e Entry) string {
		if claim.IsNothing(e.Cell) {
			return ""
		} else if timed {
			return strings.TrimSpace(e.AsShown().Name())
		}
		return midnight.ReplaceAllString(strings.TrimSpace(e.Name()), "$1")
	}
	join := func(sign string, parts ...string) string {
		return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), sign)
	}
	first, last, opens, closes := of(row.From), of(row.To), of(row.FromTime), of(row.ToTime)
	if !clock.NamesDay(first) {
		first, opens = "", cmp.Or(opens, first)
	}
	if !clock.NamesDay(last) {
		last, closes = "", cmp.Or(closes, last)
	}
	first = cmp.Or(first, of(row.Date))
	switch daily := kind == openTime && !clock.EndsEarlier(opens, closes); {
	case !row.Length.Empty() && last+closes == "" && (opens != "" || strings.Contains(first, ":")):
		return join(" ", first, opens) + ".." + join(" ", first, opens), ""
	case strings.Contains(first+last, ":") || last != "" && opens+closes != "" && !daily:
		return join(" ", first, opens) + ".." + join(" ", last, closes), ""
	case opens+closes != "":
		return join("..", first, last), opens + "-" + closes
	}
	return join("..", first, last), of(row.Hours)
}

func (r *roll) addCalendar(rows []CalendarRow) error {
	timed := slices.ContainsFunc(rows, func(row CalendarRow) bool {
		return slices.ContainsFunc([]Entry{row.Date, row.From, row.To}, func(e Entry) bool {
			return strings.Contains(e.Text, ":") && !midnight.MatchString(e.Text) && clock.NamesDay(e.Text)
		})
	})
	var ofTable periodKind
	for i := range rows {
		row := &rows[i]
		if i == 0 || row.Table != rows[i-1].Table || row.Kind.Origin != rows[i-1].Kind.Origin {
			if ofTable = row.kindOfTable(); ofTable == unknownTime {
				ofTable = kindOfReasons(rows[i:])
			}
		}
		machines, err := r.machinesOf(row.Machine, "the calendar")
		if err == nil {
			err = r.addCalendarRow(row, machines, ofTable, timed)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *roll) addCalendarRow(row *CalendarRow, machines []problem.Machine, ofTable periodKind, timed bool) error {
	e := row.lead()
	if e.Empty() {
		return cmp.Or(row.Machine, row.Kind, row.Length).blame("the row", errors.New("of the calendar has no date"))
	}
	days, hours := row.text(timed, unknownTime)
	kind, counts := row.kind(ofTable, hours == "" && !strings.Contains(days, ":"))
	// A list of shifts may mark a day without one.
	if kindIn(hours) == closedTime || hours == "0" || hours == "" && counts && kind == openTime && kindIn(row.Kind.Text) != openTime && !strings.Contains(days, ":") {
		kind, hours = closedTime, ""
	} else {
		days, hours = row.text(timed, kind)
	}
	if hours != "" && !claim.IsNothing(row.Lunch.Cell) {
		hours += " except " + row.Lunch.Text
	} else if kind == openTime && !claim.IsNothing(row.Lunch.Cell) {
		return row.Lunch.fault("the pause", errors.New("needs a shift that is given as a date and its hours"))
	}
	weekly := clock.AreWeekdays(days) || days == ""
	switch e.Text = strings.TrimSpace(days + " " + hours); {
	case !counts && kind == openTime && !weekly:
		r.workdays = append(r.workdays, e)
		return nil
	case !counts, weekly && kind == closedTime && hours == "" && ofTable != closedTime:
		return nil
	case weekly && (kind == openTime || kind == unknownTime):
		return r.addHours(machines, e.Text, e)
	case weekly:
		return e.fault("the "+kind.String(), errors.New("has no date; leave what recurs each week out of the working hours"))
	case kind == unknownTime:
		return e.fault("the period", errors.New(`could be a shift, a holiday or a stop; say which in a column "Type", or in the table's name`))
	}
	periods, err := clock.ParsePeriods(e.Text, r.order, r.start)
	if err != nil {
		return e.blame("the "+kind.String(), asksForOrder(err))
	}
	if len(periods) == 1 && periods[0].From == periods[0].To && !row.Length.Empty() {
		err = r.lengthen(&periods[0], row.Length)
	} else if len(periods) > 0 && periods[0].Whole && !claim.IsNothing(row.Length.Cell) {
		err = r.lengthenDays(&periods[0], row, kind)
	}
	if err != nil {
		return err
	}
	return r.add(kind, machines, periods, e)
}

func (r *roll) seconds(e Entry) (int64, error) {
	q, err := r.read(e)
	if err != nil {
		return 0, e.blame("the length", err)
	}
	q.Unit.Time = cmp.Or(q.Unit.Time, r.bareLength, r.bareFlag)
	seconds, err := q.Length(quantity.Second, quantity.Workweek{})
	if err == nil && (!seconds.Fits() || seconds.Sign() < 0 || seconds.Float() > 1e10) {
		err = errors.New("is negative or too large")
	}
	if err != nil {
		return 0, e.fault("the length", err)
	}
	return seconds.Round(), nil
}

func (r *roll) lengthen(p *clock.Period, length Entry) error {
	seconds, err := r.seconds(length)
	p.To += clock.Time(seconds)
	return err
}

// lengthenDays takes a length beside a date without a time, which must be whole days.
func (r *roll) lengthenDays(p *clock.Period, row *CalendarRow, kind periodKind) error {
	seconds, err := r.seconds(row.Length)
	switch {
	case err != nil || !row.To.Empty() || seconds == 0:
	case seconds%day == 0 && kind != openTime:
		p.To = p.From + clock.Time(seconds)
	default:
		err = row.Length.fault("the length", errors.New("does not say when in the day; add the time at which it begins"))
	}
	return err
}
