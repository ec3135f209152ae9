package deepcopy

import (
	"reflect"
	"testing"
)

func TestCopySharesNothing(t *testing.T) {
	type column struct {
		Hidden       bool
		Min          int
		Width, Unset *float64
	}
	source, target := column{Hidden: true, Min: 2, Width: new(12.5)}, column{Unset: new(1.0)}
	if err := Copy(&target, source); err != nil || !reflect.DeepEqual(target, source) || target.Width == source.Width {
		t.Errorf("got %+v and %v", target, err)
	}
}

func TestCopyRefusesWhatItCannotDo(t *testing.T) {
	for _, pair := range [][2]any{{new(int), "text"}, {1, 1}, {new([]int), []int{1}}, {new(struct{ n int }), struct{ n int }{1}}} {
		if Copy(pair[0], pair[1]) == nil {
			t.Errorf("copied %#v to %T", pair[1], pair[0])
		}
	}
}
