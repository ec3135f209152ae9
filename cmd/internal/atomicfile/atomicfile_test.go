package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

// wantFolder checks the content of old.txt and the number of files beside it, temporary ones included.
func wantFolder(t *testing.T, content string, files int) {
	t.Helper()
	got, err := os.ReadFile("old.txt")
	must(t, err)
	entries, err := os.ReadDir(".")
	must(t, err)
	if string(got) != content || len(entries) != files {
		t.Errorf("got %q among %v, want %q among %d files", got, entries, content, files)
	}
}

func enterFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("old.txt", []byte("old"), 0o600))
}

func symlink(t *testing.T, to, name string) {
	t.Helper()
	if err := os.Symlink(to, name); err != nil {
		t.Skip("no symbolic links here:", err)
	}
}

func TestWriteKeepsLinkAndPermissions(t *testing.T) {
	enterFolder(t)
	symlink(t, "old.txt", "link")
	before, err := os.Stat("old.txt")
	must(t, err)
	var w Writer
	must(t, w.Check("link"))
	wantFolder(t, "old", 2)
	must(t, w.Write("link", text("new")))
	wantFolder(t, "new", 2)
	after, err := os.Stat("old.txt")
	must(t, err)
	if after.Mode() != before.Mode() {
		t.Errorf("mode went from %v to %v", before.Mode(), after.Mode())
	}
}

func TestUnfinishedWriteChangesNothing(t *testing.T) {
	var w Writer
	for name, interrupt := range map[string]func() error{
		"failed":    func() error { return errors.New("disk full") },
		"abandoned": func() error { w.Abandon(); wantFolder(t, "old", 1); return nil },
	} {
		t.Run(name, func(t *testing.T) {
			enterFolder(t)
			w = Writer{}
			err := w.Write("old.txt", func(out io.Writer) error {
				must(t, text(strings.Repeat("x", 2*bufferSize))(out))
				wantFolder(t, "old", 2)
				return interrupt()
			})
			if err == nil || !strings.Contains(err.Error(), "cannot write old.txt") {
				t.Errorf("got error %v", err)
			}
			wantFolder(t, "old", 1)
		})
	}
}

func TestCheckNamesTheCause(t *testing.T) {
	enterFolder(t)
	for path, cause := range map[string]string{
		".":             "it is a folder",
		"missing/a.csv": "its folder does not exist",
		"":              "no file name",
	} {
		if err := new(Writer).Check(path); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", path, err, cause)
		}
	}
}

func TestDeviceIsNotRenamedOver(t *testing.T) {
	enterFolder(t)
	if !IsStream(os.DevNull) || IsStream("old.txt") {
		t.Error("only the device is a stream")
	}
}

func TestSame(t *testing.T) {
	enterFolder(t)
	symlink(t, "old.txt", "soft")
	symlink(t, "new.txt", "dangling")
	symlink(t, ".", "here")
	must(t, os.Link("old.txt", "hard"))
	must(t, os.WriteFile("copy.txt", []byte("old"), 0o600))
	for _, c := range []struct {
		a, b string
		want bool
	}{
		{"old.txt", "./old.txt", true},
		{"old.txt", "soft", true},
		{"old.txt", "hard", true},
		{"new.txt", "dangling", true},
		{"new.txt", filepath.Join("here", "new.txt"), true},
		{"old.txt", "copy.txt", false},
		{"old.txt", "new.txt", false},
		{"new.txt", "newer.txt", false},
		{os.DevNull, os.DevNull, false},
	} {
		if got := Same(c.a, c.b); got != c.want {
			t.Errorf("Same(%q, %q) = %v", c.a, c.b, got)
		}
	}
}

func TestContentSurvivesAFailedRename(t *testing.T) {
	t.Chdir(t.TempDir())
	err := new(Writer).Write("plan.csv", func(w io.Writer) error {
		must(t, os.MkdirAll("plan.csv/in the way", 0o777))
		return text("new")(w)
	})
	if err == nil {
		t.Fatal("a folder was replaced")
	}
	_, kept, _ := strings.Cut(err.Error(), "the new content is in ")
	if content, _ := os.ReadFile(kept); string(content) != "new" {
		t.Errorf("%v, which holds %q", err, content)
	}
}

func TestWindowsDevicesAreNeverTheSameFile(t *testing.T) {
	device, err := os.Stat(os.DevNull)
	must(t, err)
	regular, err := os.Stat("target.go")
	must(t, err)
	if sameFile("windows", device, device) || !sameFile("windows", regular, regular) {
		t.Error("on Windows, only a regular file has an identity")
	}
}
