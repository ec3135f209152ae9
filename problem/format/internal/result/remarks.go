package result

import (
	"strconv"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
)

// Member is a key with its value, which JSON has after the schedule. The constructors below make the values.
type Member struct {
	Key   string
	Value Value
}

// Value appends itself as JSON, in the units of a result.
type Value func(line []byte, v *view) []byte

func fieldValue(field func(*view) encode.Field) Value {
	return func(line []byte, v *view) []byte { return encode.AppendJSONValue(line, field(v)) }
}

// Text is a string.
func Text(text string) Value {
	return fieldValue(func(*view) encode.Field { return encode.Words(text) })
}

// Truth is true or false.
func Truth(holds bool) Value {
	return func(line []byte, _ *view) []byte { return strconv.AppendBool(line, holds) }
}

// Cost is a cost, and null from problem.CostLimit on.
func Cost(cost problem.Cost) Value {
	return fieldValue(func(v *view) encode.Field {
		if cost >= problem.CostLimit {
			return encode.Field{}
		}
		return v.costField(cost)
	})
}

// Job is the name of a job.
func Job(j int) Value {
	return fieldValue(func(v *view) encode.Field { return encode.Words(v.Label(j)) })
}

// Machine is a machine as a slot gives it.
func Machine(m problem.Machine) Value {
	return fieldValue(func(v *view) encode.Field {
		if v.features&hasMachine == 0 {
			return encode.Whole(1)
		}
		return v.machineField(m)
	})
}

// Moment returns the member for a start or an end, and one that gives it by the clock if there is any.
func Moment(key string, t problem.Time, isEnd bool) []Member {
	return []Member{{key, fieldValue(func(v *view) encode.Field { return v.timeField(t) })}, {key + "_at", func(line []byte, v *view) []byte {
		if v.line == nil {
			return line
		}
		reading := v.line.StartAt
		if isEnd {
			reading = v.line.EndAt
		}
		return encode.AppendJSONValue(line, v.momentField(t, reading))
	}}}
}

// Array has a value for each item.
func Array[T any](items []T, value func(T) Value) Value {
	return func(line []byte, v *view) []byte {
		line = append(line, '[')
		for i, item := range items {
			if i > 0 {
				line = append(line, ',')
			}
			line = value(item)(line, v)
		}
		return append(line, ']')
	}
}

// Object leaves out the members whose values write nothing.
func Object(members ...Member) Value {
	return func(line []byte, v *view) []byte { return append(v.appendRemarks(append(line, '{'), members), '}') }
}

func (v *view) appendRemarks(line []byte, members []Member) []byte {
	for _, m := range members {
		before := len(line)
		if line[before-1] != '{' {
			line = append(line, ',')
		}
		line = append(line, `"`+m.Key+`":`...)
		keyed := len(line)
		if line = m.Value(line, v); len(line) == keyed {
			line = line[:before]
		}
	}
	return line
}
