package fuzz

import (
	"cmp"
	"math/bits"
	"math/rand"

	"github.com/leanovate/gopter"

	"github.com/cddsolve/cddsolve/problem"
)

// Ranges bound generated instances and shops. The zero value gives 1 to 8 jobs, with numbers up to the limits of package problem.
type Ranges struct {
	MinJobs, MaxJobs int
	MaxLength        problem.Time
	MaxWeight        problem.Weight
}

const defaultMaxJobs = 8

// settled fills in the defaults, and lowers the largest numbers until any one job is valid.
func (r Ranges) settled() Ranges {
	r.MaxJobs = min(cmp.Or(max(r.MaxJobs, 0), max(r.MinJobs, defaultMaxJobs)), problem.MaxJobs)
	r.MinJobs = min(max(r.MinJobs, 1), r.MaxJobs)
	r.MaxLength = min(cmp.Or(max(r.MaxLength, 0), problem.HorizonLimit), problem.HorizonLimit-1)
	r.MaxWeight = min(cmp.Or(max(r.MaxWeight, 0), problem.Weight(problem.CostLimit)), problem.Weight(problem.CostLimit-1))
	return r
}

// Instances generates valid values of type *problem.Instance where solvers break: tied and nearly tied ratios,
// identical jobs, zero weights and lengths, one long job, costs near the overflow limit, and due dates at 0, near the
// load of a subset, near the total length and beyond it.
//
// Its shrinker drops jobs and lowers numbers, so it may go below MinJobs.
func Instances(ranges Ranges) gopter.Gen {
	ranges = ranges.settled()
	return func(parameters *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(drawer{parameters.Rng, ranges}.instance(), shrinkInstance)
	}
}

// drawer makes the random choices of one instance.
type drawer struct {
	*rand.Rand
	Ranges
}

func (d drawer) oneIn(n int) bool { return d.Intn(n) == 0 }

func (d drawer) between(least, most int64) int64 { return least + d.Int63n(most-least+1) }

// jobs returns an instance without a due date, whose numbers may pass the limits.
func (d drawer) jobs() *problem.Instance {
	in := &problem.Instance{Jobs: make([]problem.Job, d.between(int64(d.MinJobs), int64(d.MaxJobs)))}
	d.fill(in.Jobs)
	d.relate(in.Jobs)
	d.spoil(in.Jobs)
	return in
}

func (d drawer) instance() *problem.Instance {
	in := d.jobs()
	if d.oneIn(8) {
		d.stretch(in)
	}
	d.confine(in)
	in.DueDate = min(max(d.dueDate(in), 0), problem.HorizonLimit-1)
	return in
}

// fill draws unrelated jobs. Small numbers come most often: they make ties, and costs that differ by one.
func (d drawer) fill(jobs []problem.Job) {
	scales := [...]struct{ length, weight int64 }{
		{3, 2}, {5, 3}, {5, 3}, {10, 6}, {20, 15}, {20, 15}, {300, 20}, {1e6, 1e3}, {1 << 40, 5}, {4, 1 << 44}, {1 << 26, 1 << 26},
	}
	scale, uneven := scales[d.Intn(len(scales))], d.oneIn(6)
	draw := func(most int64) int64 {
		if uneven {
			most = max(most>>d.Intn(bits.Len64(uint64(most))), 1)
		}
		return d.between(1, most)
	}
	length, weight := min(scale.length, int64(d.MaxLength)), min(scale.weight, int64(d.MaxWeight))
	for j := range jobs {
		jobs[j] = problem.Job{Length: problem.Time(draw(length)), Alpha: problem.Weight(draw(weight)), Beta: problem.Weight(draw(weight))}
	}
}

// relate ties the jobs to each other in one way, or leaves them unrelated.
func (d drawer) relate(jobs []problem.Job) {
	const (
		symmetric = iota
		constant
		identical
		tiedRatios
		nearlyTiedRatios
		indistinctRatios
		oppositeOrders
		relations
	)
	relation, models := d.Intn(relations+3), 1+d.Intn(1+len(jobs)/2)
	for j := range jobs {
		job, model := &jobs[j], jobs[d.Intn(min(j+1, models))]
		switch relation {
		case symmetric:
			job.Beta = job.Alpha
		case constant:
			job.Alpha, job.Beta = jobs[0].Alpha, jobs[0].Beta
		case identical:
			*job = model
		case tiedRatios, nearlyTiedRatios:
			if times := d.between(1, 3); j >= models {
				job.Length = model.Length * problem.Time(times)
				job.Alpha, job.Beta = model.Alpha*problem.Weight(times), model.Beta*problem.Weight(times)
			}
			if relation == nearlyTiedRatios {
				job.Alpha, job.Beta = job.Alpha+problem.Weight(d.Intn(2)), job.Beta+problem.Weight(d.Intn(2))
			}
		case indistinctRatios:
			// Cross products near the cost limit that differ by a few units are equal in float64.
			const spread = 8
			largest := min(int64(1<<31/len(jobs)), int64(d.MaxLength), int64(d.MaxWeight))
			length := max(largest-d.between(3, spread), 1)
			job.Length, job.Alpha, job.Beta = problem.Time(length), problem.Weight(length+d.between(1, 2)), problem.Weight(length+d.between(1, 2))
		case oppositeOrders:
			job.Length = jobs[0].Length + problem.Time(d.Intn(2))
			job.Beta = max(jobs[0].Alpha+jobs[0].Beta-job.Alpha, 1)
		}
	}
}

// spoil adds the jobs that proofs assume away: without a weight, without a length, or longer than all others together.
func (d drawer) spoil(jobs []problem.Job) {
	if d.oneIn(4) {
		for j := range jobs {
			if d.oneIn(4) {
				jobs[j].Alpha = 0
			}
			if d.oneIn(4) {
				jobs[j].Beta = 0
			}
		}
	}
	if d.oneIn(6) {
		jobs[d.Intn(len(jobs))].Length *= problem.Time(d.between(2, 4*int64(len(jobs))))
	}
	if d.oneIn(16) {
		jobs[d.Intn(len(jobs))].Length = 0
	}
}

// stretch multiplies the lengths, the weights or both, until costs nearly reach the limit.
func (d drawer) stretch(in *problem.Instance) {
	d.confine(in)
	var weight problem.Weight
	var longest, heaviest int64 = 1, 1
	for _, job := range in.Jobs {
		weight += max(job.Alpha, job.Beta)
		longest, heaviest = max(longest, int64(job.Length)), max(heaviest, int64(job.Alpha), int64(job.Beta))
	}
	room := int64(problem.CostLimit-1) / max(int64(in.TotalLength()), 1) / max(int64(weight), 1)
	lengths := [...]int64{1, room, 1 << (bits.Len64(uint64(room)) / 2)}[d.Intn(3)]
	lengths = min(lengths, room, int64(d.MaxLength)/longest)
	weights := min(room/lengths, int64(d.MaxWeight)/heaviest)
	// Taking a little off turns ties into near ties.
	jitter := int64(d.Intn(3))
	times := func(value, factor int64) int64 { return max(value*factor-d.between(0, jitter), value) }
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Length = problem.Time(times(int64(job.Length), lengths))
		job.Alpha, job.Beta = problem.Weight(times(int64(job.Alpha), weights)), problem.Weight(times(int64(job.Beta), weights))
	}
}

// confine brings the jobs within the ranges and the limits.
func (d drawer) confine(in *problem.Instance) {
	for length, weight := d.MaxLength, d.MaxWeight; ; length, weight = max(length/2, 1), max(weight/2, 1) {
		for j := range in.Jobs {
			job := &in.Jobs[j]
			job.Length, job.Alpha, job.Beta = min(job.Length, length), min(job.Alpha, weight), min(job.Beta, weight)
		}
		if in.Validate() == nil {
			return
		}
	}
}

func (d drawer) dueDate(in *problem.Instance) problem.Time {
	total, nudge := in.TotalLength(), problem.Time(d.between(-1, 1))
	switch d.Intn(10) {
	case 0:
		return nudge + problem.Time(d.Intn(2))
	case 1:
		return total + nudge
	case 2:
		return [...]problem.Time{total, 2*total + 1, problem.HorizonLimit}[d.Intn(3)]
	case 3, 4, 5:
		var load problem.Time
		for _, job := range in.Jobs {
			if d.oneIn(3) {
				load += job.Length
			}
		}
		return load + nudge
	}
	// About half of the load wants to be early, so later due dates seldom bind.
	return problem.Time(d.between(0, int64(total-total/3)))
}
