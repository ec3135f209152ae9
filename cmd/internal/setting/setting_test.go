package setting

import (
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/solver/plugin"
)

func TestListsGatherAndErrorsNameTheFlag(t *testing.T) {
	sizes := []int{7}
	list := List{{Name: "jobs", Value: Many(&sizes, "N", Between(1, 9))}}
	if list.Set("jobs", "1, 2") != nil || list.Set("jobs", "3") != nil || !slices.Equal(sizes, []int{1, 2, 3}) {
		t.Errorf("got %v", sizes)
	}
	if err := list.Set("jobs", "10"); err == nil || !strings.HasPrefix(err.Error(), "--jobs: ") {
		t.Errorf("got %v", err)
	}
	if list.Set("job", "1") == nil {
		t.Error("an unknown name was taken")
	}
}

func TestListThatLooksLikeOneNumber(t *testing.T) {
	for text, want := range map[string]string{
		"1,200":        "taking 1 and 200 as two values; for one number, write 1200",
		"1,200,000.5":  "as 3 values; for one number, write 1200000.5",
		"1,20,000":     "write 120000",
		"1,200..1,500": "write 1200",
		"1,200 min":    "write 1200",
		"0,5":          "decimal point",
		"22,5":         "decimal point",
		"1,05":         "decimal point",
		"1.200,5":      "decimal point",
		"1,5h":         "decimal point",
		"20,30":        "",
		"1, 200":       "",
		"0.2,0.4":      "",
		"10,20,50":     "",
		"9..11,12..14": "",
		"1h,2h":        "",
		"convex,dp":    "",
	} {
		var values []string
		list := List{{Name: "due-date", Value: Many(&values, "D", Path)}}
		if err := list.Set("due-date", text); err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(list.Doubts(), ""); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestNamesThatLookLikeCounts(t *testing.T) {
	for text, want := range map[string]string{
		"2,3": "--machines: taking 2 and 3 as two names", "1,000": "as two names", "3": "", "Saw,Mill": "", "M1,2": "",
	} {
		list := List{{Name: "machines", Value: CountOrNames(new(string), "M")}}
		if err := list.Set("machines", text); err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(list.Doubts(), ""); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestMemory(t *testing.T) {
	for text, want := range map[string]plugin.Bytes{
		"0.5MB": 500_000, "2GiB": 2 << 30, "1,500 MB": 1_500_000_000, "2,000,000": 2_000_000,
		"0,5MB": 0, "0,500MB": 0, "1,5GB": 0, "15,00MB": 0, ",5GB": 0, "1.000,5MB": 0, "2": 0, "2,000": 0, "0MB": 0,
	} {
		if got, err := Memory(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%s: got %d and %v, want %d", text, got, err, want)
		}
	}
}

func TestPairsAddUp(t *testing.T) {
	var got string
	value := Pairs(&got, "LIST")
	for _, step := range [][2]string{
		{"name=Ref,ignore=A", "name=Ref,ignore=A"}, {"ignore=B,machine=Where", "name=Ref,ignore=A,ignore=B,machine=Where"},
		{"name=A", "ignore=B,machine=Where,name=A"}, {"name,length", "name,length"},
	} {
		if err := value.Set(step[0]); err != nil || got != step[1] {
			t.Errorf("after %s: got %s (%v), want %s", step[0], got, err, step[1])
		}
	}
}
