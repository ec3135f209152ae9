package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// roster numbers names as they first appear. Names that are Loosely the same are one, unless both were declared.
type roster struct {
	names  []string
	places map[string]int
}

func (r *roster) find(name string) (int, bool) {
	place, found := r.places[name]
	if !found {
		place, found = r.places[claim.Loosely(name)]
	}
	return place, found
}

func (r *roster) add(name string) int {
	if place, found := r.find(name); found {
		return place
	}
	r.declare(name)
	return len(r.names) - 1
}

func (r *roster) declare(name string) {
	if r.places == nil {
		r.places = map[string]int{}
	}
	if _, taken := r.places[claim.Loosely(name)]; !taken {
		r.places[claim.Loosely(name)] = len(r.names)
	}
	r.places[name], r.names = len(r.names), append(r.names, name)
}

var (
	countInWords = lazyregexp.New(`(?i)^(\d+) ?(?:(?:identical|parallel|like) )?(?:x|m[aá](?:s?ch|qu|cch)in[aes]*n?|lines?|pcs|units?)$`)
	likeACount   = lazyregexp.New(`(?i)^(?:\d+|two|three|four|five|six|seven|eight|nine|ten|zwei|drei|vier)(?: \pL.*)?$`)
)

// CountsMachines reports whether a text is a count such as "2 machines".
func CountsMachines(text string) bool { return countInWords.MatchString(text) }

// declaredMachines reads a count, or names between commas or in an array.
func declaredMachines(e Entry) (count int, names []string, err error) {
	if value, err := number.Plain(countInWords.ReplaceAllString(e.Text, "$1")); !errors.Is(err, number.ErrSyntax) {
		if err != nil || value.Places != 0 || value.Units < 1 || value.Units > problem.MaxMachines {
			return 0, nil, fmt.Errorf("is not a number of machines from 1 to the limit of %d", problem.MaxMachines)
		}
		return int(value.Units), nil, nil
	}
	if e.Text == "true" || e.Text == "false" {
		return 0, nil, errors.New("is neither a count nor a list of names")
	}
	if items, keys, isList := e.items(); isList {
		for _, item := range items {
			if inner, members, nested := item.items(); nested { // as in {"name": "Lathe"}
				at := slices.IndexFunc(members, func(key string) bool { return claim.Of(key).Role == schema.Name })
				if at < 0 {
					return 0, nil, errors.New("is neither a count nor a list of names")
				}
				item = inner[at]
			}
			names = append(names, item.Text)
		}
		if keys != nil {
			return 0, nil, errors.New("is neither a count nor a list of names")
		}
	} else {
		for name := range strings.SplitSeq(strings.ReplaceAll(e.Text, ";", ","), ",") {
			names = append(names, strings.TrimSpace(name))
		}
	}
	switch {
	case len(names) == 0 || len(names) > problem.MaxMachines:
		return 0, nil, fmt.Errorf("names %d machines, and a shop has from 1 to the limit of %d", len(names), problem.MaxMachines)
	case slices.Contains(names, ""):
		return 0, nil, errors.New("has a machine without a name")
	case len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names):
		return 0, nil, errors.New("names a machine twice")
	}
	return len(names), names, nil
}

// fleet is the machines of a shop.
type fleet struct {
	roster                                  // it may name only the first machines, or none
	groups     map[string][]problem.Machine // by claim.Loosely
	groupNames []string
	listed     bool // a table lists the machines
	count      int  // 0 while the names that jobs give make the machines
}

func (f *fleet) size() int { return max(f.count, len(f.names), 1) }

// locate finds a machine by its name, or else by its number from 1. A JSON number is never a name.
func (f *fleet) locate(cell table.Cell, isJSON bool) (problem.Machine, error) {
	name := strings.TrimSpace(cell.Name())
	position, isNumber := intake.PositionOf(name)
	place, found := f.find(name)
	if inRange := isNumber && position >= 1 && position <= int64(f.size()); inRange && (!found || isJSON && cell.Kind == table.Number) {
		place, found = int(position-1), true
	}
	switch {
	case found:
		return problem.Machine(place), nil
	case len(f.names) > 0:
		return 0, fmt.Errorf("names the unknown machine %s; the machines are %s", message.Quote(name), message.QuoteAll(f.names))
	}
	return 0, &message.Doubt{
		Cause:   fmt.Errorf("names the unknown machine %s; the machines are numbered from 1 to %d, unless --machines names them", message.Quote(name), f.size()),
		Setting: "--machines",
	}
}

var machineSigns = lazyregexp.New(`\s*[,;|/\n]\s*|\s+(?:or|oder|ou)\s+`)

// machinesIn returns the names in a job's cell, and none if the job may run on any machine.
func (f *fleet) machinesIn(e Entry) (names []table.Cell) {
	text := strings.TrimSpace(e.Name())
	_, isGroup := f.groups[claim.Loosely(text)]
	if _, known := f.find(text); known || isGroup {
		return []table.Cell{{Text: text}}
	}
	if claim.IsNothing(e.Cell) || slices.Contains([]string{"any", "all", "*", "either", "both", "alle", "beliebig"}, strings.ToLower(text)) {
		return nil
	}
	if items, _, isList := e.items(); isList {
		for _, item := range items {
			names = append(names, item.Cell)
		}
		return names
	}
	for _, part := range machineSigns.Split(text, -1) {
		if part != "" {
			names = append(names, table.Cell{Text: part})
		}
	}
	return names
}

// gatherFleet takes the machines from the settings, the lengths and the jobs' own cells, which must agree.
func (d *Draft) gatherFleet(all *Settings) (*fleet, error) {
	f := d.Plant.fleet()
	f.listed = f.names != nil
	d.settleGroups(f)
	e, err := all.one(Machines)
	switch count, _, _ := declaredMachines(e); {
	case err != nil:
		return nil, err
	case len(f.names) > problem.MaxMachines:
		return nil, source.Errorf(0, "the table of machines has more than the limit of %d", problem.MaxMachines)
	case f.listed && !e.Empty() && count != len(f.names):
		return nil, e.fault("the machines", fmt.Errorf("does not agree with the table of machines, which has %d; leave one out, the table with --ignore-table", len(f.names)))
	case f.listed:
		return f, nil
	}
	defer func() {
		for _, pair := range d.memberships {
			for _, cell := range f.machinesIn(pair[0]) {
				if m, found := f.find(cell.Text); found {
					f.join(pair[1].Name(), m)
				}
			}
		}
	}()
	if !e.Empty() {
		var names []string
		if f.count, names, err = declaredMachines(e); err != nil {
			return nil, e.fault("the machines", err)
		}
		if len(names) == 1 && likeACount.MatchString(names[0]) && !d.Own {
			d.NoteOnce(e.Line, "took "+message.Quote(names[0])+" as the name of one machine; a count is a number alone")
		}
		for _, name := range names {
			f.declare(name)
		}
	}
	if f.names != nil {
		return f, nil
	}
	f.roster = d.lengthsOn
	if f.names == nil {
		d.nameFromJobs(f)
	}
	for _, each := range d.spreads {
		if f.count == 0 && f.names == nil && each.lengths != nil {
			f.count = len(each.lengths)
		}
	}
	switch {
	case len(f.names) > problem.MaxMachines:
		return nil, source.Errorf(0, "the jobs name more than the limit of %d machines", problem.MaxMachines)
	case f.count > 0 && len(f.names) > f.count, f.count > len(f.names) && d.lengthsOn.names != nil:
		return nil, e.fault("the machines", fmt.Errorf("does not agree with the jobs, which name %d: %s", len(f.names), message.QuoteAll(f.names)))
	}
	return f, nil
}

// nameFromJobs makes a machine of each name in the jobs' cells. Small numbers under a given count are positions.
func (d *Draft) nameFromJobs(f *fleet) {
	var found roster
	seen := map[string]bool{}
	for _, e := range d.machine.distinct() {
		if !seen[e.Text] && len(found.names) <= problem.MaxMachines {
			seen[e.Text] = true
			for _, cell := range f.machinesIn(e) {
				if _, isGroup := f.groups[claim.Loosely(cell.Text)]; !isGroup || slices.ContainsFunc(d.memberships, func(pair [2]Entry) bool { return pair[0].Text == cell.Text }) {
					found.add(strings.TrimSpace(cell.Text))
				}
			}
		}
	}
	// "Lathe Mill" is two machines if each also stands alone.
	names := slices.DeleteFunc(slices.Clone(found.names), func(name string) bool { return found.apart(name) != nil })
	position := func(name string) int64 { n, _ := number.Whole(name); return n }
	if !slices.ContainsFunc(names, func(name string) bool { return position(name) == 0 }) {
		slices.SortFunc(names, func(a, b string) int { return cmp.Compare(position(a), position(b)) })
		if len(names) > 0 && position(names[0]) <= int64(f.count) {
			return
		}
	}
	for _, name := range names {
		f.add(name)
	}
}

// apart returns the words of a text if there are several and each is a name.
func (r *roster) apart(text string) []string {
	words := strings.Fields(text)
	if len(words) < 2 || slices.ContainsFunc(words, func(word string) bool { _, found := r.find(word); return !found }) {
		return nil
	}
	return words
}

// allowed returns the machines that a job's cell names, or nil if it may run on any.
func (f *fleet) allowed(e Entry) ([]bool, error) {
	if workbook.Failed(e.Text) {
		return nil, fmt.Errorf("has %s for its machine, which is an error or a formula without a saved value", message.Quote(e.Text))
	}
	if _, known := f.find(e.Text); known && !f.listed && strings.ContainsAny(e.Text, ">→") {
		return nil, fmt.Errorf("has the route %s for its machine; give each step a row, or a table of routings", message.Quote(e.Text))
	}
	cells := f.machinesIn(e)
	if cells == nil {
		return nil, nil
	}
	allowed := make([]bool, f.size())
	for i := 0; i < len(cells); i++ {
		members, err := f.members(cells[i], e)
		if words := f.apart(cells[i].Text); err != nil && words != nil {
			for _, word := range words {
				cells = append(cells, table.Cell{Text: word})
			}
			continue
		}
		if err != nil {
			return nil, err
		}
		for _, m := range members {
			allowed[m] = true
		}
	}
	return allowed, nil
}
