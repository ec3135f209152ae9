package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// This file settles whether penalties and waits count working time or every hour. They share one clock.

var (
	clockWords   = lazyregexp.New(`clock|calendar|elapsed|real ?time|\bwall|24 ?/ ?7|kalender|calendaire|calendario|natural|corridos|solari`)
	workingWords = lazyregexp.New(`work|business|shift|arbeits|werktag|ouvre|ouvrable|laborable|habil|lavorativ|uteis|werkdag|werkuren`)
)

// clockOfWaits returns "clock" or "working" if the flag or the heading of the waits says so.
func (d *Draft) clockOfWaits() string {
	if d.flags[Waits] != nil {
		return strings.ToLower(d.flags[Waits][0].Text)
	}
	if d.Wait.Empty() || d.Wait.Origin == nil {
		return ""
	}
	switch title := quantity.Fold(d.Wait.Title); {
	case clockWords.MatchString(title):
		return "clock"
	case workingWords.MatchString(title):
		return "working"
	}
	return ""
}

// everyHourCause returns the flag or the wait for which all hours count, or an empty entry.
func (d *Draft) everyHourCause() Entry {
	switch {
	case d.flags[Lateness] != nil && strings.EqualFold(d.flags[Lateness][0].Text, "calendar"):
		return d.flags[Lateness][0]
	case d.clockOfWaits() != "clock":
		return Entry{}
	case d.flags[Waits] != nil:
		return d.flags[Waits][0]
	}
	return d.Wait
}

// settleLateness reports whether all hours count.
func (d *Draft) settleLateness() (everyHour bool, err error) {
	for _, c := range []struct {
		Setting
		words []string
	}{{Lateness, []string{"working", "calendar"}}, {Waits, []string{"working", "clock"}}} {
		for _, e := range d.flags[c.Setting] {
			if !slices.Contains(c.words, strings.ToLower(e.Text)) {
				return false, e.fault("", fmt.Errorf("is neither %s nor %s", c.words[0], c.words[1]))
			}
		}
	}
	return !d.everyHourCause().Empty(), nil
}

// checkWaits stops where closed hours make it matter how waits are counted, and that is open or at odds with the penalties.
func (d *Draft) checkWaits(t *timeline) error {
	waits, lateness := d.clockOfWaits(), d.flags[Lateness]
	switch {
	case !t.calendar.Closes():
	case waits == "clock" && lateness == nil:
		d.NoteOnce(0, "waits go by the clock, so penalties count every hour too, as with --lateness calendar")
	case d.Wait.Empty() && waits != "clock":
	case waits == "" && lateness == nil:
		return d.Wait.fault("the wait", message.Ask(0, "may or may not go on while the machines are closed",
			message.Answer("it goes on, as drying does", "--waits", "clock"), message.Answer("it counts only working time", "--waits", "working")))
	case waits == "":
		d.NoteOnce(0, "waits count time as the penalties do, by --lateness "+lateness[0].Text)
	case lateness != nil && (waits == "clock") != strings.EqualFold(lateness[0].Text, "calendar"):
		return lateness[0].fault("", errors.New("does not fit the waits, since the two share one clock: "+
			"--waits clock goes with --lateness calendar, and --waits working with --lateness working"))
	}
	return nil
}

// wait reads the time that must pass after a job. The error quotes it.
func (t *timeline) wait(e Entry) (quantity.Fraction, error) {
	q, err := t.read(e)
	if err != nil {
		return q.Value, err
	}
	if _, err = q.Length(q.Unit.Time, t.week); err == nil && q.Value.Sign() < 0 {
		err = errors.New("is negative")
	}
	if err != nil {
		return q.Value, quoted(e, err)
	}
	value, err := t.time(q.Value, cmp.Or(q.Unit.Time, t.bareTime))
	return value, quoted(e, err)
}
