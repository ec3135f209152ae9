// Package own names the parts of the files that cddsolve writes, which its writers and readers must agree on.
package own

// Kind is a format to write.
type Kind string

// The kinds.
const (
	JSON      Kind = "json"
	CSV       Kind = "csv"
	XLSX      Kind = "xlsx"
	ORLibrary Kind = "orlib"
)

// A file states its format's version under VersionKey. It gets the lowest in which an older reader would not misread it.
const (
	Version        = 1
	ShopVersion    = 2
	FactoryVersion = 3 // the newest
	VersionKey     = "cddsolve_format"
)

// ProjectVersion is the newest format of a project.
const ProjectVersion = 1

// Stamp begins a cell in the first row of a sheet for people, so that no copy of that sheet passes for input.
const Stamp = "cddsolve writes this sheet anew"

// PositionKey heads a job's position in its list, which tells jobs of the same name apart.
const PositionKey = "input_position"

// NearestKey holds what stands in for the schedule of a result without a plan.
const NearestKey = "nearest"

// The sheets of a workbook.
const (
	JobsSheet     = "Jobs"
	ScheduleSheet = "Schedule"
	HelpSheet     = "Help" // of the template
	SummarySheet  = "Summary"
	// ProjectSheet is hidden, and makes a workbook a project.
	ProjectSheet = "cddsolve_project"
)

// Status says what is known, or claimed, about a schedule.
type Status string

// The statuses that cddsolve writes.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible"
	Unknown    Status = "unknown"
)

// The keys of a factory's rules in format 3: those of the whole list, and those of a job.
const (
	PausesKey      = "pauses"
	ChangeoversKey = "changeovers"
	MountedKey     = "mounted"
	MoveCostKey    = "move_cost"
	SwitchCostKey  = "switch_cost"

	FamilyKey   = "family"
	DeadlineKey = "hard_deadline"
	PinKey      = "fixed_start"
	AfterKey    = "after"
	PreviousKey = "previous"
)

// The headings of a table of jobs in format 2. The releases that know only format 1 find no length under LengthKey, and
// so refuse the file where they would ignore its other columns.
const (
	LengthKey   = "work_time"
	MachinesKey = "shop_machines"
	BreaksKey   = "shop_breaks"
	UnitKey     = "time_unit"
	CurrencyKey = "currency"
)
