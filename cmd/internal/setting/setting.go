// Package setting describes what a user may set, as names with values in text. The command line shows each setting as
// the flag of that name, and the page as a control, so both accept the same text and refuse it in the same words.
package setting

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format"
)

// Setting is one thing that a user may set.
type Setting struct {
	Name  string // the flag, without its dashes
	Value Value
	Usage string // a line of help, which states the default
	Topic string // the heading under which help lists it, or "" for the first one
}

// List is the settings of one command, in the order of its help.
type List []Setting

// Under joins lists under one topic.
func Under(topic string, lists ...List) List {
	joined := slices.Concat(lists...)
	for i := range joined {
		joined[i].Topic = topic
	}
	return joined
}

// Set gives the named setting a value, as --name=text would.
func (l List) Set(name, text string) error {
	index := slices.IndexFunc(l, func(s Setting) bool { return s.Name == name })
	if index < 0 {
		return fmt.Errorf("unknown flag --%s", name)
	}
	if err := l[index].Value.Set(text); err != nil {
		return format.Blame("--"+name, err)
	}
	return nil
}

// Value parses text into a variable. It serves as a pflag.Value.
type Value struct {
	placeholder string
	set         func(string) error
	doubts      func() []string // if set: how what it was given might be meant otherwise
}

// Set parses the text and stores it.
func (v Value) Set(text string) error { return v.set(text) }

// Type returns the word that stands for the value in help, and "" for a switch.
func (v Value) Type() string { return v.placeholder }

// String returns no default, since Setting.Usage states it.
func (v Value) String() string { return "" }

// IsSwitch reports whether naming the setting is enough to turn it on.
func (v Value) IsSwitch() bool { return v.placeholder == "" }

// One is a single value. A later use replaces an earlier one.
func One[T any](target *T, placeholder string, parse func(string) (T, error)) Value {
	return Value{placeholder: placeholder, set: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}
}

// Many is a list of values between commas. It may be repeated, and its first use replaces the default.
func Many[T any](target *[]T, placeholder string, parse func(string) (T, error)) Value {
	return ManyBy(func(text string) []string { return strings.Split(text, ",") }, target, placeholder, parse)
}

// ManyBy is Many for values that may hold commas themselves.
func ManyBy[T any](split func(string) []string, target *[]T, placeholder string, parse func(string) (T, error)) Value {
	var (
		values []T
		doubts []string
	)
	return Value{placeholder: placeholder + ",...", doubts: func() []string { return doubts }, set: func(text string) error {
		doubts = append(doubts, doubtsOnList(text)...)
		for _, part := range split(text) {
			value, err := parse(strings.TrimSpace(part))
			if err != nil {
				return err
			}
			values = append(values, value)
		}
		*target = values
		return nil
	}}
}

// CountOrNames is a number, or names between commas. It is kept as typed.
func CountOrNames(target *string, placeholder string) Value {
	value := One(target, placeholder, NotBlank)
	value.doubts = func() []string { return doubtsOnNames(*target) }
	return value
}

// Text is a single value that is kept as typed.
func Text[T ~string](target *T, placeholder string) Value {
	return One(target, placeholder, func(text string) (T, error) { return T(text), nil })
}

// Pairs is a list between commas. Where it is made of pairs such as a=b, each use adds to those before it, and replaces
// only the pairs that share a side with one of its own. Any number of columns can be ignored.
func Pairs(target *string, placeholder string) Value {
	return Value{placeholder: placeholder, set: func(text string) error {
		added := strings.Split(text, ",")
		kept := slices.DeleteFunc(strings.Split(*target, ","), func(old string) bool {
			role, column, paired := strings.Cut(old, "=")
			return !paired || slices.ContainsFunc(added, func(pair string) bool {
				newRole, newColumn, paired := strings.Cut(pair, "=")
				return !paired || newColumn == column || newRole == role && role != "ignore"
			})
		})
		*target = strings.Join(append(kept, added...), ",")
		return nil
	}}
}

// Repeated gathers the text of each use, as typed.
func Repeated(target *[]string, placeholder string) Value {
	return Value{placeholder: placeholder, set: func(text string) error {
		*target = append(*target, text)
		return nil
	}}
}

// Switch is "true" or "false".
func Switch(target *bool) Value { return One(target, "", strconv.ParseBool) }

// Join lists choices in a usage text.
func Join[T ~string](choices []T) string {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	return strings.Join(names, ", ")
}

// Names returns those of the settings.
func (l List) Names() []string {
	names := make([]string, len(l))
	for i, s := range l {
		names[i] = s.Name
	}
	return names
}

// Then returns the value that also passes on each text which it accepts.
func (v Value) Then(accepted func(text string)) Value {
	set := v.set
	v.set = func(text string) error {
		err := set(text)
		if err == nil {
			accepted(text)
		}
		return err
	}
	return v
}
