package factory

import (
	"cmp"
	"slices"

	"github.com/cddsolve/cddsolve/internal/shop/model"
	"github.com/cddsolve/cddsolve/problem"
)

const (
	// neighbourCount is how many families count as close to each one, and familySample among how many they are sought.
	neighbourCount = 16
	familySample   = 200
)

// neighbours lead a move to short changeovers. Their lists are made when first asked for.
type neighbours struct {
	members [][]job // by family, in about the order of their starts
	member  []int   // by job: its index there
	// follows and precedes list, by family, those with the shortest changeover to it and from it.
	follows, precedes closeFamilies
}

type closeFamilies struct {
	lists   [][]model.Family
	reverse bool
}

func (s *searcher) findMembers() {
	if s.Families() == 1 {
		return
	}
	if s.members == nil {
		s.members, s.member = make([][]job, s.Families()), make([]int, len(s.Steps))
		s.follows = closeFamilies{make([][]model.Family, s.Families()), false}
		s.precedes = closeFamilies{make([][]model.Family, s.Families()), true}
	}
	for family := range s.members {
		s.members[family] = s.members[family][:0]
	}
	for _, j := range s.ByStart {
		if step := &s.Steps[j]; !step.Milestone {
			s.member[j], s.members[step.Family] = len(s.members[step.Family]), append(s.members[step.Family], j)
		}
	}
}

func (s *searcher) closeTo(family model.Family, m problem.Machine, reverse bool) []model.Family {
	type candidate struct {
		family model.Family
		price  float64
	}
	candidates := []candidate{{family, -1}}
	for k := range min(s.Families(), familySample) {
		other := model.Family((int(family) + k + 1) % s.Families())
		if from, to := other, family; other != family && len(s.members[other]) > 0 {
			if reverse {
				from, to = to, from
			}
			changeover := s.Changeovers.Between(m, from, to)
			candidates = append(candidates, candidate{other, float64(changeover.Time)*s.weight + changeover.Price})
		}
	}
	s.Work += 200 * len(candidates)
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.price, b.price) })
	var families []model.Family
	for _, c := range candidates[:min(len(candidates), neighbourCount)] {
		if c.family != family || len(s.members[family]) > 1 || len(candidates) == 1 {
			families = append(families, c.family)
		}
	}
	return families
}

// partner returns a job that would make a cheap neighbour for another, and runs at about its time.
func (s *searcher) partner(j job, near closeFamilies) job {
	node := &s.Nodes[j]
	if near.lists[node.Family] == nil {
		near.lists[node.Family] = s.closeTo(node.Family, node.Machine, near.reverse)
	}
	list := near.lists[node.Family]
	pick := min(s.random.Below(len(list)), s.random.Below(len(list)))
	if s.batched && s.coin() {
		pick = 0
	}
	members := s.members[list[pick]]
	if len(members) == 1 {
		return members[0]
	}
	at := (2*s.member[j] + 1) * len(members) / (2 * len(s.members[node.Family]))
	by := s.spread(min(len(members), 2*maxRun))
	if s.coin() {
		by = -by
	}
	return members[min(max(at+by, 0), len(members)-1)]
}
