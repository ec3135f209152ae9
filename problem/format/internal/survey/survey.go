// Package survey describes a table as it was read: what each row and column was taken for.
package survey

// RowKind is what a row was taken for.
type RowKind string

// The kinds of rows.
const (
	Heading RowKind = "heading"
	Job     RowKind = "job"
	Setting RowKind = "setting"
	Skipped RowKind = "skipped"
	Unread  RowKind = "unread"
)

// Row is a row of the file that is not blank.
type Row struct {
	Line  int
	Kind  RowKind
	Why   string
	Cells []string
}

// Column is what a column was taken for.
type Column struct {
	Heading string
	Role    string
	Unit    string
}

// Survey is filled in while a file is read, so it also tells how far a failed reading came.
type Survey struct {
	Sheets  []string
	Sheet   string
	Turned  bool // the jobs stand in columns
	Columns []Column
	Summary string
}

// Rows returns the first rows of the table, and whether there are more.
func (s *Survey) Rows(int) ([]Row, bool) { return nil, false }
