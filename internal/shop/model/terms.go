package model

import "github.com/cddsolve/cddsolve/problem"

// Terms are a job's penalties and dates: all that its cost depends on, beside its end.
type Terms struct {
	Alpha, Beta problem.Weight
	Due         problem.Window
	Release     problem.Time
}

// TermsOf returns the terms of job j of a shop.
func TermsOf(shop *problem.Shop, j int) Terms {
	return Terms{shop.Jobs[j].Alpha, shop.Jobs[j].Beta, shop.DueOf(j), shop.Release(j)}
}

func cost[N problem.Cost | float64](t *Terms, end problem.Time) N {
	return N(t.Alpha)*N(max(t.Due.From-end, 0)) + N(t.Beta)*N(max(end-t.Due.To, 0))
}

// Cost returns the weighted earliness and tardiness of an end up to the shop's horizon.
func (t *Terms) Cost(end problem.Time) problem.Cost { return cost[problem.Cost](t, end) }

// FloatCost is Cost for any end, however late.
func (t *Terms) FloatCost(end problem.Time) float64 { return cost[float64](t, end) }

// Slope returns what the job costs more if it ends one unit after a time.
func (t *Terms) Slope(end problem.Time) problem.Weight {
	var slope problem.Weight
	if end >= t.Due.To {
		slope = t.Beta
	}
	if end < t.Due.From {
		slope = -t.Alpha
	}
	return slope
}

// BestStart returns the first of the cheapest starts of a job that has a machine to itself.
func (t *Terms) BestStart(length problem.Time) problem.Time { return max(t.Due.From-length, t.Release) }

// EndsWithin returns the ends from 0 to last that cost at most so much, which is not negative. From passes To if there
// is none.
func (t *Terms) EndsWithin(most problem.Cost, last problem.Time) problem.Window {
	ends := problem.Window{To: last}
	if t.Alpha > 0 {
		ends.From = max(t.Due.From-problem.Time(most)/problem.Time(t.Alpha), 0)
	}
	if t.Beta > 0 {
		ends.To = t.Due.To + min(problem.Time(most)/problem.Time(t.Beta), last-t.Due.To)
	}
	return ends
}
