package testinstance

import (
	"math/rand/v2"

	"github.com/cddsolve/cddsolve/problem"
)

// DrawShop returns the seed's valid shop of 1 to most jobs, each of positive length. It mixes like, unlike and barred
// machines, own and overdue dates, windows, releases, overlapping breaks, ties, zero weights, and small and large times.
func DrawShop(seed uint64, most int) *problem.Shop {
	return drawShop(rand.New(rand.NewPCG(seed, 2)), most, 3, 8, 8, 20, 1e6, 1<<44)
}

// drawShop picks one of the scales as the greatest length.
func drawShop(random *rand.Rand, most int, scales ...problem.Time) *problem.Shop {
	sometimes := func() bool { return random.IntN(3) == 0 }
	n, machines := 1+random.IntN(most), 1+random.IntN(3)
	longest := scales[random.IntN(len(scales))]
	heaviest := []problem.Weight{2, 4, 16}[random.IntN(3)]
	span := longest*problem.Time(n)/problem.Time(machines) + 2
	length := func() problem.Time { return 1 + problem.Time(random.Int64N(int64(longest))) }
	moment := func() problem.Time { return problem.Time(random.Int64N(int64(span))) }
	windows, own, overdue, releases, unlike := sometimes(), random.IntN(2) == 0, sometimes(), sometimes(), sometimes()
	window := func() problem.Window {
		due := problem.At(moment())
		if overdue && sometimes() {
			due = problem.At(-moment())
		}
		if windows {
			due.To += moment() / 2
		}
		return due
	}
	shop := &problem.Shop{Machines: machines, Due: window()}
	for range n {
		weight := func() problem.Weight { return problem.Weight(random.Int64N(int64(heaviest))) }
		shop.Jobs = append(shop.Jobs, problem.Job{Length: length(), Alpha: weight(), Beta: weight()})
		var terms problem.Terms
		if own && !sometimes() {
			terms.Due = new(window())
		}
		if releases && !sometimes() {
			terms.Release = moment() / 2
		}
		if unlike && !sometimes() {
			for range machines {
				terms.Lengths = append(terms.Lengths, length())
			}
			if machines > 1 && sometimes() {
				terms.Lengths[random.IntN(machines)] = problem.Barred
			}
		}
		if own || releases || unlike {
			shop.Terms = append(shop.Terms, terms)
		}
	}
	for range max(random.IntN(8)-3, 0) {
		from := moment() - 1
		shop.Breaks = append(shop.Breaks, problem.Break{From: from, To: from + length() - 1, Machine: problem.Machine(random.IntN(machines+1) - 1)})
	}
	return shop
}
