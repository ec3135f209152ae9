package result

import (
	"strconv"

	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

type jsonResults struct{ encode.Output }

func (e *jsonResults) encode(r *Result, serial int) error {
	summary := r.summary(serial)
	e.Buffer = encode.AppendMembers(append(e.Buffer, '{'), summaryKeys[1:], summary[1:])
	e.Buffer = append(e.Buffer, `,"schedule":[`...)
	in, scale, named := r.Instance, r.Instance.Scale, scaled.AnyNamed(r.Instance.Jobs)
	// This is appendSlot spelled out, since writing JSON would otherwise take as long as solving.
	for k, slot := range r.Schedule {
		line, outcome := e.Buffer, in.Outcome(slot)
		if k > 0 {
			line = append(line, ',')
		}
		if named {
			line = encode.AppendJSONString(append(line, `{"job":`...), in.Label(slot.Job))
		} else {
			line = append(strconv.AppendInt(append(line, `{"job":"`...), int64(slot.Job+1), 10), '"')
		}
		line = scale.Time(slot.Start).Append(append(line, `,"start":`...))
		line = scale.Time(outcome.End).Append(append(line, `,"end":`...))
		line = scale.Time(outcome.Earliness).Append(append(line, `,"earliness":`...))
		line = scale.Time(outcome.Tardiness).Append(append(line, `,"tardiness":`...))
		line = scale.Cost(outcome.Cost).Append(append(line, `,"cost":`...))
		if named {
			line = strconv.AppendInt(append(line, `,"`+own.PositionKey+`":`...), int64(slot.Job+1), 10)
		}
		e.Buffer = append(line, '}')
		e.Spill()
	}
	e.Buffer = append(e.Buffer, "]}\n"...)
	return e.Flush()
}

func (e *jsonResults) close() error { return e.Flush() }
