package format_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
)

var shopKinds = []format.Kind{format.JSON, format.CSV, format.XLSX}

// frozenShops are those in testdata/v2/shops.*, which may never change.
var frozenShops = []string{
	"(h EUR) Säge 4/3|2 1/2 2 d=7..9 r=1/2, Total 6|- 0 3 d=-2, =1+1 0 1 1 d=12; Lathe|Big mill; 3..4; 5..11/2@Big mill",
	"4 1 2 d=9, 6 3 5; 1|2|3",
	"Saw 3/2 1 2 d=7",
}

func writtenShops(t *testing.T, kind format.Kind, shops ...*format.Shop) string {
	t.Helper()
	var file strings.Builder
	if err := format.WriteShops(&file, kind, shops); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func shopsIn(t *testing.T, file string) (shops []*format.Shop, spelled []string) {
	t.Helper()
	reading, err := format.ReadShops(strings.NewReader(file), "f", format.ShopOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, list := range reading.Lists {
		shop, err := list.WithOwnDueDates()
		if err != nil {
			t.Fatal(err)
		}
		shops, spelled = append(shops, shop), append(spelled, spell(shop))
	}
	return shops, spelled
}

func TestFrozenShopsOpenAndAreWrittenAgain(t *testing.T) {
	for _, kind := range shopKinds {
		shops, got := shopsIn(t, contentOf(t, filepath.Join("testdata", "v2", "shops."+string(kind))))
		if !slices.Equal(got, frozenShops) {
			t.Fatalf("%s: got %q", kind, got)
		}
		for _, other := range shopKinds {
			for i, shop := range shops {
				if _, got := shopsIn(t, writtenShops(t, other, shop)); !slices.Equal(got, frozenShops[i:i+1]) {
					t.Errorf("%s, shop %d alone as %s: got %q", kind, i+1, other, got)
				}
			}
			if _, got := shopsIn(t, writtenShops(t, other, shops...)); !slices.Equal(got, frozenShops) {
				t.Errorf("%s as %s: got %q", kind, other, got)
			}
		}
	}
}

func TestGeneratedShopsReadBack(t *testing.T) {
	for _, family := range []generate.Family{"m3", "u2+window", "own+release", "m2+d3+b2"} {
		made, err := family.Shop(12, 1)
		if err != nil {
			t.Fatal(err)
		}
		shop := &format.Shop{Shop: *made}
		for _, kind := range shopKinds {
			if _, got := shopsIn(t, writtenShops(t, kind, shop)); got[0] != spell(shop) {
				t.Errorf("%s as %s:\n got %s\nwant %s", family, kind, got[0], spell(shop))
			}
		}
	}
}

func TestShopsGetFormat2OnlyWhereNeeded(t *testing.T) {
	for sheet, version := range map[string]string{
		"p,due\n4,9\n6,9\n":             "1",
		"p (h),due,release\n4.5,9,0\n":  "1",
		"p,due from,due to\n4,9,9\n":    "1",
		"p,due\n4,9\n6,10\n":            "2",
		"p,due,release\n4,9,1\n":        "2",
		"p,due,machine\n4,9,A\n6,9,B\n": "2",
		"p (h),due (min)\n4,20\n":       "2",
	} {
		shops, _ := shopsIn(t, sheet)
		if file := writtenShops(t, format.JSON, shops...); !strings.Contains(file, `"cddsolve_format":`+version) {
			t.Errorf("%q is written as %s, want format %s", sheet, file, version)
		}
	}
	_, err := format.ReadShops(strings.NewReader(`{"cddsolve_format":4,"jobs":[]}`), "f", format.ShopOptions{})
	wantError(t, err, "use a later release")
}

func TestPlainShopsAreWrittenAsReleased(t *testing.T) {
	for name, kind := range map[string]format.Kind{"jobs.json": format.JSON, "jobs.csv": format.CSV, "jobs.txt": format.ORLibrary} {
		if got := writtenJobs(t, kind, awkwardLists(t)); got != contentOf(t, filepath.Join("testdata", "v1", name)) {
			t.Errorf("%s is now written as\n%s", name, got)
		}
		in := problem.Instance{Jobs: generate.ORLibrary(10, 1), DueDate: 23}
		want := writtenJobs(t, kind, []format.JobList{{Jobs: in.Jobs, DueDate: new(decimal(t, "23"))}})
		if got := writtenShops(t, kind, &format.Shop{Shop: *in.Shop()}); got != want {
			t.Errorf("%s: got %s, want %s", kind, got, want)
		}
	}
}

func TestReadJobsRefusesShops(t *testing.T) {
	_, _, err := format.ReadJobs(strings.NewReader("p,release\n4,1\n"), "f", format.Options{})
	wantError(t, err, "read it with ReadShops")
}

func TestOwnColumns(t *testing.T) {
	shops, _ := shopsIn(t, "Job,Customer,Duration,Due\nSaw,007,1:30,2h\n")
	got := shops[0].OwnColumns()
	if len(got) != 2 || got[0].Heading != "Customer" || got[0].Cells[0] != "007" || got[1].Cells[0] != "1:30" {
		t.Errorf("got %q", got)
	}
}
