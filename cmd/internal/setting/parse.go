package setting

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/cddsolve/cddsolve/internal/suggest"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// Among returns a parser of the choices, whose error suggests the nearest.
func Among[T ~string](noun string, choices ...T) func(string) (T, error) {
	return func(word string) (T, error) { return suggest.Choose(noun, word, choices) }
}

// Between returns a parser of the whole numbers from least to most.
func Between(least, most int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("%q is not a whole number from %d to %d", text, least, most)
		}
		return n, nil
	}
}

// Path parses a file name.
func Path(text string) (string, error) {
	if text == "" {
		return "", errors.New("the file name is empty")
	}
	return text, nil
}

// NotBlank keeps any text but none, which would pass for a setting that was never given.
func NotBlank(text string) (string, error) {
	if strings.TrimSpace(text) == "" {
		return "", errors.New("the value is empty")
	}
	return text, nil
}

// NonNegative parses an exact number from 0 up.
func NonNegative(text string) (format.Decimal, error) {
	number, err := format.ParseDecimal(text)
	if err == nil && number.Cmp(format.Decimal{}) < 0 {
		err = fmt.Errorf("%s is negative", text)
	}
	return number, err
}

// Duration parses bare seconds as well as Go's durations.
func Duration(text string) (time.Duration, error) {
	const century = 100 * 365 * 24 * time.Hour
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && seconds >= 0 {
		return time.Duration(math.Ceil(min(seconds, century.Seconds()) * float64(time.Second))), nil
	}
	if limit, err := time.ParseDuration(text); err == nil && limit >= 0 {
		return limit, nil
	}
	return 0, fmt.Errorf("%q is not a time such as 10, 2.5s, 500ms or 1h30m", text)
}

// Share parses a part of a whole, such as 1% or 0.01. A bare number from 1 up could be meant as either.
func Share(text string) (float64, error) {
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	share, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if percent {
		share /= 100
	}
	if err != nil || !(share >= 0 && share < 1 || percent && share == 1) {
		return 0, fmt.Errorf("%q is not a share from 0 to 100%%, such as 1%% or 0.01", text)
	}
	return share, nil
}

// Memory parses a size such as 500MB.
func Memory(text string) (plugin.Bytes, error) {
	// ParseBytes drops every comma, and would take 0,5MB for 5MB.
	if number := aroundNumber.ReplaceAllString(strings.TrimSpace(text), ""); strings.Contains(text, ",") && !thousands.MatchString(number) {
		return 0, fmt.Errorf("%q is not a size; a fraction needs a decimal point, as in 0.5GB", text)
	}
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt64 || isBareAndSmall(text) {
		return 0, fmt.Errorf("%q is not a size such as 500MB or 2GiB", text)
	}
	return plugin.Bytes(size), nil
}

// isBareAndSmall reports whether a size is a number like 2, which surely does not mean bytes.
func isBareAndSmall(size string) bool {
	number, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(size), ",", ""), 64)
	return err == nil && number < 1<<20
}
