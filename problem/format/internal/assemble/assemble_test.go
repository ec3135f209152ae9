package assemble

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// listOf assembles a header and its rows, which are all jobs.
func listOf(t *testing.T, text string, flags Flags, prepare ...func(*Draft)) (*List, error) {
	t.Helper()
	r, _ := intake.New("f", intake.Options{}, claim.Vocabulary)
	file := NewFile(r, flags)
	rows, _ := table.Dialect{Separator: ',', MaxCells: 64}.Table(text).Top()
	columns, err := claim.Resolve(file.Given(claim.Table{Titles: intake.TitlesOf(&rows[0]), Rows: rows[1:]}, Settings{}))
	if err != nil {
		t.Fatal(err)
	}
	d, s := file.NewDraft(Settings{}, 0), NewSource(columns, 1, nil)
	for _, step := range prepare {
		step(d)
	}
	for i := 1; i < len(rows); i++ {
		if err := d.Add(s, &rows[i]); err != nil {
			return nil, err
		}
	}
	return d.Finish()
}

// inIntegers spells the steps of time and weight, and then each job's length, penalties and due date.
func inIntegers(s *scaled.Shop) string {
	time, weight := s.Units.Steps()
	text := fmt.Sprint(time, "×", weight)
	for j, job := range s.Jobs {
		text += fmt.Sprintf(" %d/%d/%d@%d", job.Length, job.Alpha, job.Beta, s.DueOf(j).To)
	}
	return text
}

func TestTheGridIsTheLeastThatHoldsEveryNumber(t *testing.T) {
	for text, want := range map[string]string{
		"p,a,b,d\n4,1,2,9\n6,3,5,9":                          "1×1 4/1/2@9 6/3/5@9",
		"p,a,b,d\n4,1,2,9\n6,3,5,9\n0.5,1,0.25,9\n7,1,1,9":   "10×100 40/100/200@90 60/300/500@90 5/100/25@90 70/100/100@90",
		"p,a,b,d\n4,1,2,9.25":                                "100×1 400/1/2@925",
		"p (h),a,b,d (min)\n4,1,2,20":                        "3×1 12/1/2@1",
		"p (min),alpha (€/h),beta (€/h),d\n4,20,90,9":        "1×6 4/2/9@9",
		"p (min),alpha,beta,d\n4,1,2,9\n2 h,1,2,9\n5,1,2,9":  "1×1 4/1/2@9 120/1/2@9 5/1/2@9",
		"p (h),alpha,beta,d\n4,1,2,9\n5,24/day,2,9\n6,1,2,9": "error",
		"p,a,b,d\n0.333333333333333,1,2,1\n0.5,1,2,1":        "6×1 2/1/2@6 3/1/2@6",
		"p,a,b,d\n0.367879441171442,90000,1,1\n20,1,1,1":     "1000000×1 367879/90000/1@1000000 20000000/1/1@1000000",
	} {
		got := "error"
		if list, err := listOf(t, text, Flags{}); err == nil {
			shop, err := list.WithOwnDueDates()
			if err != nil {
				t.Fatal(err)
			}
			got = inIntegers(shop)
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestOneListGivesShopsThatLeaveEachOtherAlone(t *testing.T) {
	list, err := listOf(t, "p,a,b,d,release\n4,1,2,9,0.5\n7,3,5,12,0", Flags{"--machines": {"2"}})
	if err != nil {
		t.Fatal(err)
	}
	own, ownErr := list.WithOwnDueDates()
	finer, finerErr := list.WithDueDate("2.25")
	share, shareErr := list.WithDueFactor("0.5")
	if err := errors.Join(ownErr, finerErr, shareErr); err != nil {
		t.Fatal(err)
	}
	for shop, want := range map[*scaled.Shop]string{
		own:   "10×1 40/1/2@90 70/3/5@120",
		finer: "100×1 400/1/2@225 700/3/5@225",
		share: "10×1 40/1/2@20 70/3/5@20", // rounded down to the step of the lengths, and not to that of the release
	} {
		if got := inIntegers(shop); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAFaultInTheDueDatesWaitsUntilTheyAreWanted(t *testing.T) {
	list, err := listOf(t, "p,due\n4,soon", Flags{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := list.WithDueDate("3"); err != nil {
		t.Error(err)
	}
	if _, err := list.WithOwnDueDates(); err == nil || !strings.Contains(err.Error(), `line 2: job 1: the due date "soon"`) {
		t.Errorf("got %v", err)
	}
}

func TestBlame(t *testing.T) {
	_, err := listOf(t, "p,a,b\n4,1,2\n4,1,-2", Flags{})
	placed, _ := errors.AsType[*source.Error](err)
	if placed == nil {
		t.Fatalf("got %v", err)
	}
	if question, _ := errors.AsType[*message.Doubt](placed.Err); placed.Line != 3 || question == nil || question.Column != 3 {
		t.Errorf("%v is not placed in cell C3", err)
	}
	_, err = listOf(t, "p\n4", Flags{"--break": {"5..3"}})
	if ofFlag, ok := errors.AsType[*FlagError](err); !ok || ofFlag.Flag != "--break" {
		t.Errorf("%v does not blame the flag", err)
	}
}
