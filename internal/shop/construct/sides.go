package construct

import "math"

// side is a job's place in a V shape.
type side uint8

const (
	tardy side = iota
	early
	inside // the due window
)

// vee chooses the sides of jobs on one machine.
type vee struct {
	earlyRoom, insideRoom float64
	jobs                  []vJob  // by rising α/p
	byBeta                []int32 // by rising β/p
	bids                  []bid
}

type vJob struct {
	length, alpha, beta float64
	early, tardy        float64 // the shares of the job on each side; the rest is inside
	ifEarly, ifTardy    float64 // what it would add to the cost of a side, for each unit of its length
}

// chooseSides lets each job move a share of itself to the side where it gains most, in ever smaller steps, and then
// rounds the shares. The cost is convex in the shares, so this nears their optimum.
func (v *vee) chooseSides() []side {
	var total float64
	for i := range v.jobs {
		total += v.jobs[i].length
	}
	outside := max(total-v.insideRoom, 0)
	earlyLoad := min(outside/2, v.earlyRoom)
	for i := range v.jobs {
		v.jobs[i].early, v.jobs[i].tardy = earlyLoad/total, (outside-earlyLoad)/total
	}
	rounds := 16
	if len(v.jobs) > 100_000 {
		rounds = 6
	}
	v.bids = make([]bid, 0, len(v.jobs))
	var toll float64 // what the last early job gains over being tardy
	for round := 0; round < rounds && outside > 0; round++ {
		alphas, betas := v.price()
		if round > 0 {
			// The toll falls at about this rate as the early side grows, and is 0 at the best load.
			rate := 2 * (alphas + betas) * 2 / outside
			earlyLoad = max(min(earlyLoad+toll/(rate+math.SmallestNonzeroFloat64), v.earlyRoom, outside), 0)
		}
		toll = v.respond(2/float64(round+2), earlyLoad, toll)
	}
	return v.round()
}

// price finds what each job would cost on each side: its own wait, and that of the jobs further out. It returns the
// total weight of each side.
func (v *vee) price() (alphas, betas float64) {
	var earlyLoad, tardyLoad float64
	for i := range v.jobs {
		earlyLoad += v.jobs[i].early * v.jobs[i].length
		tardyLoad += v.jobs[i].tardy * v.jobs[i].length
	}
	for i := range v.jobs {
		job := &v.jobs[i]
		earlyLoad -= job.early * job.length
		job.ifEarly = job.alpha*earlyLoad/job.length + alphas
		alphas += job.early * job.alpha
	}
	for _, i := range v.byBeta {
		job := &v.jobs[i]
		tardyLoad -= job.tardy * job.length
		job.ifTardy = job.beta*(tardyLoad/job.length+1) + betas
		betas += job.tardy * job.beta
	}
	return alphas, betas
}

// respond auctions the window and then the early side, moves a step towards that outcome, and returns the new toll.
func (v *vee) respond(step, earlyLoad, toll float64) float64 {
	ifOutside := func(job *vJob) float64 { return min(job.ifEarly+toll, job.ifTardy) }
	window := sale{price: math.Inf(1)}
	if v.insideRoom > 0 {
		v.bids = v.bids[:0]
		for i := range v.jobs {
			v.bids = append(v.bids, bid{ifOutside(&v.jobs[i]), v.jobs[i].length})
		}
		window = auction(v.bids, v.insideRoom)
	}
	v.bids = v.bids[:0]
	for i := range v.jobs {
		job := &v.jobs[i]
		if left := 1 - window.share(ifOutside(job)); left > 0 {
			v.bids = append(v.bids, bid{job.ifTardy - job.ifEarly, left * job.length})
		}
	}
	before := auction(v.bids, earlyLoad)
	for i := range v.jobs {
		job := &v.jobs[i]
		left := 1 - window.share(ifOutside(job))
		share := left * before.share(job.ifTardy-job.ifEarly)
		job.early += step * (share - job.early)
		job.tardy += step * (left - share - job.tardy)
	}
	return before.price
}

// round gives each job the side that holds most of it. A job in doubt goes where earlier rounding left most room, so
// that jobs that are alike take turns.
func (v *vee) round() []side {
	const sure = 0.8
	sides := make([]side, len(v.jobs))
	var owed [3]float64
	for i := range v.jobs {
		job := &v.jobs[i]
		shares := [...]float64{tardy: job.tardy, early: job.early, inside: 1 - job.tardy - job.early}
		highest := math.Inf(-1)
		for s, share := range shares {
			owed[s] += share * job.length
			claim := owed[s]
			if share > sure {
				claim = math.Inf(1)
			}
			if share >= (1-sure)/2 && claim > highest {
				highest, sides[i] = claim, side(s)
			}
		}
		owed[sides[i]] -= job.length
	}
	return sides
}

// bid offers a price for each unit of a length.
type bid struct{ price, length float64 }

// sale serves all bids above its price, and a share of those at it.
type sale struct{ price, tied float64 }

func (s sale) share(price float64) float64 {
	switch {
	case price > s.price:
		return 1
	case price == s.price:
		return s.tied
	}
	return 0
}

// auction sells room to the highest bids, which it reorders, in linear time.
func auction(bids []bid, room float64) sale {
	var last sale
	for random := uint64(1); len(bids) > 0; {
		random = random*6364136223846793005 + 1442695040888963407
		price := bids[(random>>32)%uint64(len(bids))].price
		var above, tied float64
		higher, lower := 0, len(bids)
		for i := 0; i < lower; {
			switch b := bids[i]; {
			case b.price > price:
				bids[i], bids[higher] = bids[higher], b
				above, higher, i = above+b.length, higher+1, i+1
			case b.price < price:
				lower--
				bids[i], bids[lower] = bids[lower], b
			default:
				tied, i = tied+b.length, i+1
			}
		}
		switch {
		case above > room:
			last, bids = sale{price, 0}, bids[:higher]
		case above+tied >= room:
			return sale{price, (room - above) / tied}
		default:
			last, bids, room = sale{price, 1}, bids[lower:], room-above-tied
		}
	}
	return last
}
