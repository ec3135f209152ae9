package result

import (
	"strconv"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

type jsonResults struct{ encode.Output }

var (
	summaryNames = namesOf(summaryKeys[:], (&columns{features: ^feature(0)}).pick(summaryKeys[:], 0, summaryFields))
	slotNames    = namesOf(slotKeys[:], (&columns{features: ^feature(0)}).pick(slotKeys[:], 0, slotFields))

	// JSON nests the fields that a table gives a common prefix.
	costNames       = []string{"earliness", "tardiness", "changeovers", "moves"}
	changeoverNames = []string{"time", "cost", "start", "start_at"}
)

func (e *jsonResults) encode(r *shown, _ *columns) error {
	summary := r.summary()
	e.Buffer = encode.AppendMembers(append(e.Buffer, '{'), summaryNames[1:firstAddedToSummary], summary[1:firstAddedToSummary])
	e.Buffer = r.appendWindow(e.Buffer, r.shared)
	e.Buffer = encode.AppendMembers(e.Buffer, summaryNames[summaryDueFactorTo:summaryEarliness], summary[summaryDueFactorTo:summaryEarliness])
	switch {
	case r.features&hasRules == 0:
		e.appendSchedule(r)
	case r.hasPlan():
		e.Buffer = appendObject(e.Buffer, "costs", costNames, summary[summaryEarliness:summaryOverrun])
		e.appendSchedule(r)
	default:
		e.appendNoPlan(r, summary[summaryOverrun])
	}
	e.Buffer = append(r.appendRemarks(e.Buffer, r.Remarks), "}\n"...)
	return e.Flush()
}

func appendObject(line []byte, key string, names []string, fields []encode.Field) []byte {
	return append(encode.AppendMembers(append(line, `,"`+key+`":{`...), names, fields), '}')
}

func (e *jsonResults) appendNoPlan(r *shown, overrun encode.Field) {
	if r.Status == own.Infeasible {
		e.Buffer = append(e.Buffer, `,"conflict":[`...)
		for i, j := range r.Conflict {
			if i > 0 {
				e.Buffer = append(e.Buffer, ',')
			}
			e.Buffer = encode.AppendJSONString(e.Buffer, r.Label(j))
		}
		e.Buffer = append(e.Buffer, ']')
	}
	if r.account != nil {
		e.Buffer = encode.AppendJSONValue(append(e.Buffer, `,"`+own.NearestKey+`":{"overrun":`...), overrun)
		e.appendSchedule(r)
		e.Buffer = append(e.Buffer, '}')
	}
}

func (e *jsonResults) appendSchedule(r *shown) {
	e.Buffer = append(e.Buffer, `,"schedule":[`...)
	units, named := &r.Units, scaled.AnyNamed(r.Jobs)
	var fields [slotFields]encode.Field
	// The fields that every result has are spelled out, since writing JSON would otherwise take as long as solving.
	for k, slot := range r.Plan.Schedule {
		line, outcome := e.Buffer, r.outcome(slot)
		if k > 0 {
			line = append(line, ',')
		}
		if named {
			line = encode.AppendJSONString(append(line, `{"job":`...), r.Label(slot.Job))
		} else {
			line = append(strconv.AppendInt(append(line, `{"job":"`...), int64(slot.Job+1), 10), '"')
		}
		line = units.Time(slot.Start).Append(append(line, `,"start":`...))
		line = units.Time(outcome.End).Append(append(line, `,"end":`...))
		line = units.Time(outcome.Earliness).Append(append(line, `,"earliness":`...))
		line = units.Time(outcome.Tardiness).Append(append(line, `,"tardiness":`...))
		line = units.Cost(outcome.Cost).Append(append(line, `,"cost":`...))
		if named {
			line = strconv.AppendInt(append(line, `,"`+own.PositionKey+`":`...), int64(slot.Job+1), 10)
		}
		if r.features&(hasMachine|hasClock|hasSteps) != 0 {
			r.fillSlot(&fields, slot)
			line = encode.AppendMembers(line, slotNames[firstAddedToSlot:slotFamily], fields[firstAddedToSlot:slotFamily])
			if changeover := fields[slotChangeoverTime:slotAfter]; changeover[0] != (encode.Field{}) {
				line = appendObject(line, "changeover", changeoverNames, changeover)
			}
		}
		if r.features&hasOwnDue != 0 && len(r.Terms) > 0 && r.Terms[slot.Job].Due != nil {
			line = encode.AppendMembers(line, slotNames[slotDueDate:slotDueFrom], fields[slotDueDate:slotDueFrom])
			line = r.appendWindow(line, r.Terms[slot.Job].Due)
		}
		e.Buffer = append(line, '}')
		e.Spill()
	}
	e.Buffer = append(e.Buffer, ']')
}

// appendWindow writes a window as job lists do, and nothing for a single date.
func (v *view) appendWindow(line []byte, due *problem.Window) []byte {
	if due == nil || !isWindow(*due) {
		return line
	}
	line = v.Units.Time(due.From).Append(append(line, `,"due_window":[`...))
	return append(v.Units.Time(due.To).Append(append(line, ',')), ']')
}

func (e *jsonResults) close(*columns) error { return e.Flush() }
