package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// List is a job list that waits for its due dates.
type List struct {
	shop        scaled.Shop // with every due date at 0
	lengthSteps int64       // the grid that the lengths alone need
	dues        dues
	noDueDate   error // ErrNoDueDate, with any advice
	times       *timeline
	lines       []int32          // of each job
	place       message.Notebook // without notes
	hard        []int            // the jobs whose due date is their deadline
	fault       error            // why this one of a file's lists could not be read
}

// ErrNoDueDate is the error of WithOwnDueDates for a file that names no due date.
var ErrNoDueDate = errors.New("no due date: the file gives none, so pass --due-date or --due-factor, or --makespan to end all work as early as possible")

// Unreadable returns the list that stands for one with a fault. Whatever its due dates, it gives that fault.
func Unreadable(fault error) *List { return &List{fault: fault, times: &timeline{}} }

// Fault returns the error of a list that is Unreadable, and otherwise nil.
func (l *List) Fault() error { return l.fault }

// Len returns the number of jobs.
func (l *List) Len() int { return len(l.shop.Jobs) }

// Rules returns the rules of a factory that the list uses.
func (l *List) Rules() problem.Rules {
	rules := l.shop.UsedRules()
	if l.times.machines != nil { // these two come with the due dates
		rules |= problem.Pauses
	}
	if l.hard != nil {
		rules |= problem.Deadlines
	}
	return rules
}

// Units returns the units of the list. A due date may need finer steps.
func (l *List) Units() scaled.Units { return l.shop.Units }

// Summary says which units the results are in, and the penalties that state none. It is "" if they are not known.
func (l *List) Summary() string {
	if !l.times.known() {
		return ""
	}
	text := "results in " + l.times.result.String()
	if l.shop.Makespan {
		text = "the cost is the time at which all work is done, " + text
	} else if l.times.hasBareRate {
		text = "penalties per " + l.times.bareRate.String() + ", " + text
	}
	if l.times.summary != "" {
		text += "; hours: " + l.times.summary
	}
	return text
}

// WithOwnDueDates returns the shop with the file's due dates.
func (l *List) WithOwnDueDates() (*scaled.Shop, error) {
	if err := l.DueDoubt(); err != nil {
		return nil, err
	}
	return l.with(l.dues.common, l.dues.own)
}

// DueDoubt returns the error of WithOwnDueDates if the file's due dates are missing or cannot be read.
func (l *List) DueDoubt() error {
	if l.dues.common != nil || l.dues.own != nil {
		return nil
	}
	return cmp.Or(l.fault, l.dues.fault, l.noDueDate)
}

// WithDueDate returns the shop with one due date or window for all jobs.
func (l *List) WithDueDate(text string) (*scaled.Shop, error) {
	if l.fault != nil {
		return nil, l.fault
	}
	e := flagEntry("--due-date", text)
	s, _, err := l.flagTimes().due(e)
	if err != nil {
		return nil, e.blame("", err)
	}
	return l.with(&s, nil)
}

var mixedFraction = lazyregexp.New(`^-?\d+ \d+/\d+$`)

// readFlag reads a due date digit for digit. It may be a fraction like "1 1/3".
func (l *List) readFlag(e Entry) (quantity.Quantity, error) {
	spelling, err := quantity.Parse(e.Text, number.Point, l.times.week)
	if value, plainErr := number.Plain(e.Text); plainErr == nil {
		spelling.Value = quantity.Exact(value)
	} else if mixedFraction.MatchString(e.Text) {
		spelling, err = quantity.Parse(e.Text+" h", number.Point, l.times.week) // it takes a fraction only before a unit
		spelling.Unit = quantity.Unit{}
	}
	if err == nil && !spelling.Value.Fits() {
		err = number.ErrRange
	}
	return spelling.Quantity, quoted(e, err)
}

// WithDueFactor returns the shop with a share of each machine's work as the due date, or two shares as the window.
func (l *List) WithDueFactor(text string) (*scaled.Shop, error) {
	if l.fault != nil {
		return nil, l.fault
	}
	from, to, isWindow := strings.Cut(text, "..")
	if !isWindow {
		to = from
	}
	var factors [2]number.Value
	var dates [2]quantity.Fraction
	for i, part := range [...]string{from, to} {
		var err error
		if factors[i], err = number.Plain(strings.TrimSpace(part)); err == nil && factors[i].Units < 0 {
			err = errors.New("is negative")
		}
		if err != nil {
			return nil, &FlagError{"--due-factor", fmt.Errorf("%s %w", message.Quote(part), err)}
		}
		h, date := factors[i].Rat(), big.NewInt(int64(l.shop.TotalLength())/(l.shop.Units.TimeSteps/l.lengthSteps))
		if date.Mul(date, h.Num()).Quo(date, h.Denom()).Quo(date, big.NewInt(int64(l.shop.MachineCount()))); !date.IsInt64() {
			date.SetInt64(int64(problem.HorizonLimit))
		}
		dates[i] = quantity.Ratio(date.Int64(), l.lengthSteps)
	}
	if factors[0].Cmp(factors[1]) > 0 {
		return nil, &FlagError{"--due-factor", fmt.Errorf("%s ends before it begins", message.Quote(text))}
	}
	return l.with(&span{dates[0], dates[1]}, nil)
}

// with returns the shop with a common due window, which may be nil, and the jobs' own.
func (l *List) with(common *span, own []*span) (*scaled.Shop, error) {
	if l.shop.Makespan && common != l.dues.common {
		return nil, &FlagError{"--makespan", errors.New("takes the place of due dates; pass only one of them")}
	}
	g := grid{l.shop.Units.TimeSteps}
	for _, s := range append([]*span{common}, own...) {
		if s != nil {
			g.admit(s.from)
			g.admit(s.to)
		}
	}
	shop, err := l.refined(g)
	if err != nil {
		return nil, fmt.Errorf("the due date: %w", err)
	}
	window := func(s *span) problem.Window {
		return problem.Window{From: timeOf(s.from, shop), To: timeOf(s.to, shop)}
	}
	if common != nil {
		shop.Due = window(common)
	}
	if own != nil {
		shop.Terms = slices.Clone(shop.Terms)
		l.waive(shop)
	}
	for j, s := range own {
		if s != nil {
			terms(&shop.Shop, j).Due = new(window(s))
		}
	}
	if l.hard != nil {
		shop.Rules = shop.Factory().Clone()
	}
	for _, j := range l.hard {
		shop.Rules.SetDeadline(j, shop.DueOf(j).To)
	}
	if err = l.validate(shop, ""); err == nil {
		shop, err = l.addPauses(shop)
	}
	if err != nil {
		if _, placed := errors.AsType[*source.Error](err); placed {
			err = l.place.Locate(err)
		}
		return nil, err
	}
	return shop, nil
}

// refined returns a copy of the shop on a grid that holds its own.
func (l *List) refined(g grid) (*scaled.Shop, error) {
	steps := g.decimal()
	if steps == 0 {
		return nil, fmt.Errorf("%w: the times have too many decimal places; round to fewer", problem.ErrInvalid)
	}
	return new(l.shop).Refined(steps / l.shop.Units.TimeSteps)
}

// validate places a job's fault at its line.
func (l *List) validate(shop *scaled.Shop, advice string) error {
	err := shop.Validate()
	if fault, ok := errors.AsType[*problem.JobError](err); ok {
		if !strings.Contains(fault.Cause, "2^6") {
			advice = ""
		}
		return source.Errorf(int(l.lines[fault.Job]), "%s: %s%s", describe(shop.Jobs, fault.Job), fault.Cause, advice)
	}
	return err
}

// RefuseFactory fails if the list has a rule that a shop cannot hold.
func (l *List) RefuseFactory() error {
	if rules := l.Rules(); rules != 0 {
		return fmt.Errorf("the file is a factory with %v, which a shop cannot hold; read it with ReadFactories", rules)
	}
	return nil
}

// Plain returns the list as one of the plain problem. It fails if that would lose anything but the due dates, whose
// fault is in the result.
func (l *List) Plain() (scaled.List, error) {
	in, plain := l.shop.Plain()
	if err := l.RefuseFactory(); err != nil {
		return scaled.List{}, err
	}
	if !plain {
		return scaled.List{}, errors.New("the file has several machines, release times or breaks, which a plain job list cannot hold; read it with ReadShops")
	}
	const inexact = "in the unit of the lengths, some numbers have no finite decimal; read the file with ReadShops"
	scale, decimal := l.shop.Units.Scale()
	if !decimal {
		return scaled.List{}, errors.New(inexact)
	}
	list := scaled.List{Jobs: in.Jobs, Scale: scale, DueDateFault: cmp.Or(l.dues.fault, l.dues.unplain)}
	if list.DueDateFault == nil && l.dues.common != nil {
		due, err := number.Plain(l.dues.common.to.String())
		if list.DueDate = &due; err != nil || quantity.Exact(due) != l.dues.common.to {
			list.DueDate, list.DueDateFault = nil, &message.Error{Location: l.place.At(0), Err: errors.New(inexact)}
		}
	}
	return list, nil
}

// Lines returns the line of each job's first row, which is 0 for a job that no row gives.
func (l *List) Lines() []int32 { return l.lines }
