package generate_test

import (
	"fmt"
	"hash/fnv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
)

func TestORLibraryEqualsThePublishedFiles(t *testing.T) {
	folder := os.Getenv("CDD_ORLIB")
	if folder == "" {
		t.Skip("set CDD_ORLIB to the folder that holds OR-Library's sch10.txt to sch1000.txt")
	}
	for _, n := range []int{10, 20, 50, 100, 200, 500, 1000} {
		published, err := os.ReadFile(filepath.Join(folder, fmt.Sprintf("sch%d.txt", n)))
		if err != nil {
			t.Fatal(err)
		}
		var generated strings.Builder
		fmt.Fprintln(&generated, 10)
		for k := 1; k <= 10; k++ {
			fmt.Fprintln(&generated, n)
			for _, job := range generate.ORLibrary(n, k) {
				fmt.Fprintln(&generated, job.Length, job.Alpha, job.Beta)
			}
		}
		if !slices.Equal(strings.Fields(string(published)), strings.Fields(generated.String())) {
			t.Errorf("the lists of %d jobs differ from the file", n)
		}
	}
}

func TestORLibraryOutOfRange(t *testing.T) {
	for _, c := range [][2]int{{-1, 1}, {0, 1}, {problem.MaxJobs + 1, 1}, {10, 0}} {
		if generate.ORLibrary(c[0], c[1]) != nil {
			t.Errorf("ORLibrary(%d, %d) is not nil", c[0], c[1])
		}
	}
}

// Published timings name a family and a seed, so the draws may never change.
func TestDrawsAreFrozen(t *testing.T) {
	digest := fnv.New64a()
	fmt.Fprint(digest, generate.ORLibrary(50, 3))
	for _, family := range generate.Families() {
		jobs, err := family.Jobs(100, 7)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(digest, family, jobs)
	}
	if got, want := digest.Sum64(), uint64(0xf60d118e27610760); got != want {
		t.Errorf("the digest of the draws is %#x, want %#x", got, want)
	}
}

func TestFamiliesFillTheirRanges(t *testing.T) {
	// Each row has the least and greatest p, α, β and β − α.
	for family, want := range map[generate.Family][8]int64{
		"bf":           {1, 20, 1, 10, 1, 15, -9, 14},
		"long100":      {10, 100, 1, 20, 1, 20, -19, 19},
		"long200":      {20, 200, 1, 20, 1, 20, -19, 19},
		"long300":      {30, 300, 1, 20, 1, 20, -19, 19},
		"symmetric":    {1, 100, 1, 15, 1, 15, 0, 0},
		"unit":         {1, 100, 1, 1, 1, 1, 0, 0},
		"constant":     {1, 100, 2, 2, 5, 5, 3, 3},
		"correlated":   {1, 100, 10, 100, 5, 105, -5, 5},
		"proportional": {1, 100, 1, 100, 1, 100, 0, 0},
		"nearprop":     {10, 100, 5, 105, 5, 105, -10, 10},
		"classes":      {1, 100, 1, 2, 1, 3, -1, 2},
		"zeros":        {1, 20, 0, 3, 0, 3, -3, 3},
	} {
		jobs, err := family.Jobs(20_000, 1)
		if err != nil {
			t.Fatal(err)
		}
		var columns [4][]int64
		for _, job := range jobs {
			for c, value := range []int64{int64(job.Length), int64(job.Alpha), int64(job.Beta), int64(job.Beta - job.Alpha)} {
				columns[c] = append(columns[c], value)
			}
		}
		var got [8]int64
		for c, column := range columns {
			got[2*c], got[2*c+1] = slices.Min(column), slices.Max(column)
		}
		if got != want {
			t.Errorf("%s (%s) spans %v, want %v", family, family.Describe(), got, want)
		}
	}
}

func TestSeedsDiffer(t *testing.T) {
	for _, family := range generate.Families() {
		first, _ := family.Jobs(30, 1)
		second, _ := family.Jobs(30, 2)
		if slices.Equal(first, second) {
			t.Errorf("%s ignores its seed", family)
		}
	}
}

func TestJobsRefusals(t *testing.T) {
	for _, c := range []struct {
		family generate.Family
		n      int
		want   string
	}{
		{"narrow", 5, "the families are bf,"},
		{"bf", -1, "from 0 to"},
		{"bf", problem.MaxJobs + 1, "from 0 to"},
		{"wide", 200_000, "2^62"},
	} {
		if _, err := c.family.Jobs(c.n, 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %d jobs: got %v, want %q", c.family, c.n, err, c.want)
		}
	}
}

func ExampleFamily_Describe() {
	fmt.Println(generate.Family("correlated").Describe())
	// Output: p 1..100, alpha 10..100, beta = alpha ± 5
}
