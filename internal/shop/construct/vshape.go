package construct

import (
	"math"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// vShape returns the wishes for jobs that are all due together. The early ones run by rising α/p and the tardy ones by
// falling β/p. It chooses sides for one pooled machine, which many jobs make a close model of like ones.
func (o outline) vShape() []Wish {
	n, machines, due := len(o.jobs), float64(o.machines), o.jobs[0].Due
	byAlpha := ByRatio(n, func(j int) float64 { return float64(o.jobs[j].Alpha) / float64(o.jobs[j].Length) })
	byBeta := ByRatio(n, func(j int) float64 { return float64(o.jobs[j].Beta) / float64(o.jobs[j].Length) })
	v := vee{
		earlyRoom: machines * float64(max(due.From, 0)), insideRoom: machines * float64(max(due.To, 0)-max(due.From, 0)),
		jobs: make([]vJob, n), byBeta: make([]int32, n),
	}
	position := make([]int32, n)
	for i, j := range byAlpha {
		v.jobs[i], position[j] = vJob{length: float64(o.jobs[j].Length), alpha: float64(o.jobs[j].Alpha), beta: float64(o.jobs[j].Beta)}, int32(i)
	}
	for i, j := range byBeta {
		v.byBeta[i] = position[j]
	}
	sides := v.chooseSides()

	wishes := make([]Wish, 0, n)
	add := func(i int32, wanted side) {
		if sides[i] == wanted {
			wishes = append(wishes, Wish{Job: int(byAlpha[i]), Machine: problem.AllMachines})
		}
	}
	var earlyLoad float64
	for i := range int32(n) {
		if add(i, early); sides[i] == early {
			earlyLoad += v.jobs[i].length
		}
	}
	for i := range int32(n) {
		add(i, inside)
	}
	for _, i := range slices.Backward(v.byBeta) {
		add(i, tardy)
	}
	start := max(due.From-problem.Time(math.Ceil(earlyLoad/machines)), 0)
	for i := range wishes {
		wishes[i].Start = start
	}
	return wishes
}
