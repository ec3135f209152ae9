package measured

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
)

type tenths struct{}

func (tenths) Span(t problem.Time) string  { return fmt.Sprint(float64(t)/10, " h") }
func (tenths) Money(c problem.Cost) string { return fmt.Sprint("€", float64(c)/10) }

func TestOnlyTimesAndCostsAreConverted(t *testing.T) {
	err := fmt.Errorf("f1: %w; try f3", Errorf("%w: %d jobs take %v and cost %v", io.EOF, 15, problem.Time(15), problem.Cost(25)))
	if got, want := err.Error(), "f1: EOF: 15 jobs take 15 and cost 25; try f3"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	worded := In(tenths{}, err)
	if want := "f1: EOF: 15 jobs take 1.5 h and cost €2.5; try f3"; worded.Error() != want || !errors.Is(worded, io.EOF) {
		t.Errorf("got %q, want %q around its cause", worded, want)
	}
	if In(tenths{}, nil) != nil {
		t.Error("no error became one")
	}
}
