package schema

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Names returns the roles that --columns takes in these tables.
func (t Table) Names() (names []string) {
	for role := range t.Roles() {
		names = append(names, role.String())
	}
	return names
}

// Choice is the user's word on the columns. The zero value leaves all to the headings.
type Choice struct {
	listed []Pick // every column, in order
	pairs  []pair
}

// Pick gives a role to a column, from 0. The role None ignores the column.
type Pick struct {
	Role    Role
	Machine string // if the role is the length on one machine
	Column  int
}

type pair struct {
	Pick
	heading   string // or a number from 1
	elsewhere bool   // it is about a table that is not joined to the jobs
	assumed   bool   // the reader tries it, and the user has not said it
}

func (p Pick) word() string {
	switch {
	case p.Machine != "":
		return "length@" + p.Machine
	case p.Role == None:
		return "ignore"
	}
	return p.Role.String()
}

// ParseChoice reads a list such as "name,length,-,alpha,beta", or pairs such as "length=Dauer,alpha=4,ignore=Price".
func ParseChoice(text string, meaningOf func(heading string) Meaning) (Choice, error) {
	var choice Choice
	if strings.TrimSpace(text) == "" {
		return choice, nil
	}
	taken := InOrder(0)
	for item := range strings.SplitSeq(text, ",") {
		word, heading, paired := strings.Cut(item, "=")
		pick, err := parseRole(strings.TrimSpace(word), meaningOf)
		if err != nil {
			return Choice{}, err
		}
		if pick.Machine == "" {
			if taken.Has(pick.Role) || pick.Role == Penalty && (taken.Has(Alpha) || taken.Has(Beta)) {
				return Choice{}, fmt.Errorf("%v is given twice", pick.Role)
			}
			taken.Set(pick.Role, 0)
		}
		if pick.Column = len(choice.listed); paired {
			choice.pairs = append(choice.pairs, pair{Pick: pick, heading: strings.TrimSpace(heading)})
		} else {
			choice.listed = append(choice.listed, pick)
		}
	}
	if choice.pairs != nil && choice.listed != nil {
		return Choice{}, fmt.Errorf("%q mixes a list of roles with role=column pairs", text)
	}
	return choice, nil
}

func parseRole(word string, meaningOf func(heading string) Meaning) (Pick, error) {
	if machine, found := strings.CutPrefix(word, "length@"); found && machine != "" {
		return Pick{Role: Length, Machine: machine}, nil
	}
	key := Key(word)
	for role := range (^Schedules).Roles() {
		// In a schedule, "from", "to" and "step" have meanings of their own.
		if key == Key(role.String()) && role != Penalty && (meaningOf(word).Role == None || meaningOf(word).Role.Field().Kind != Internal) {
			return Pick{Role: role}, nil
		}
	}
	switch role := meaningOf(word).Role; {
	case role != None:
		return Pick{Role: role}, nil
	case key == "penalty" || key == "weight" || key == "w":
		return Pick{Role: Penalty}, nil
	case key == "" || key == "skip" || key == "ignore":
		return Pick{}, nil
	}
	return Pick{}, fmt.Errorf("%q is no column's role; use %s, length@MACHINE, start or end, and - for a column to ignore",
		word, strings.Join(Jobs.Names(), ", "))
}

// Listing returns the choice whose columns from first on have the given roles.
func Listing(first int, roles ...Role) (c Choice) {
	for column, role := range append(make([]Role, first), roles...) {
		c.listed = append(c.listed, Pick{Role: role, Column: column})
	}
	return c
}

// Given reports whether the user said anything.
func (c Choice) Given() bool { return c.listed != nil || c.pairs != nil }

// Names reports whether the user chose the column of a role, or listed all columns.
func (c Choice) Names(role Role) bool {
	return c.listed != nil || slices.ContainsFunc(c.pairs, func(p pair) bool { return p.Role == role })
}

// Width returns the number of columns that the user listed, or 0.
func (c Choice) Width() int { return len(c.listed) }

// Pairs returns the choice for keys that have no fixed order, where a list of roles means nothing.
func (c Choice) Pairs() Choice { return Choice{pairs: c.pairs} }

// Positional returns the layout of a table without a header, if the choice names no heading.
func (c Choice) Positional() (Layout, bool) {
	layout, err := c.apply(nil)
	return layout, err == nil && c.Given()
}

func (c Choice) apply(headings []string) (Layout, error) {
	layout := InOrder(0)
	picks, err := c.Picks(headings)
	for _, pick := range picks {
		layout.Set(pick.Role, pick.Column)
	}
	return layout, err
}

// Picks finds the columns that the user spoke of.
func (c Choice) Picks(headings []string) ([]Pick, error) {
	picks := slices.Clone(c.listed)
	for _, p := range c.pairs {
		if p.elsewhere {
			continue
		}
		found := headed(headings, p.heading)
		position, err := strconv.Atoi(p.heading)
		switch {
		case len(found) > 1 && err != nil:
			return picks, fmt.Errorf("two columns are headed %q; give the number of one with --columns", p.heading)
		case len(found) == 1:
			p.Column = found[0]
		case err != nil || position < 1 || position > table.MaxColumns:
			return picks, fmt.Errorf("no column is headed %q, which --columns asks for", p.heading)
		default:
			p.Column = position - 1
		}
		picks = append(picks, p.Pick)
	}
	return picks, nil
}

// headed returns the columns with a heading, or else those that have it before a unit in brackets.
func headed(headings []string, wanted string) (columns []int) {
	var near []int
	for column, heading := range headings {
		bare, _, _ := strings.Cut(heading, " (")
		if sameHeading(heading, wanted) {
			columns = append(columns, column)
		} else if sameHeading(bare, wanted) {
			near = append(near, column)
		}
	}
	if columns == nil {
		return near
	}
	return columns
}

func sameHeading(a, b string) bool {
	return strings.EqualFold(norm.NFC.String(strings.TrimSpace(a)), norm.NFC.String(b))
}

// RoleOf returns the role that the user gave to a heading.
func (c Choice) RoleOf(heading string) (Role, bool) {
	for _, p := range c.pairs {
		if _, err := strconv.Atoi(p.heading); err != nil && headed([]string{heading}, p.heading) != nil {
			return p.Role, true
		}
	}
	return None, false
}

// Without returns the choice for the jobs, in which a heading that they lack is left to a partner table that has it.
// So is a role that such a table has taken.
func (c Choice) Without(own, partners []string, taken []Role) Choice {
	c.pairs = slices.Clone(c.pairs)
	for i, p := range c.pairs {
		c.pairs[i].elsewhere = headed(partners, p.heading) != nil && (headed(own, p.heading) == nil || p.Role != None && p.Role.Field().In&Jobs == 0 || slices.Contains(taken, p.Role))
	}
	return c
}

// Adding returns the text of --columns that also gives a role to a heading of a partner table.
func (c Choice) Adding(role Role, heading string) string {
	var items []string
	for _, p := range append(slices.Clip(c.pairs), pair{Pick: Pick{Role: role}, heading: heading}) {
		if !p.assumed {
			items = append(items, p.word()+"="+p.heading)
		}
	}
	return strings.Join(items, ",")
}

// Assuming returns c with the pairs of an answer, which With leaves out again.
func (c Choice) Assuming(answer Choice) Choice {
	if answer.listed != nil || c.listed != nil {
		return answer
	}
	for _, p := range answer.pairs {
		if !slices.ContainsFunc(c.pairs, func(old pair) bool { return old.Pick == p.Pick && old.heading == p.heading }) {
			p.assumed = true
			c.pairs = append(slices.DeleteFunc(slices.Clone(c.pairs), func(old pair) bool {
				return old.heading == p.heading || p.Role != None && old.Pick == p.Pick
			}), p)
		}
	}
	return c
}

// With returns the text of --columns that says all that c does, and the picks too.
func (c Choice) With(headings []string, picks ...Pick) string {
	c.pairs = slices.DeleteFunc(slices.Clone(c.pairs), func(p pair) bool { return p.assumed })
	earlier, _ := c.Picks(headings) // the caller has seen the error
	if c.listed != nil {
		for column := len(c.listed); column < len(headings); column++ {
			earlier = append(earlier, Pick{Column: column})
		}
	}
	earlier = slices.DeleteFunc(earlier, func(old Pick) bool {
		return slices.ContainsFunc(picks, func(p Pick) bool { return p.Column == old.Column || p.Role != None && p.word() == old.word() })
	})
	var items []string
	for _, pick := range append(earlier, picks...) {
		name := strconv.Itoa(pick.Column + 1)
		if pick.Column < len(headings) {
			title := strings.TrimSpace(headings[pick.Column])
			awkward := strings.ContainsFunc(title, func(r rune) bool { return strings.ContainsRune(",\"'$`\\!", r) || !unicode.IsPrint(r) })
			if title != "" && !awkward && len(headed(headings, title)) == 1 {
				name = title
			}
		}
		items = append(items, pick.word()+"="+name)
	}
	for _, p := range c.pairs {
		if p.elsewhere {
			items = append(items, p.word()+"="+p.heading)
		}
	}
	return strings.Join(items, ",")
}
