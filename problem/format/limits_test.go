package format_test

import (
	"archive/zip"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
)

// endless never ends, like a pipe from a runaway program.
type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestRefusalsAreSmallInMemory(t *testing.T) {
	sparse, err := os.Create(filepath.Join(t.TempDir(), "large.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer sparse.Close()
	if err := sparse.Truncate(256<<20 + 1); err != nil {
		t.Fatal(err)
	}
	var bomb strings.Builder
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40}); err != nil {
		t.Fatal(err)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	text := strings.NewReader
	const row = `<row><c><v>1</v></c><c><v>1</v></c><c><v>1</v></c>`
	farCells := `<row><c t="str"><v>p</v></c></row>` + strings.Repeat(row+`<c r="XFD1"><v>1</v></c></row>`, 5000)
	for _, c := range []struct {
		name      string
		input     io.Reader
		want      string
		megabytes uint64
	}{
		{"large file", sparse, "limit of 256 MB", 1},
		{"endless stream", endless{}, "limit of 256 MB", 128},
		{"claimed jobs", text("1\n2000001\n1 1 1\n"), "the limit is 2000000", 1},
		{"claimed digits", text("99999999999999999999999\n1 1 1\n"), "the limit is 2000000", 1},
		{"claimed within the limit", text("2000000\n1 1 1\n"), "ends after 1", 1},
		{"claimed instances", text("1000000000\n1\n1 1 1\n"), "the limit is 100000", 1},
		{"claimed in JSON", text(`{"n":1e12,"jobs":[]}`), "the limit is 2000000", 1},
		{"deep JSON", text(strings.Repeat("[", 1<<20)), "limit of 64 levels", 4},
		{"wide row", text("p,alpha,beta\n1,1,1" + strings.Repeat(",", 1<<20)), "more than 16384 cells", 16},
		{"workbook bomb", text(bomb.String()), "unpacks to more", 1},
		{"deep sheet", text(rawBook(t, strings.Repeat("<a>", 1<<20))), "nests too deeply", 8},
		{"sparse sheet", text(rawBook(t, farCells+sheetEnd)), "too sparse", 96},
	} {
		t.Run(c.name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, _, err := format.ReadJobs(c.input, "f", format.Options{})
			runtime.ReadMemStats(&after)
			wantError(t, err, c.want)
			if used := (after.TotalAlloc - before.TotalAlloc) >> 20; used > c.megabytes {
				t.Errorf("allocated %d MB, want at most %d", used, c.megabytes)
			}
		})
	}
}

func TestJobLimit(t *testing.T) {
	rows := strings.Repeat("10 10 10\n", problem.MaxJobs)
	// The wrapper hides the size, so the text also takes the way of a long pipe.
	lists, _, err := format.ReadJobs(struct{ io.Reader }{strings.NewReader(rows)}, "f", format.Options{})
	if err != nil || len(lists[0].Jobs) != problem.MaxJobs {
		t.Fatalf("the largest list is not read whole: %v", err)
	}
	_, _, err = format.ReadJobs(strings.NewReader(rows+"1 1 1\n"), "f", format.Options{})
	wantError(t, err, "line 2000001: there are more than the limit")
}
