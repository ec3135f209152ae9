package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// ListRules are the members of format 3 that hold for a whole list. One that is missing is the zero Value.
type ListRules struct{ Pauses, Changeovers, Mounted, MoveCost, SwitchCost jsonview.Value }

// Member returns the place for a key's value, or nil.
func (r *ListRules) Member(key string) *jsonview.Value {
	return memberOf(key, []string{own.PausesKey, own.ChangeoversKey, own.MountedKey, own.MoveCostKey, own.SwitchCostKey},
		&r.Pauses, &r.Changeovers, &r.Mounted, &r.MoveCost, &r.SwitchCost)
}

// memberOf finds a key in any letter case, and with or without its underscore.
func memberOf(key string, keys []string, places ...*jsonview.Value) *jsonview.Value {
	for i, known := range keys {
		first, second, _ := strings.Cut(known, "_")
		if len(key) >= len(first) && strings.EqualFold(key[:len(first)], first) && strings.EqualFold(strings.TrimLeft(key[len(first):], "_- "), second) {
			return places[i]
		}
	}
	return nil
}

// StatedRules are the rules of a list in format 3, as its JSON gives them.
type StatedRules struct {
	list ListRules
	jobs []StatedJob
}

func (d *Draft) stated3() *StatedRules {
	if d.Stated == nil {
		d.Stated = &StatedRules{}
	}
	return d.Stated
}

// StateListRules marks the list as one in format 3. An object around several lists may add the members that they lack.
func (d *Draft) StateListRules(rules ListRules) error {
	for _, key := range []string{own.PausesKey, own.ChangeoversKey, own.MountedKey, own.MoveCostKey, own.SwitchCostKey} {
		inner, outer := d.stated3().list.Member(key), *rules.Member(key)
		if !inner.IsNull() && !outer.IsNull() {
			return source.Errorf(inner.Line(), "%q is given here and in line %d; keep one", key, outer.Line())
		}
		*inner = cmp.Or(outer, *inner)
	}
	return nil
}

// format3 reads the stated rules of one list.
type format3 struct {
	*Draft
	times *timeline
	fleet *fleet

	byName, byLooseName map[string]int // made when they are needed
}

func (r *format3) readStated(rules *Rules) error {
	if r.gives(ChangeTime) || r.gives(ChangeCost) || r.gives(Mounted) || r.gives(SetUps) {
		return source.Errorf(0, "--changeover, --changeover-cost and --mounted do not apply to format 3; give the file %q, or an entry in %q "+
			"such as [null, null, 30, 5] for a time of 30 and a cost of 5 between any two families", own.MountedKey, own.ChangeoversKey)
	}
	for _, read := range []func(*Rules) error{r.readPauses, r.readChangeovers, r.readMounted, r.readMoveCosts, r.readJobs, r.noteNearFamilies} {
		if err := read(rules); err != nil {
			return err
		}
	}
	return nil
}

func entryOf(v jsonview.Value) Entry {
	if v.IsNull() {
		return Entry{Origin: nowhere}
	}
	return Entry{v.Cell(), v.Line(), nowhere}
}

// shown quotes a value as it is written.
func shown(v jsonview.Value) string {
	if v.Nested() {
		text := strings.Join(strings.Fields(v.Cell().Text), " ")
		if quoted := message.Quote(text); strings.HasSuffix(quoted, `…"`) {
			return quoted
		}
		return text
	}
	return message.Quote(v.Cell().Text)
}

// each reads the elements of an array, and puts the noun and the number of one before its fault.
func each(array jsonview.Value, noun, example string, read func(jsonview.Value) error) error {
	if array.IsNull() {
		return nil
	}
	if !array.IsArray() {
		return source.Errorf(array.Line(), "the %ss should be an array, such as [%s]", noun, example)
	}
	number := 0
	for item := range array.Inside().All {
		number++
		if err := read(item); errors.Is(err, errShape) {
			return source.Errorf(item.Line(), "%s %d: %s should be like %s", noun, number, shown(item), example)
		} else if err != nil {
			return entryOf(item).blame(fmt.Sprintf("%s %d:", noun, number), err)
		}
	}
	return nil
}

var errShape = errors.New("has the wrong form")

// parts returns a value for each name: by its place in an array, or its key in an object. The first few must be there.
func parts(v jsonview.Value, needed int, names ...string) ([]jsonview.Value, error) {
	values, inside := make([]jsonview.Value, len(names)), v.Inside()
	for place := 0; v.Nested(); place++ {
		value, more := inside.Next()
		if !more {
			break
		}
		at := place
		if v.IsObject() {
			at = slices.Index(names, schema.Key(value.Cell().Text))
			value, _ = inside.Next()
		}
		if at < 0 || at >= len(names) || value.Nested() || values[at] != (jsonview.Value{}) {
			return nil, errShape
		}
		values[at] = value
	}
	if slices.Contains(values[:needed], jsonview.Value{}) {
		return nil, errShape
	}
	return values, nil
}

func (r *format3) readPauses(rules *Rules) error {
	return each(r.Stated.list.Pauses, "pause", "[480, 1440] or [480, 1440, 2]", func(item jsonview.Value) error {
		p, err := parts(item, 2, "from", "to", "machine")
		if err != nil || p[0].IsNull() || p[1].IsNull() {
			return errShape
		}
		times, _, err := r.times.span(entryOf(p[0]), entryOf(p[1]))
		if err != nil {
			return err
		}
		m, err := r.machineOf(p[2], "it")
		rules.Pauses = append(rules.Pauses, Pause{times.from, times.to, m, entryOf(item)})
		return err
	})
}

func (r *format3) readChangeovers(rules *Rules) error {
	const example = `["Red", "White", 60], or ["Red", "White", 60, 25, 2] with a cost and a machine`
	return each(r.Stated.list.Changeovers, "changeover", example, func(item jsonview.Value) error {
		p, err := parts(item, 3, "from", "to", "time", "cost", "machine")
		if err != nil || p[2].IsNull() {
			return errShape
		}
		c := Changeover{From: familyOr(problem.AnyFamily, p[0]), To: familyOr(problem.AnyFamily, p[1]), Entry: entryOf(item)}
		if c.Time, err = r.durationOf(entryOf(p[2]), "the time"); err == nil {
			c.Cost, err = r.costOf(entryOf(p[3]), "the cost", false)
		}
		if err == nil {
			c.Machine, err = r.machineOf(p[4], "it")
		}
		if rules.Changeovers = append(rules.Changeovers, c); err != nil {
			return fmt.Errorf("in %s, %w", shown(item), err)
		}
		return nil
	})
}

func familyOr(none problem.Family, v jsonview.Value) problem.Family {
	if v.IsNull() {
		return none
	}
	return problem.Family(v.Cell().Text)
}

func (r *format3) readMounted(rules *Rules) error {
	mounted := r.Stated.list.Mounted
	if mounted.IsNull() {
		return nil
	}
	if mounted.IsArray() {
		for v := range mounted.Inside().All {
			if rules.Mounted = append(rules.Mounted, familyOr(problem.AnyFamily, v)); v.Nested() {
				return source.Errorf(v.Line(), "%q holds %s, which is no family", own.MountedKey, shown(v))
			}
		}
	}
	if len(rules.Mounted) != r.fleet.size() {
		return source.Errorf(mounted.Line(), "%q should be an array with a family or null for each machine, which makes %d, and is %s",
			own.MountedKey, r.fleet.size(), shown(mounted))
	}
	return nil
}

func (r *format3) readMoveCosts(rules *Rules) (err error) {
	list := &r.Stated.list
	if rules.MoveCost, err = r.costOf(entryOf(list.MoveCost), own.MoveCostKey, true); err != nil {
		return &source.Error{Line: list.MoveCost.Line(), Err: err}
	}
	if rules.SwitchCost, err = r.costOf(entryOf(list.SwitchCost), own.SwitchCostKey, false); err != nil {
		return &source.Error{Line: list.SwitchCost.Line(), Err: err}
	}
	return nil
}

// machineOf reads a name or a number from 1. Null is all machines.
func (r *format3) machineOf(v jsonview.Value, what string) (problem.Machine, error) {
	if v.IsNull() {
		return problem.AllMachines, nil
	}
	m, err := r.fleet.locate(v.Cell(), true)
	return m, about(what, err)
}

// durationOf reads a length of time.
func (r *format3) durationOf(e Entry, what string) (quantity.Fraction, error) {
	if claim.IsNothing(e.Cell) {
		return quantity.Fraction{}, nil
	}
	q, err := r.quantity(e)
	if err != nil {
		return quantity.Fraction{}, about(what, err)
	}
	var length quantity.Fraction
	if _, err = q.Length(q.Unit.Time, r.week); err == nil {
		length, err = r.times.time(q.Value, cmp.Or(q.Unit.Time, r.times.bareTime, r.home, r.given))
	}
	if err == nil && length.Sign() < 0 {
		err = errors.New("is negative")
	}
	return length, about(what, quoted(e, err))
}

// costOf reads a sum of money, or else a rate for each unit of time.
func (r *format3) costOf(e Entry, what string, isRate bool) (quantity.Fraction, error) {
	if claim.IsNothing(e.Cell) {
		return quantity.Fraction{}, nil
	}
	q, err := r.quantity(e)
	if err != nil {
		return quantity.Fraction{}, about(what, err)
	}
	value, err := r.times.cost(q, isRate, &r.currency)
	return value, about(what, quoted(e, err))
}

// about begins the sentence that an error completes.
func about(what string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s %w", what, err)
}

func isNumber(v jsonview.Value) bool { return v.Cell().Kind == table.Number }
