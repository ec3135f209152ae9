package format

import (
	"encoding/json"
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf8"
)

type jsonResults struct{ output }

func (e *jsonResults) encode(r *Result, serial int) error {
	summary := r.summary(serial)
	e.buffer = appendMembers(append(e.buffer, '{'), summaryKeys[1:], summary[1:])
	e.buffer = append(e.buffer, `,"schedule":[`...)
	in, scale, named := r.Instance, r.Instance.Scale, anyNamed(r.Instance.Jobs)
	// This is appendSlot spelled out, since writing JSON would otherwise take as long as solving.
	for k, slot := range r.Schedule {
		line, outcome := e.buffer, in.Outcome(slot)
		if k > 0 {
			line = append(line, ',')
		}
		if named {
			line = appendJSONString(append(line, `{"job":`...), in.Label(slot.Job))
		} else {
			line = append(strconv.AppendInt(append(line, `{"job":"`...), int64(slot.Job+1), 10), '"')
		}
		line = scale.Time(slot.Start).value.Append(append(line, `,"start":`...))
		line = scale.Time(outcome.End).value.Append(append(line, `,"end":`...))
		line = scale.Time(outcome.Earliness).value.Append(append(line, `,"earliness":`...))
		line = scale.Time(outcome.Tardiness).value.Append(append(line, `,"tardiness":`...))
		line = scale.Cost(outcome.Cost).value.Append(append(line, `,"cost":`...))
		if named {
			line = strconv.AppendInt(append(line, `,"`+positionKey+`":`...), int64(slot.Job+1), 10)
		}
		e.buffer = append(line, '}')
		e.spill()
	}
	e.buffer = append(e.buffer, "]}\n"...)
	return e.flush()
}

func (e *jsonResults) close() error { return e.flush() }

// appendMembers writes the fields that are present, after an opening brace.
func appendMembers(line []byte, keys []string, fields []field) []byte {
	for i := range fields {
		if fields[i].kind == absentField {
			continue
		}
		if line[len(line)-1] != '{' {
			line = append(line, ',')
		}
		line = append(append(append(line, '"'), keys[i]...), `":`...)
		line = fields[i].append(line, appendJSONString)
	}
	return line
}

func appendJSONString(line []byte, text string) []byte {
	for _, r := range text {
		if r == '"' || r == '\\' || r == utf8.RuneError || !strconv.IsPrint(r) {
			return appendEscaped(line, text)
		}
	}
	return append(append(append(line, '"'), text...), '"')
}

// appendEscaped also escapes the control characters that JSON allows raw but a terminal would obey.
func appendEscaped(line []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // a string always encodes
	for _, r := range string(quoted) {
		if unicode.IsControl(r) {
			line = fmt.Appendf(line, `\u%04x`, r)
		} else {
			line = utf8.AppendRune(line, r)
		}
	}
	return line
}
