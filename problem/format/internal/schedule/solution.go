package schedule

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Solution is a schedule as a file states it, with the file's claims about it in the user's units. Nothing in it has
// been checked. Place ties it to the jobs of an instance.
type Solution struct {
	message.Location
	Number    int           // of the job list in its file, from 1; 0 if not stated
	DueDate   *number.Value // nil if not stated, like the next two
	Objective *number.Value
	Bound     *number.Value
	Status    own.Status // "" if not stated
	Relaxed   bool       // Bound is a relaxation's value in floating point

	entries []entry
	// loose holds the lines of a file without a header. Only the job names can tell how to cut and read them.
	loose   []looseLine
	options intake.Options
	own     bool          // cddsolve wrote it, so the meaning of every column is certain
	count   *number.Value // the claimed number of jobs
	begin   *number.Value // when a bare order starts
	faults  []string      // claims that contradict each other, or a job's times
	// claimed is the text of the last claim of each kind, which a table repeats on every row.
	claimed [len(claimRoles)]string
}

// entry is one job of a Solution.
type entry struct {
	job      string // a name or a position; "" for the next job of the list
	line     int32
	position int32 // in the job list, from 1; 0 if not stated
	// values follow entryRoles, and stated says which of them the file gives.
	values [len(entryRoles)]number.Value
	stated [len(entryRoles)]bool
}

// The indices of entry.values.
const (
	entryStart = iota
	entryEnd
	entryEarliness
	entryTardiness
	entryCost
	entryRank
)

var entryRoles = [...]heading.Role{heading.Start, heading.End, heading.Earliness, heading.Tardiness, heading.Cost, heading.Rank}

// claimRoles are the roles that speak of a whole solution.
var claimRoles = [...]heading.Role{
	heading.Version, heading.Instance, heading.Count, heading.Due, heading.Objective, heading.Bound, heading.Status, heading.Relaxed,
}

// claim records what a cell says of the whole solution. It reports whether the role is one of claimRoles.
func (r *reader) claim(s *Solution, role heading.Role, cell table.Cell, line int) (bool, error) {
	index := slices.Index(claimRoles[:], role)
	if index < 0 || cell.Text == s.claimed[index] || cell.Empty() {
		return index >= 0, nil
	}
	s.claimed[index] = cell.Text
	switch word := strings.ToLower(strings.TrimSpace(cell.Text)); role {
	case heading.Version:
		s.own = true
		return true, intake.CheckVersion(cell, line)
	case heading.Relaxed:
		s.Relaxed = word == "true"
		return true, nil
	case heading.Status:
		// Other programs use the heading for other things, such as early and late.
		if status := own.Status(word); s.Status != own.Optimal && (status == own.Optimal || status == own.Feasible) {
			s.Status = status
		}
		return true, nil
	}
	value, err := r.solutionNumber(s, cell, line)
	if role == heading.Instance && err == nil && (value.Places != 0 || value.Units < 1 || value.Units > intake.MaxLists) {
		err = fmt.Errorf("%s is not a number from 1 to %d", message.Quote(cell.Text), intake.MaxLists)
	}
	switch {
	case err != nil && (s.own || role == heading.Objective):
		return true, source.Errorf(line, "the %v %w", role, err)
	case err != nil:
		r.Note(line, "ignored a claim: the %v %v", role, err)
	case role == heading.Instance:
		s.Number = int(value.Units)
	default:
		s.state(role, value, line)
	}
	return true, nil
}

func (s *Solution) state(role heading.Role, value number.Value, line int) {
	target := &s.Objective
	switch role {
	case heading.Count:
		target = &s.count
	case heading.Due:
		target = &s.DueDate
	case heading.Bound:
		target = &s.Bound
	}
	if *target == nil {
		*target = &value
	} else if **target != value && len(s.faults) < message.MaxNotes {
		s.faults = append(s.faults, fmt.Sprintf("line %d gives the %v as %v, and an earlier one as %v", line, role, value, **target))
	}
}

// solutionNumber forgives the noise of floating point in another program's numbers, as in 5.800000000000001.
func (r *reader) solutionNumber(s *Solution, cell table.Cell, line int) (number.Value, error) {
	value, err := r.Numbers.Read(cell, line)
	if s.own || value.Places == 0 {
		return value, err
	}
	// A number that merely has many digits stays long when rounded.
	if rounded := value.WithoutFloatNoise(); rounded != value && rounded.Places <= value.Places-4 {
		r.NoteOnce(line, fmt.Sprintf("rounded floating-point noise to %d digits", number.FloatDigits))
		return rounded, nil
	}
	return value, err
}

// Placement is a Solution tied to an instance, ready for verify.Schedule.
type Placement struct {
	// Instance is the one given to Place, on a finer scale if the solution's times have more decimal places.
	Instance *scaled.Instance
	Schedule problem.Schedule
	// Faults are those that Schedule cannot show, such as a job that the instance lacks, or an end that is not the
	// start plus the length. A solution with any is wrong.
	Faults []string
	Notes  []message.Note

	claims   Solution
	unlisted int // faults beyond those in Faults
}

func (p *Placement) fault(format string, args ...any) {
	if len(p.Faults) < message.MaxNotes {
		p.Faults = append(p.Faults, fmt.Sprintf(format, args...))
	} else {
		p.unlisted++
	}
}

// FalseClaims returns the claims of the solution that its true cost, on the scale of p.Instance, refutes.
func (p *Placement) FalseClaims(cost problem.Cost) []string {
	s, scale := &p.claims, p.Instance.Scale
	actual, due := scale.Cost(cost), scale.Time(p.Instance.DueDate)
	if p.otherDueDate() {
		return []string{fmt.Sprintf("the solution is for the due date %v, not %v", *s.DueDate, due)}
	}
	claims := slices.Clone(s.faults)
	if jobs := len(p.Instance.Jobs); s.count != nil && *s.count != (number.Value{Units: int64(jobs)}) {
		claims = append(claims, fmt.Sprintf("the solution is for %v jobs, not %d", *s.count, jobs))
	}
	if s.Objective != nil && *s.Objective != actual {
		claims = append(claims, fmt.Sprintf("the claimed cost is %v, but the schedule costs %v", *s.Objective, actual))
	}
	switch {
	case s.boundExceeds(actual):
		claims = append(claims, fmt.Sprintf("the claimed bound %v is above the schedule's cost %v", *s.Bound, actual))
	case s.Status == own.Optimal && s.Bound != nil && !s.Relaxed && *s.Bound != actual:
		claims = append(claims, fmt.Sprintf("the status is optimal, but the bound %v is below the cost %v", *s.Bound, actual))
	}
	return claims
}

// RefutedBy returns the claims that fall once some schedule is known to cost best, where this one costs cost.
func (p *Placement) RefutedBy(cost, best number.Value) []string {
	var claims []string
	if p.claims.Status == own.Optimal && best.Cmp(cost) < 0 {
		claims = append(claims, fmt.Sprintf("the status is optimal at %v, but a schedule costs %v", cost, best))
	}
	if p.claims.boundExceeds(best) {
		claims = append(claims, fmt.Sprintf("the claimed bound is %v, but a schedule costs %v", *p.claims.Bound, best))
	}
	return claims
}

func (p *Placement) otherDueDate() bool {
	return p.claims.DueDate != nil && *p.claims.DueDate != p.Instance.Scale.Time(p.Instance.DueDate)
}

func (s *Solution) boundExceeds(cost number.Value) bool {
	const relaxationSlack = 1e-6 // the usual tolerance of an LP engine
	if s.Bound != nil && s.Relaxed {
		return s.Bound.Float() > cost.Float()*(1+relaxationSlack)+relaxationSlack
	}
	return s.Bound != nil && s.Bound.Cmp(cost) > 0
}
