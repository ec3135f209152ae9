package template

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

func TestEveryColumnHasALineOfHelp(t *testing.T) {
	var file bytes.Buffer
	if err := Write(&file, 0); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	help, _ := book.GetRows("Help")
	explains := func(sheet, heading string) bool {
		return slices.ContainsFunc(help, func(line []string) bool {
			return len(line) == 3 && line[2] != "" && strings.HasPrefix(line[0], sheet) && line[1] == heading
		})
	}
	shown := map[schema.Role]bool{}
	for _, s := range factory(0) {
		rows, _ := book.GetRows(s.name)
		for i, heading := range rows[len(s.above)] {
			if shown[s.columns[i].role] = true; !explains(s.name, heading) {
				t.Errorf("%s: %q has no help", s.name, heading)
			}
		}
	}
	for role := range (schema.Jobs | schema.Partners).Roles() {
		if !shown[role] && !slices.Contains(onlyByFlag, role) && !explains("", role.Field().Label) {
			t.Errorf("%v has no help", role)
		}
	}
}
