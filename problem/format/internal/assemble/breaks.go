package assemble

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// pause is a break before it is scaled.
type pause struct {
	span
	machine problem.Machine
	entry   Entry
}

// readBreaks reads the file's breaks and then those of the flags.
func (d *Draft) readBreaks(t *timeline, f *fleet) (pauses []pause, err error) {
	for _, listed := range slices.Concat(d.Settings[Breaks], d.flags[Breaks]) {
		for _, e := range breaksIn(listed) {
			if len(pauses) >= problem.MaxBreaks {
				return nil, e.blame("the breaks", fmt.Errorf("are more than the limit of %d", problem.MaxBreaks))
			}
			p, err := d.readBreak(e, t, f)
			if err != nil {
				return nil, e.blame("the break", err)
			}
			p.entry = e
			pauses = append(pauses, t.inOpenHours(p)...)
		}
	}
	return append(pauses, t.stopsAsBreaks()...), nil
}

// breaksIn splits an array of breaks, or a cell with several between semicolons.
func breaksIn(e Entry) (each []Entry) {
	items, keys, isList := e.items()
	switch {
	case isList && (keys != nil || len(items) > 0 && items[0].Kind == table.Number):
		return []Entry{e}
	case isList:
		return items
	case e.Flag != "":
		return []Entry{e}
	}
	for text := range strings.SplitSeq(e.Text, ";") {
		each = append(each, e.with(table.Cell{Text: strings.TrimSpace(text)}))
	}
	return each
}

// partsOfBreak returns the beginning, the end and perhaps the machine.
func partsOfBreak(e Entry) []Entry {
	items, keys, isList := e.items()
	if keys != nil {
		parts := []Entry{e.with(table.Cell{}), e.with(table.Cell{}), e.with(table.Cell{})}
		for i, key := range keys {
			place := slices.Index([]string{"from", "start", "to", "end", "machine"}, schema.Key(key))
			if place >= 0 {
				parts[place/2] = items[i]
			}
		}
		return parts
	}
	if isList {
		return items
	}
	times, machine, named := strings.Cut(e.Text, "@")
	from, to, isSpan := e.with(table.Cell{Text: strings.TrimSpace(times)}).ends()
	if !isSpan || named && strings.TrimSpace(machine) == "" {
		return nil
	}
	return []Entry{from, to, e.with(table.Cell{Text: machine})}
}

func (d *Draft) readBreak(e Entry, t *timeline, f *fleet) (p pause, err error) {
	parts := partsOfBreak(e)
	if len(parts) < 2 || len(parts) > 3 || parts[0].Empty() || parts[1].Empty() {
		return p, quoted(e, errors.New("is not a beginning, an end and perhaps a machine, as in "+exampleOfBreak(e, t, f)))
	}
	if p.span, _, err = t.span(parts[0], parts[1]); err != nil {
		return p, err
	}
	d.checkBreak(e, parts, p.span, t)
	if p.machine = problem.AllMachines; len(parts) == 3 && !parts[2].Empty() {
		p.machine, err = f.locate(parts[2].Cell, true)
	}
	return p, quoted(e, err)
}

// exampleOfBreak gives breaks that the list would take.
func exampleOfBreak(e Entry, t *timeline, f *fleet) string {
	text := "20..25"
	if _, _, isList := e.items(); isList {
		return "[20,25] or [20,25,1]"
	}
	if t.calendar != nil {
		if text = "12:00-12:30"; t.calendar.Dated() {
			text = t.calendar.Start().UTC().Format(time.DateOnly) + " " + text
		}
	}
	switch {
	case len(f.names) > 0:
		return fmt.Sprintf("%q or %q", text, text+"@"+f.names[0])
	case f.size() > 1:
		return fmt.Sprintf("%q or %q", text, text+"@2")
	}
	return strconv.Quote(text)
}

// checkBreak tells of a break by the clock that stops nothing, or may be in the wrong year.
func (d *Draft) checkBreak(e Entry, ends []Entry, s span, t *timeline) {
	first, _ := t.point(ends[0])
	last, _ := t.point(ends[1])
	if first.moment == nil || last.moment == nil {
		return
	}
	why := t.calendar.Astray(*first.moment, *last.moment)
	if why == "" && s.from == s.to {
		why = "lies outside the working hours, so it stops nothing"
	}
	if why != "" {
		d.NoteOnce(e.Line, "the break "+message.Quote(e.Text)+" "+why)
	}
}
