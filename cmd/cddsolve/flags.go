package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/setting"
	"github.com/cddsolve/cddsolve/internal/suggest"
)

// parseFlags parses GNU flags, and also takes a long flag with one dash. So short flags cannot be run together, and a
// slip such as -ouput is an error and not -o with the value "uput".
func parseFlags(flags *pflag.FlagSet, args []string) error {
	args = slices.Clone(args)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if len(args[i]) < 2 || args[i][0] != '-' {
			continue
		}
		typed, _, hasValue := strings.Cut(args[i], "=")
		name := strings.TrimPrefix(typed[1:], "-")
		flag := flags.Lookup(name)
		if len(name) == 1 {
			flag = flags.ShorthandLookup(name)
		}
		if flag == nil {
			return unknownFlag(flags, typed, name)
		}
		args[i] = "--" + flag.Name + args[i][len(typed):]
		if !hasValue && flag.NoOptDefVal == "" {
			i++ // its value may begin with a dash
		}
	}
	err := flags.Parse(args)
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return fmt.Errorf("--%s: %w", invalid.GetFlag().Name, invalid.Unwrap())
	}
	return err
}

func unknownFlag(flags *pflag.FlagSet, typed, name string) error {
	var owners []string
	for _, other := range commands() {
		if theirs, _ := other.flagSet(); theirs.Lookup(name) != nil {
			owners = append(owners, other.name)
		}
	}
	if len(owners) > 0 {
		return fmt.Errorf("%s has no flag %s, which belongs to %s", flags.Name(), typed, strings.Join(owners, ", "))
	}
	var names []string
	flags.VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	if nearest := suggest.Nearest(name, names); nearest != "" {
		return fmt.Errorf("unknown flag %s; did you mean --%s?", typed, nearest)
	}
	return fmt.Errorf("unknown flag %s", typed)
}

func isOn(flags *pflag.FlagSet, name string) bool {
	on, err := flags.GetBool(name)
	return on && err == nil
}

// topicKey is the annotation that holds a flag's setting.Setting.Topic.
const topicKey = "topic"

// define declares a flag for each setting.
func define(flags *pflag.FlagSet, settings setting.List) {
	for _, s := range settings {
		if s.Value.IsSwitch() {
			flags.BoolFunc(s.Name, s.Usage, s.Value.Set)
		} else {
			flags.Var(s.Value, s.Name, s.Usage)
		}
		flags.Lookup(s.Name).Annotations = map[string][]string{topicKey: {s.Topic}}
	}
}

// givenSettings returns the settings behind the flags that were given.
func givenSettings(flags *pflag.FlagSet) (given setting.List) {
	flags.Visit(func(flag *pflag.Flag) {
		if value, ok := flag.Value.(setting.Value); ok {
			given = append(given, setting.Setting{Name: flag.Name, Value: value})
		}
	})
	return given
}
