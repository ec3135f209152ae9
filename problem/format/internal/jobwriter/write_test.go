package jobwriter

import (
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

func TestWriteShops(t *testing.T) {
	plain := scaled.Shop{Shop: problem.Shop{Jobs: []problem.Job{{Length: 45, Alpha: 1, Beta: 2}}, Due: problem.At(70)}, Units: scaled.Units{TimeSteps: 10}}
	thirds := plain
	thirds.Units.TimeSteps = 30
	unlike := plain
	unlike.Machines, unlike.Terms = 2, []problem.Terms{{Release: 5, Lengths: []problem.Time{45, problem.Barred}}}
	negative := plain
	negative.Jobs = []problem.Job{{Length: -1}}
	for _, c := range []struct {
		shop *scaled.Shop
		kind own.Kind
		want string
	}{
		{&plain, own.ORLibrary, "1\n1\n4.5 1 2\n"},
		{&plain, own.CSV, "duration,earliness_cost,tardiness_cost,due_date\n4.5,1,2,7\n"},
		{&plain, own.JSON, `{"cddsolve_format":1,"due_date":7,"jobs":[{"p":4.5,"alpha":1,"beta":2}]}` + "\n"},
		{&thirds, own.JSON, `{"cddsolve_format":2,"due_date":"7/3","jobs":[{"p":1.5,"alpha":1,"beta":2}]}` + "\n"},
		{&unlike, own.JSON, `{"cddsolve_format":2,"machines":2,"due_date":7,"jobs":[{"p":[4.5,null],"alpha":1,"beta":2,"release":0.5}]}` + "\n"},
		{&unlike, own.CSV, "length@1,length@2,earliness_cost,tardiness_cost,due_date,release,shop_machines,cddsolve_format\n4.5,,1,2,7,0.5,2,2\n"},
		{&unlike, own.ORLibrary, "error: the orlib format holds only plain"},
		{&negative, own.JSON, "error: shop 1: "},
		{&plain, "xml", "error: unknown format"},
	} {
		var file strings.Builder
		if err := WriteShops(&file, c.kind, []*scaled.Shop{c.shop}); err != nil {
			if !strings.HasPrefix("error: "+err.Error(), c.want) || file.Len() > 0 {
				t.Errorf("got %v after %q, want %s", err, file.String(), c.want)
			}
		} else if file.String() != c.want {
			t.Errorf("got %s, want %s", file.String(), c.want)
		}
	}
}
