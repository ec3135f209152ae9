//go:build libreoffice

package workbook

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/ziptest"
)

// TestAgainstLibreOffice holds that a workbook reads the same after LibreOffice has saved it in its own formats.
// It runs with -tags libreoffice.
func TestAgainstLibreOffice(t *testing.T) {
	office, err := exec.LookPath("soffice")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	formats, formatRows := formattedBook(commonFormats)
	for name, book := range map[string]xlsx{"formats": formats, "merged": mergedBook} {
		if err := os.WriteFile(filepath.Join(folder, name+".xlsx"), []byte(ziptest.Of(t, book.files())), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, kind := range []string{"ods", "fods"} {
		convert := exec.Command(office, "-env:UserInstallation=file://"+folder+"/profile", "--headless", "--convert-to", kind, "formats.xlsx", "merged.xlsx")
		convert.Dir = folder
		if output, err := convert.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		for name, want := range map[string]string{"formats": formatRows, "merged": mergedRows} {
			raw, err := os.ReadFile(filepath.Join(folder, name+"."+kind))
			if err != nil || !Is(string(raw)) {
				t.Fatalf("%s.%s is no workbook: %v", name, kind, err)
			}
			check(t, name+"."+kind, string(raw), want)
		}
	}
}
