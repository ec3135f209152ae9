package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"github.com/cddsolve/cddsolve/cmd/internal/suggest"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver/plugin"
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

// parsed is a flag whose value a function parses. Its usage text states the default.
type parsed struct {
	placeholder string
	set         func(string) error
}

func (p parsed) Set(text string) error { return p.set(text) }
func (p parsed) Type() string          { return p.placeholder }
func (p parsed) String() string        { return "" }

// one is a flag with a single value.
func one[T any](target *T, placeholder string, parse func(string) (T, error)) pflag.Value {
	return parsed{placeholder, func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}
}

// many is a flag with values between commas. It may be repeated, and its first use replaces the default.
func many[T any](target *[]T, placeholder string, parse func(string) (T, error)) pflag.Value {
	var values []T
	return parsed{placeholder + ",...", func(text string) error {
		for part := range strings.SplitSeq(text, ",") {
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

func among[T ~string](noun string, choices ...T) func(string) (T, error) {
	return func(word string) (T, error) { return suggest.Choose(noun, word, choices) }
}

func between(least, most int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("%q is not a whole number from %d to %d", text, least, most)
		}
		return n, nil
	}
}

func parsePath(text string) (string, error) {
	if text == "" {
		return "", errors.New("the file name is empty")
	}
	return text, nil
}

func parseNonNegative(text string) (format.Decimal, error) {
	number, err := format.ParseDecimal(text)
	if err == nil && number.Cmp(format.Decimal{}) < 0 {
		err = fmt.Errorf("%s is negative", text)
	}
	return number, err
}

// parseTimeLimit takes bare seconds as well as Go's durations.
func parseTimeLimit(text string) (time.Duration, error) {
	const century = 100 * 365 * 24 * time.Hour
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && seconds >= 0 {
		return time.Duration(math.Ceil(min(seconds, century.Seconds()) * float64(time.Second))), nil
	}
	if limit, err := time.ParseDuration(text); err == nil && limit >= 0 {
		return limit, nil
	}
	return 0, fmt.Errorf("%q is not a time such as 10, 2.5s, 500ms or 1h30m", text)
}

// isBareAndSmall reports whether a size is a number like 2, which surely does not mean bytes.
func isBareAndSmall(size string) bool {
	number, err := strconv.ParseFloat(strings.TrimSpace(size), 64)
	return err == nil && number < 1<<20
}

func parseMemory(text string) (plugin.Bytes, error) {
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt64 || isBareAndSmall(text) {
		return 0, fmt.Errorf("%q is not a size such as 500MB or 2GiB", text)
	}
	return plugin.Bytes(size), nil
}
