package format

import (
	"io"
	"time"

	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/template"
)

// WriteTemplate writes an xlsx workbook to type over: a small factory with every kind of table, and a sheet with a line
// of help for each column. Its plan starts on the first Monday after now.
func WriteTemplate(w io.Writer, now time.Time) error {
	year, month, day := now.Date()
	return template.Write(w, clock.TimeOf(time.Date(year, month, day+7-int(now.Weekday()+6)%7, 0, 0, 0, 0, time.UTC)))
}
