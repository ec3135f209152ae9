package verify

import "github.com/cddsolve/cddsolve/problem"

// familyID numbers the families that a job has or a machine is set up for. 0 is any family.
type familyID uint64

// changeoverIndex finds the entry of a factory that holds between two families.
type changeoverIndex struct {
	entries []problem.Changeover
	byKey   map[uint64]int32
	shapes  [shapeCount]bool // which of them any entry has
	ofJob   []familyID
	mounted []familyID
}

// The shape of an entry says what it names. A higher one wins.
const (
	namesTo = 1 << iota
	namesFrom
	namesMachine
	shapeCount
)

// changeoverKey has room for 2^26 families, which is more than the jobs and machines of any factory.
func changeoverKey(shape int, m problem.Machine, from, to familyID) (key uint64) {
	if shape&namesMachine != 0 {
		key = uint64(m+1) << 52
	}
	if shape&namesFrom != 0 {
		key |= uint64(from) << 26
	}
	if shape&namesTo != 0 {
		key |= uint64(to)
	}
	return key
}

// newChangeoverIndex returns nil for a factory without changeovers.
func newChangeoverIndex(f *problem.Factory) *changeoverIndex {
	if len(f.Changeovers()) == 0 {
		return nil
	}
	ids := map[problem.Family]familyID{problem.AnyFamily: 0}
	number := func(family problem.Family) familyID {
		id, known := ids[family]
		if !known {
			id = familyID(len(ids))
			ids[family] = id
		}
		return id
	}
	index := &changeoverIndex{entries: f.Changeovers(), byKey: make(map[uint64]int32, len(f.Changeovers()))}
	for j := range f.Base().Jobs {
		index.ofJob = append(index.ofJob, number(f.Family(j)))
	}
	for m := range problem.Machine(f.Base().MachineCount()) {
		index.mounted = append(index.mounted, number(f.Mounted(m)))
	}
	for i, entry := range index.entries {
		from, fromUsed := ids[entry.From]
		to, toUsed := ids[entry.To]
		if !fromUsed || !toUsed {
			continue
		}
		shape := 0
		if entry.Machine != problem.AllMachines {
			shape |= namesMachine
		}
		if from != 0 {
			shape |= namesFrom
		}
		if to != 0 {
			shape |= namesTo
		}
		index.shapes[shape] = true
		index.byKey[changeoverKey(shape, entry.Machine, from, to)] = int32(i)
	}
	return index
}

// before returns the entry that holds before job j, on a machine that has got as far as busy. It is nil if none does.
func (index *changeoverIndex) before(j int, m problem.Machine, busy *lane) *problem.Changeover {
	from, to := index.mounted[m], index.ofJob[j]
	if busy.used {
		from = index.ofJob[busy.job]
	}
	if from == 0 {
		return nil
	}
	const namesBoth = namesFrom | namesTo
	for shape := shapeCount - 1; shape >= 0; shape-- {
		if !index.shapes[shape] || from == to && shape&namesBoth != namesBoth {
			continue
		}
		if i, ok := index.byKey[changeoverKey(shape, m, from, to)]; ok {
			return &index.entries[i]
		}
	}
	return nil
}
