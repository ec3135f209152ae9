package workbook

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/problem/format/internal/numfmt"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

const spreadsheetType = "application/vnd.oasis.opendocument.spreadsheet"

// isFlat recognises an .fods file, which is the XML of an .ods file without the archive.
func isFlat(raw string) bool {
	head := raw[:min(len(raw), 8<<10)]
	return strings.HasPrefix(head, "<?xml") && strings.Contains(head, `mimetype="`+spreadsheetType)
}

func openODS(all parts) ([]Sheet, error) {
	var texts [4]string
	for i, name := range []string{"mimetype", "meta-inf/manifest.xml", "styles.xml", "content.xml"} {
		limit := uint64(maxSettingsBytes)
		if name == "content.xml" {
			limit = source.MaxBytes
		}
		var err error
		if texts[i], err = all.text(name, limit); err != nil {
			return nil, err
		}
	}
	switch {
	case !strings.HasPrefix(texts[0], spreadsheetType):
		return nil, errors.New("this is not a spreadsheet but another kind of OpenDocument file; save the table as .ods, .xlsx or .csv")
	case strings.Contains(texts[1], "encryption-data"):
		return nil, errors.New("the workbook has a password; save it without one")
	}
	return openDocument(texts[3], texts[2])
}

// openDocument walks once through the content, for its styles and for where each sheet lies.
func openDocument(content, sharedStyles string) ([]Sheet, error) {
	styles := &documentStyles{named: map[styleName]*style{}, known: map[string]*numfmt.Format{}, epoch: epoch1900}
	var sheets []Sheet
	for _, text := range []string{sharedStyles, content} {
		rest := strings.NewReader(text)
		s, offset := newStream(rest), func() int { return len(text) - rest.Len() }
		for {
			t, err := s.next()
			if errors.Is(err, io.EOF) {
				break
			}
			switch {
			case err != nil || !t.opens:
			case t.name == "table" && t.attribute("name") != "":
				begin := strings.LastIndexByte(text[:offset()], '<')
				if _, err = rest.Seek(int64(lengthOfRows(text[begin:], offset()-begin)), io.SeekCurrent); err == nil {
					err = s.skip()
				}
				cells := text[begin:offset()]
				open := func() table.Rows {
					return &documentRows{rowBuilder: rowBuilder{size: len(cells)}, styles: styles, stream: newStream(strings.NewReader(cells))}
				}
				sheets = append(sheets, Sheet{&table.Table{Sheet: t.attribute("name"), Open: open}, styles.hides(t.attribute("style-name")), ""})
			case t.name == "null-date":
				var first time.Time
				first, err = time.Parse(time.DateOnly, fmt.Sprintf("%.10s", cmp.Or(t.attribute("date-value"), "1899-12-30")))
				styles.epoch = epoch(-first.Unix() / secondsInDay)
			case t.name == "style" || strings.HasSuffix(t.name, "-style"):
				err = styles.read(s, &t)
			}
			if err != nil {
				return nil, damaged(err)
			}
		}
	}
	return sheets, nil
}

// lengthOfRows returns how far the end tag of a sheet lies behind its start tag, which has the given length. That spares
// parsing its rows twice. It is 0 if only parsing can tell, as where a cell holds a table.
func lengthOfRows(sheet string, opening int) int {
	name, rows := sheet[1:strings.IndexAny(sheet, " \t\r\n")], sheet[opening:]
	length := strings.Index(rows, "</"+name+">")
	if length < 0 || sheet[opening-2] == '/' || strings.Contains(rows[:length], "<"+name+" ") || strings.Contains(rows[:length], "<"+name+">") {
		return 0
	}
	return length
}
