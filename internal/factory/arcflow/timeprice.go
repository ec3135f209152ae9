package arcflow

import "math"

// priceCurve is what the lanes of each class earn in a unit of their time. It is linear between knots.
type priceCurve struct {
	width float64
	knots [][]float64
}

// newPriceCurve takes the rewards less the costs of the flows, over the time that they have.
func (p *part) newPriceCurve() *priceCurve {
	c := &priceCurve{width: 2 * float64(p.meanLength())}
	for _, cells := range p.cells {
		c.knots = append(c.knots, make([]float64, int(float64(p.time(cells))/c.width)+2))
	}
	for id, flows := range p.flows {
		st := &p.strands[id]
		knots, room := c.knots[st.class], c.width*float64(len(p.list[st.class].lanes))
		for _, f := range flows {
			earned := -float64(st.cost)
			if st.mode != nil {
				earned = p.values[st.job] - float64(p.costOf(start{strandID(id), f.cell}))
			}
			if knot, part := c.locate(float64(p.time(f.cell) + st.length/2)); knot+1 < len(knots) && f.cell < p.cells[st.class] {
				knots[knot] += (1 - part) * f.amount * earned / room
				knots[knot+1] += part * f.amount * earned / room
			}
		}
	}
	for _, knots := range c.knots {
		knots[0] *= 2 // it has only half the time of the others
	}
	return c
}

func (c *priceCurve) locate(t float64) (knot int, part float64) {
	whole, part := math.Modf(t / c.width)
	return int(whole), part
}

func (c *priceCurve) at(class int, t float64) float64 {
	if knot, part := c.locate(t); knot+1 < len(c.knots[class]) {
		return max((1-part)*c.knots[class][knot]+part*c.knots[class][knot+1], 0)
	}
	return 0
}

// reprice charges a guide's arcs for the time that rounding has taken from them, and refunds what it has added. Its
// multipliers then fit the true lengths. It does nothing and returns false unless that moves an arc by more than least.
func (g *grid) reprice(c *priceCurve, least float64) bool {
	prices, most := make([][]float64, len(g.cells)), 0.0
	for k, cells := range g.cells {
		for t := range cells + 1 {
			price := c.at(k, float64(g.time(t)))
			if prices[k] = append(prices[k], price); g.timePrices != nil {
				price -= g.timePrices[k][t]
			}
			most = max(most, math.Abs(price)*float64(g.size)/2)
		}
	}
	if most > least {
		g.timePrices = prices
	}
	return most > least
}
