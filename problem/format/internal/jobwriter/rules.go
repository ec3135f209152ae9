package jobwriter

import (
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

func familyOf(family problem.Family) encode.Field {
	if family == problem.AnyFamily {
		return encode.Field{}
	}
	return encode.Words(string(family))
}

func costOf(s *scaled.Shop, cost problem.Cost) encode.Field {
	time, weight := s.Units.Steps()
	return exact(cost, time*weight)
}

// listRules appends the members of format 3 that hold for a whole factory.
func (l jsonLine) listRules(s *scaled.Shop) jsonLine {
	if pauses := s.Rules.Pauses(); len(pauses) > 0 {
		l = l.key(own.PausesKey).rows(len(pauses), func(i int) []encode.Field { return stopOf(s, problem.Break(pauses[i])) })
	}
	if entries := s.Rules.Changeovers(); len(entries) > 0 {
		l = l.key(own.ChangeoversKey).rows(len(entries), func(i int) []encode.Field {
			entry := entries[i]
			parts := onMachine(entry.Machine, familyOf(entry.From), familyOf(entry.To), timeOf(s, entry.Time), costOf(s, entry.Cost))
			if entry.Cost == 0 && entry.Machine == problem.AllMachines {
				return parts[:3]
			}
			return parts
		})
	}
	mounted, some := make([]encode.Field, s.MachineCount()), false
	for m := range mounted {
		family := s.Rules.Mounted(problem.Machine(m))
		mounted[m], some = familyOf(family), some || family != problem.AnyFamily
	}
	if some {
		l = l.key(own.MountedKey).array(mounted...)
	}
	move, switching := s.Rules.MoveCosts()
	if move != 0 {
		l = l.member(own.MoveCostKey, exact(move, s.Units.WeightSteps))
	}
	if switching != 0 {
		l = l.member(own.SwitchCostKey, costOf(s, switching))
	}
	return l
}

// jobRules appends those of job j.
func (l jsonLine) jobRules(s *scaled.Shop, j int) jsonLine {
	l = l.member(own.FamilyKey, text(string(s.Rules.Family(j))))
	if deadline, ok := s.Rules.Deadline(j); ok {
		l = l.member(own.DeadlineKey, timeOf(s, deadline))
	}
	if pin, ok := s.Rules.Pin(j); ok {
		l = l.member(own.PinKey, timeOf(s, pin))
	}
	if after := s.Rules.Predecessors(j); len(after) > 0 {
		l = append(l.key(own.AfterKey), '[')
		for i, before := range after {
			if i > 0 {
				l = append(l, ',')
			}
			if before.Wait == 0 {
				l = encode.AppendJSONValue(l, encode.Whole(before.Job+1))
			} else {
				l = l.array(encode.Whole(before.Job+1), timeOf(s, before.Wait))
			}
		}
		l = append(l, ']')
	}
	if previous, ok := s.Rules.Previous(j); ok {
		l = l.key(own.PreviousKey).array(encode.Whole(int(previous.Machine)+1), timeOf(s, previous.Start))
	}
	return l
}
