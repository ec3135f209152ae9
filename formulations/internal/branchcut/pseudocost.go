package branchcut

// origin is the branching that made a node.
type origin struct {
	binary      int
	to          fixing  // free at the root, at its Choice and after the split of a Set
	distance    float64 // from the parent's value of the binary
	parentValue float64
}

// mean is a running average.
type mean struct{ sum, count float64 }

// with returns the average, counting prior as so many more observations.
func (m mean) with(prior, observations float64) float64 {
	return (m.sum + prior*observations) / (m.count + observations)
}

// pseudoCosts learn how much the bound rises for each unit that a branching moves a binary, relative to its weight.
type pseudoCosts struct {
	binaries []Binary
	each     [][atOne + 1]mean
	overall  [atOne + 1]mean
}

func newPseudoCosts(binaries []Binary) pseudoCosts {
	return pseudoCosts{binaries: binaries, each: make([][atOne + 1]mean, len(binaries))}
}

// observe records the value that a node reached.
func (p *pseudoCosts) observe(from origin, value float64) {
	const leastDistance = 1e-3 // gains over shorter ones are mostly due to new cuts
	if from.to == free || from.distance < leastDistance {
		return
	}
	gain := max(0, value-from.parentValue) / p.binaries[from.binary].Weight
	for _, m := range []*mean{&p.each[from.binary][from.to], &p.overall[from.to]} {
		m.sum += gain
		m.count += from.distance
	}
}

// score rates branching on a binary with a fractional value by the product of both children's expected gains.
func (p *pseudoCosts) score(binary int, value float64) float64 {
	const leastGain = 1e-9 // lets the other child decide when one gains nothing
	score := 1.0
	for to, distance := range [...]float64{value, 1 - value} {
		side := atZero + fixing(to)
		unitGain := p.each[binary][side].with(p.overall[side].with(1, leastGain), 1)
		score *= max(unitGain*p.binaries[binary].Weight*distance, leastGain)
	}
	return score
}
