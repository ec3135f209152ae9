// Package errjoin joins the errors of goroutines that work on one thing.
package errjoin

import (
	"errors"
	"slices"
)

// Distinct is errors.Join without repeats: the goroutines of one method tend to meet the same limit together.
func Distinct(errs ...error) error {
	var distinct []error
	var add func(error)
	add = func(err error) {
		if joined, ok := err.(joinedErrors); ok { //nolint:errorlint // only our own joins are taken apart
			for _, part := range joined {
				add(part)
			}
		} else if err != nil && !slices.ContainsFunc(distinct, func(seen error) bool { return seen.Error() == err.Error() }) {
			distinct = append(distinct, err)
		}
	}
	for _, err := range errs {
		add(err)
	}
	if len(distinct) == 0 {
		return nil
	}
	return joinedErrors(distinct)
}

type joinedErrors []error

func (j joinedErrors) Error() string   { return errors.Join(j...).Error() }
func (j joinedErrors) Unwrap() []error { return j }
