package intake

// Options are those of format.Options, which documents them.
type Options struct {
	Columns, Sheet, Encoding, Separator, Decimal string
	JobIDs                                       JobIDs
}

// JobIDs is how a schedule refers to jobs.
type JobIDs string

// The ways to refer to a job.
const (
	ByName   JobIDs = "name"
	FromZero JobIDs = "from0" // by position in the job list, the first being 0
	FromOne  JobIDs = "from1" // by position in the job list, the first being 1
)
