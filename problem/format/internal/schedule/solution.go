package schedule

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Solution is a schedule as a file states it, with the file's claims about it in the user's units. Nothing in it has
// been checked. Place ties it to the jobs of a shop.
type Solution struct {
	message.Location
	Number    int           // of the job list in its file, from 1; 0 if not stated
	DueDate   *number.Value // nil if not stated, like the next two
	Objective *number.Value
	Bound     *number.Value
	Status    own.Status    // "" if not stated
	Relaxed   bool          // Bound is a relaxation's value in floating point
	DueFactor *number.Value // of another program; nil if not stated
	Labels    []Label

	entries []entry
	// loose holds the lines of a file without a header. Only the job names can tell how to cut and read them.
	loose          []looseLine
	options        intake.Options
	own            bool          // cddsolve wrote it, so the meaning of every column is certain
	count          *number.Value // the claimed number of jobs
	begin          *number.Value // when a bare order starts
	version        int64         // of its format, if cddsolve wrote it
	dueFrom, dueTo *number.Value
	ownDates       bool // the jobs' due dates differ, so none is claimed for all
	// unit is that of all times, unless units or dueUnit give the start, the end or the due date their own.
	unit, dueUnit quantity.TimeUnit
	units         [2]quantity.TimeUnit
	others        []otherColumn
	faults        []string // claims that contradict each other, or a job's times
	costs         []partClaim
	// claimed is the text of the last claim of each kind, which a table repeats on every row.
	claimed [len(claimRoles)]string
}

// claimRoles are the roles that speak of a whole solution.
var claimRoles = [...]schema.Role{
	schema.Version, schema.Instance, schema.Count, schema.Due, schema.Objective, schema.Bound, schema.Status, schema.Relaxed,
	schema.DueFrom, schema.DueTo, schema.Unit, schema.DueFactor,
}

// claim records what a cell says of the whole solution. It reports whether the role is one of claimRoles.
func (r *reader) claim(s *Solution, role schema.Role, cell table.Cell, line int) (bool, error) {
	index := slices.Index(claimRoles[:], role)
	if index < 0 || cell.Text == s.claimed[index] || cell.Empty() {
		return index >= 0, nil
	}
	s.claimed[index] = cell.Text
	switch word := strings.ToLower(strings.TrimSpace(cell.Text)); role {
	case schema.Version:
		s.own = true
		s.version, _ = intake.PositionOf(cell.Text)
		return true, intake.CheckVersion(cell, line)
	case schema.Unit:
		unit, _ := quantity.ParseUnit(word)
		if s.unit = unit.Time; !unit.IsLength() {
			return true, source.Errorf(line, "the %v %s is no unit of time", role, message.Quote(cell.Text))
		}
		return true, nil
	case schema.DueFactor:
		if s.own { // its dates say it all
			return true, nil
		}
	case schema.Relaxed:
		s.Relaxed = word == "true"
		return true, nil
	case schema.Status:
		// Other programs use the heading for other things, such as early and late.
		status := own.Status(word)
		planless := s.ofFactory() && (status == own.Infeasible || status == own.Unknown)
		if s.Status != own.Optimal && (status == own.Optimal || status == own.Feasible || planless) {
			s.Status = status
		}
		return true, nil
	}
	if role == schema.Due && cell.Unit != nil {
		s.dueUnit = cell.Unit.Time
	}
	value, err := r.solutionNumber(s, cell, line)
	if role == schema.Instance && err == nil && (value.Places != 0 || value.Units < 1 || value.Units > intake.MaxLists) {
		err = fmt.Errorf("%s is not a number from 1 to %d", message.Quote(cell.Text), intake.MaxLists)
	}
	switch {
	case err != nil && (s.own || role == schema.Objective || role == schema.DueFactor):
		return true, source.Errorf(line, "the %v %w", role, err)
	case err != nil:
		r.Note(line, "ignored a claim: the %v %v", role, err)
	case role == schema.Instance:
		s.Number = int(value.Units)
	default:
		s.state(role, value, line)
	}
	return true, nil
}

func (s *Solution) state(role schema.Role, value number.Value, line int) {
	target := &s.Objective
	switch role {
	case schema.Count:
		target = &s.count
	case schema.Due:
		target = &s.DueDate
	case schema.DueFrom:
		target = &s.dueFrom
	case schema.DueTo:
		target = &s.dueTo
	case schema.DueFactor:
		target = &s.DueFactor
	case schema.Bound:
		target = &s.Bound
	}
	if *target == nil {
		*target = &value
	} else if isDue := role == schema.Due || role == schema.DueFrom || role == schema.DueTo; **target != value && isDue && s.version > 1 {
		s.ownDates = true
	} else if **target != value {
		s.falseClaim("line %d gives the %v as %v, and an earlier one as %v", line, role, value, **target)
	}
}

func (s *Solution) falseClaim(format string, args ...any) {
	if len(s.faults) < message.MaxNotes {
		s.faults = append(s.faults, fmt.Sprintf(format, args...))
	}
}

// solutionNumber forgives the noise of floating point in another program's numbers, as in 5.800000000000001.
func (r *reader) solutionNumber(s *Solution, cell table.Cell, line int) (number.Value, error) {
	value, err := r.Numbers.Read(cell, line)
	if err != nil && cell.Kind == table.Text {
		// A cost may name its currency.
		if q, notMoney := quantity.Parse(cell.Text, r.Numbers.Mark, quantity.Workweek{}); notMoney == nil && !number.Is(cell.Text) &&
			q.Unit.Currency != "" && q.Unit.Per == quantity.NoTime && q.Doubt == number.NoMark {
			value, err = number.Plain(q.Value.String())
		}
	}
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
