package jobwriter

import (
	"strconv"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// jsonLine appends the members of JSON objects.
type jsonLine []byte

func (l jsonLine) key(key string) jsonLine {
	if l[len(l)-1] != '{' {
		l = append(l, ',')
	}
	return append(append(append(l, '"'), key...), `":`...)
}

// member leaves out a field that is absent.
func (l jsonLine) member(key string, value encode.Field) jsonLine {
	return encode.AppendMembers(l, []string{key}, []encode.Field{value})
}

func (l jsonLine) array(values ...encode.Field) jsonLine {
	l = append(l, '[')
	for i := range values {
		if i > 0 {
			l = append(l, ',')
		}
		l = encode.AppendJSONValue(l, values[i])
	}
	return append(l, ']')
}

func (l jsonLine) due(s *scaled.Shop, due problem.Window) jsonLine {
	if due.From == due.To {
		return l.member("due_date", timeOf(s, due.From))
	}
	return l.key("due_window").array(timeOf(s, due.From), timeOf(s, due.To))
}

// machines appends their names, or else their count.
func (l jsonLine) machines(s *scaled.Shop) jsonLine {
	if len(s.MachineNames) == 0 {
		return strconv.AppendInt(l, int64(s.MachineCount()), 10)
	}
	names := make([]encode.Field, s.MachineCount())
	for m := range names {
		names[m] = encode.Words(s.MachineLabel(problem.Machine(m)))
	}
	return l.array(names...)
}

// rows appends an array of arrays.
func (l jsonLine) rows(count int, row func(i int) []encode.Field) jsonLine {
	l = append(l, '[')
	for i := range count {
		if i > 0 {
			l = append(l, ',')
		}
		l = l.array(row(i)...)
	}
	return append(l, ']')
}

func (l jsonLine) breaks(s *scaled.Shop) jsonLine {
	return l.rows(len(s.Breaks), func(i int) []encode.Field { return stopOf(s, s.Breaks[i]) })
}

func stopOf(s *scaled.Shop, b problem.Break) []encode.Field {
	return onMachine(b.Machine, timeOf(s, b.From), timeOf(s, b.To))
}

// onMachine adds a machine's number to an entry that does not hold for all.
func onMachine(m problem.Machine, parts ...encode.Field) []encode.Field {
	if m == problem.AllMachines {
		return parts
	}
	return append(parts, encode.Whole(int(m)+1))
}

func (l jsonLine) lengths(s *scaled.Shop, j int) jsonLine {
	lengths := make([]encode.Field, s.MachineCount())
	for m := range lengths {
		lengths[m] = lengthOf(s, j, problem.Machine(m))
	}
	return l.array(lengths...)
}

func (l jsonLine) job(s *scaled.Shop, j int, plain, factory bool) jsonLine {
	job := &s.Jobs[j]
	if l = append(l, '{').member("name", text(job.Name)); hasLengths(s, j) && s.MachineCount() > 1 {
		l = l.key("p").lengths(s, j)
	} else {
		l = l.member("p", lengthOf(s, j, 0))
	}
	l = l.member("alpha", exact(job.Alpha, s.Units.WeightSteps)).member("beta", exact(job.Beta, s.Units.WeightSteps))
	if !plain && len(s.Terms) > 0 && s.Terms[j].Due != nil {
		l = l.due(s, *s.Terms[j].Due)
	}
	if l = l.member("release", releaseOf(s, j)); factory {
		l = l.jobRules(s, j)
	}
	return append(l, '}')
}

func (b batch) writeJSON(out *encode.Output) error {
	for i, s := range b.shops {
		in, plain := s.Plain()
		factory := s.UsedRules() != 0
		plain = plain && !factory
		l := append(jsonLine(out.Buffer), '{').member(own.VersionKey, encode.Whole(versionOf(s)))
		l = l.member(own.UnitKey, text(s.Units.TimeUnit)).member(own.CurrencyKey, text(s.Units.Currency))
		if b.dues != nil {
			l = l.member("due_date", b.dues[i])
		} else if plain {
			l = l.due(s, problem.At(in.DueDate))
		} else if l = l.key("machines").machines(s); s.SharesDue() {
			l = l.due(s, s.Due)
		}
		if !plain && len(s.Breaks) > 0 {
			l = l.key("breaks").breaks(s)
		}
		if factory {
			l = l.listRules(s)
		}
		out.Buffer = append(l.key("jobs"), '[')
		for j := range s.Jobs {
			if j > 0 {
				out.Buffer = append(out.Buffer, ',')
			}
			out.Buffer = jsonLine(out.Buffer).job(s, j, plain, factory)
			out.Spill()
		}
		out.Buffer = append(out.Buffer, "]}\n"...)
	}
	return out.Flush()
}
