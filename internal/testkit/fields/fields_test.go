package fields_test

import (
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/fields"
)

func TestEveryKindOfForgottenFieldIsNamed(t *testing.T) {
	type job struct {
		Length, Deadline int
		After            []int
		Due              *struct{ From, To int }
		urgent, hidden   bool
	}
	type model struct {
		Jobs   []job
		Name   string
		Setups map[int]int
	}
	example := func() *model { return &model{Jobs: []job{{Due: &struct{ From, To int }{1, 2}, hidden: true}}} }
	got := fields.Ignored(func(a, b *model) bool {
		x, y := a.Jobs[0], b.Jobs[0]
		return x.Length != y.Length || x.Due.To != y.Due.To || x.urgent != y.urgent || a.Name != b.Name
	}, example)
	if want := []string{"Jobs.After", "Jobs.Deadline", "Jobs.Due.From", "Jobs.hidden", "Setups"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
