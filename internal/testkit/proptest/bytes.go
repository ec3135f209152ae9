package proptest

import "github.com/cddsolve/cddsolve/problem"

// Bytes hands out a fuzzer's input, and zeros once that ends.
type Bytes []byte

// Next takes one byte.
func (s *Bytes) Next() int64 {
	if len(*s) == 0 {
		return 0
	}
	first := (*s)[0]
	*s = (*s)[1:]
	return int64(first)
}

// InstanceOf reads any bytes as a valid instance, such that a small change of the bytes is a small change of it.
//
// The first four are the powers of two that scale lengths and weights, the due date in 200ths of the total length, and
// a signed nudge to it. Each job then takes four: p, α, β, and two bits for each of them that are added after scaling,
// or else in the top bits a request to leave the length or the weights unscaled.
func InstanceOf(data []byte, maxJobs int) *problem.Instance {
	s := Bytes(data)
	lengthShift, weightShift, share, nudge := s.Next()%54, s.Next()%54, s.Next(), int8(s.Next())
	in := &problem.Instance{}
	for len(s) > 0 && len(in.Jobs) < maxJobs {
		p, alpha, beta, extra := s.Next(), s.Next(), s.Next(), s.Next()
		onLength, onWeights := lengthShift*(1-extra>>7), weightShift*(1-extra>>6&1)
		in.Jobs = append(in.Jobs, problem.Job{
			Length: problem.Time(p<<onLength + extra&3),
			Alpha:  problem.Weight(alpha<<onWeights + extra>>2&3), Beta: problem.Weight(beta<<onWeights + extra>>4&3),
		})
	}
	// Halving stops just inside the limits, which is where overflows would be.
	for in.Validate() != nil {
		for j := range in.Jobs {
			job := &in.Jobs[j]
			job.Length, job.Alpha, job.Beta = (job.Length+1)/2, job.Alpha/2, job.Beta/2
		}
	}
	total := int64(in.TotalLength())
	due := total/200*share + total%200*share/200 + int64(nudge)
	in.DueDate = min(problem.Time(max(due, 0)), problem.HorizonLimit-1)
	return in
}

// SeedInstances are the inputs from which the fuzzer starts, in the layout of InstanceOf.
func SeedInstances() [][]byte {
	mixed := []byte{6, 7, 9, 0, 19, 2, 5, 0, 20, 6, 14, 0, 16, 9, 3, 0, 11, 3, 12, 0, 3, 10, 1, 0, 8, 5, 5, 0}
	return [][]byte{
		{},
		{0, 0, 200, 0, 3, 3, 4, 0, 4, 2, 3, 0},
		append([]byte{0, 0, 0, 0}, mixed...),
		append([]byte{0, 0, 50, 0}, mixed...),
		append([]byte{0, 0, 255, 0}, mixed...),
		append([]byte{12, 3, 80, 1}, mixed...),
		append([]byte{30, 30, 70, 255}, mixed...), // at the cost limit
		{0, 0, 90, 0, 4, 2, 3, 0, 4, 2, 3, 0, 4, 2, 3, 0, 8, 4, 6, 0, 2, 1, 1, 0},    // identical jobs and tied ratios
		{0, 0, 60, 0, 5, 0, 3, 0, 4, 2, 0, 0, 3, 0, 0, 0, 0, 4, 4, 0, 7, 1, 2, 0},    // zeros
		{0, 0, 70, 0, 9, 2, 5, 0, 7, 2, 5, 0, 6, 2, 5, 0, 4, 2, 5, 0, 3, 2, 5, 0},    // constant weights
		{20, 0, 80, 0, 9, 9, 90, 1, 7, 3, 1, 128, 2, 1, 4, 128, 200, 5, 5, 128},      // one long job
		{40, 9, 77, 0, 3, 3, 3, 1, 5, 5, 5, 6, 7, 7, 7, 16, 2, 2, 2, 39, 4, 4, 4, 0}, // ratios that float64 cannot tell apart
	}
}
