// Package ziptest packs the parts of a workbook for tests.
package ziptest

import (
	"archive/zip"
	"strings"
	"testing"
)

// Of returns a zip archive of the files, which map names to contents.
func Of(t testing.TB, files map[string]string) string {
	t.Helper()
	var content strings.Builder
	archive := zip.NewWriter(&content)
	for name, text := range files {
		part, err := archive.Create(name)
		if err == nil {
			_, err = part.Write([]byte(text))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return content.String()
}
