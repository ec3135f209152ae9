// Package measured makes errors that quote times and costs. The solver knows only integers, which may be hundredths of
// an hour, so a front end words such an error again in the user's units.
package measured

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
)

// Units words values for the user.
type Units interface {
	Span(problem.Time) string
	Money(problem.Cost) string
}

type quoting struct {
	error
	format string
	args   []any
}

func (q *quoting) Unwrap() error { return q.error }

// Errorf is fmt.Errorf, and lets In convert the arguments of type problem.Time and problem.Cost. They take the verb %v.
func Errorf(format string, args ...any) error {
	return &quoting{fmt.Errorf(format, args...), format, args}
}

// In returns an error that wraps err, and gives the values of the first Errorf within it in the user's units.
func In(units Units, err error) error {
	q, found := errors.AsType[*quoting](err)
	if !found {
		return err
	}
	args := slices.Clone(q.args)
	for i, arg := range args {
		switch value := arg.(type) {
		case problem.Time:
			args[i] = units.Span(value)
		case problem.Cost:
			args[i] = units.Money(value)
		}
	}
	return reworded{err, strings.Replace(err.Error(), q.Error(), fmt.Errorf(q.format, args...).Error(), 1)}
}

type reworded struct {
	cause error
	text  string
}

func (r reworded) Error() string { return r.text }
func (r reworded) Unwrap() error { return r.cause }
