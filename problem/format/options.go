package format

import "github.com/cddsolve/cddsolve/problem/format/internal/intake"

// Options settle what a file leaves open. The zero value tells everything from the content. Messages refer to each
// field by the flag of cddsolve that is named here; those on a schedule put "schedule-" before all but --job-ids.
type Options struct {
	// Columns (--columns) says which column is which: a list in the file's order with - for a column to ignore, as in
	// "name,length,-,alpha,beta", or pairs with a heading or a number from 1, as in "length=Dauer,alpha=4".
	// A job list has name, length, alpha, beta, penalty (both at once), due and instance; a schedule has name, start
	// and end.
	Columns string
	// Sheet (--sheet) picks a workbook's sheet, by name or else by number from 1.
	Sheet string
	// Encoding (--encoding) names the character set of a text file without a byte-order mark, such as windows-1251.
	Encoding string
	// Separator (--separator) is the one character between cells, or one of comma, semicolon, tab and space.
	Separator string
	// Decimal (--decimal) settles whether 1.234 and 1,234 are fractions or thousands.
	Decimal DecimalMark
	// JobIDs (--job-ids) settles how a schedule refers to jobs whose names look like positions.
	JobIDs JobIDs
}

// DecimalMark is the character before a fraction.
type DecimalMark string

// The decimal marks. The characters themselves are accepted too.
const (
	DecimalPoint DecimalMark = "point"
	DecimalComma DecimalMark = "comma"
)

// JobIDs is how a schedule refers to jobs.
type JobIDs string

// The ways to refer to a job.
const (
	ByName   JobIDs = "name"
	FromZero JobIDs = "from0" // by position in the job list, the first being 0
	FromOne  JobIDs = "from1" // by position in the job list, the first being 1
)

func (o Options) inner() intake.Options {
	return intake.Options{
		Columns: o.Columns, Sheet: o.Sheet, Encoding: o.Encoding, Separator: o.Separator,
		Decimal: string(o.Decimal), JobIDs: intake.JobIDs(o.JobIDs),
	}
}
