package kinds

// Greedy returns how many jobs of each kind are early in a quick, fair schedule whose early jobs take at most room.
//
// It places the jobs outwards from the due date, each on the side where it costs less. When the early side overflows,
// it finds by bisection a toll on early time that makes it fit.
func (c *Catalog) Greedy(room int64) []int32 {
	order := c.blended
	early := make([]int32, len(c.Kinds))
	if c.fill(early, order, room, 0) {
		return early
	}
	low, high := 0.0, float64(c.TotalWeight)
	for range 7 {
		if toll := (low + high) / 2; c.fill(early, order, room, toll) {
			high = toll
		} else {
			low = toll
		}
	}
	c.fill(early, order, room, low)
	return early
}

// fill runs one greedy pass, and reports whether every job that preferred the early side found room there.
func (c *Catalog) fill(early []int32, order []ID, room int64, toll float64) bool {
	fits := true
	var before, after float64
	perLoad := toll / float64(c.TotalLength)
	for _, k := range order {
		kind := &c.Kinds[k]
		p, alpha, beta := float64(kind.Length), float64(kind.Alpha), float64(kind.Beta)
		// Jobs further out pay more of the toll, as they delay fewer others by being tardy.
		charge := perLoad * (before + after) * p
		var count int32
		for range kind.Count {
			if alpha*before+charge < beta*(after+p) {
				if kind.Length <= room {
					count++
					before += p
					room -= kind.Length
					continue
				}
				fits = false
			}
			after += p
		}
		early[k] = count
	}
	return fits
}

// byRankSum blends the two orders into one, for Greedy.
func (c *Catalog) byRankSum() []ID {
	n := len(c.Kinds)
	rank, starts := make([]int32, n), make([]int32, 2*n+1)
	for i := range n {
		rank[c.ByAlpha[i]] += int32(i)
		rank[c.ByBeta[i]] += int32(i)
	}
	for _, sum := range rank {
		starts[sum+1]++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	order := make([]ID, n)
	for k, sum := range rank {
		order[starts[sum]] = ID(k)
		starts[sum]++
	}
	return order
}
