// Package frame is what the checkers of all versions share: the first and last line of a certificate, the reading of
// lines and words, the limits on time and memory, and the form of a refusal.
package frame

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/cddsolve/cddsolve/problem"
)

// MaxBytes is the size of the largest certificate.
const MaxBytes = 2 << 30

// StepError says where a certificate is false, malformed, cut short, or made for another instance.
type StepError struct {
	Line  int
	Step  string // the line's first word, if it has one
	Cause string
}

func (e *StepError) Error() string {
	if e.Step == "" {
		return fmt.Sprintf("line %d: %s", e.Line, e.Cause)
	}
	return fmt.Sprintf("line %d, step %q: %s", e.Line, e.Step, e.Cause)
}

// ErrMemory says that a step needs more memory than the check may take. It is no verdict.
var ErrMemory = errors.New("checking it needs more than the memory limit")

// Budget is the time and memory that a check may take.
type Budget struct {
	ctx    context.Context
	memory int64
}

// Err returns an error once the time is up or the check is cancelled. Every long loop must ask.
func (b Budget) Err() error { return b.ctx.Err() }

// Fits reports whether the check may hold this many bytes. If not, it should return ErrMemory.
func (b Budget) Fits(bytes int64) bool { return bytes <= b.memory }

// Body checks the lines between the version and the end, and returns the bound that they prove. Its error is the cause
// of a refusal, and is blamed on the line that it read last.
type Body func(version int64, lines *Reader, budget Budget) (problem.Cost, error)

// Check reads a whole certificate. It returns a *StepError for a faulty one, and any other error for a failed read, an
// ended context or ErrMemory.
func Check(ctx context.Context, source io.Reader, memoryBytes int64, body Body) (problem.Cost, error) {
	lines := newReader(source)
	bound, err := lines.check(Budget{ctx, memoryBytes}, body)
	switch {
	case lines.failure != nil:
		return 0, lines.failure
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case errors.Is(err, ErrMemory):
		return 0, err
	case err != nil:
		return 0, &StepError{lines.line, lines.step, err.Error()}
	}
	return bound, nil
}

func (r *Reader) check(budget Budget, body Body) (problem.Cost, error) {
	if r.Expect("cddsolve-certificate") != nil {
		return 0, errors.New("this is not a cddsolve certificate")
	}
	version, err := r.LastNumber(1, math.MaxInt64)
	if err != nil {
		return 0, err
	}
	bound, err := body(version, r, budget)
	if err != nil {
		return 0, err
	}
	if err := r.ExactLine("words follow the end", "end"); err != nil {
		return 0, err
	}
	return bound, r.finish()
}
