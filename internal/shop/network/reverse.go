package network

// Reversed returns the graph that has the same paths, each from its end to its beginning. The graph must be a piece
// graph of a model that never waits.
//
// A machine first takes the Stop arc of the time at which it ends, and at time 0 a Stop arc that leads to Done. Ends
// that are too early for a canonical plan are left out.
func (g *Graph) Reversed() *Graph {
	r := &Graph{Model: g.Model, Arcs: make([]Arc, FirstArc, len(g.Arcs)+len(g.Roots)), Roots: make([]Node, len(g.Roots)), Backward: true}
	firstEnd := g.Model.FirstEnd()
	// into leads to the arcs by which a path can have come to each node.
	into := make([]Node, len(g.Arcs))
	add := func(o Arc, take Node, chain *Node) {
		o.Take, o.Skip = take, *chain
		*chain, r.Arcs = Node(len(r.Arcs)), append(r.Arcs, o)
	}
	for c, root := range g.Roots {
		if root != Dead {
			add(Arc{Job: Stop, Class: int32(c)}, Done, &into[root])
		}
	}
	for v := Node(len(g.Arcs) - 1); v >= FirstArc; v-- {
		// In a piece graph no other arc skips to where this one does, and those that lead there are still to come.
		o := g.Arcs[v]
		if into[o.Skip] = into[v]; o.Take != Done {
			add(o, into[v], &into[o.Take])
		} else if o.Start >= firstEnd {
			add(o, into[v], &r.Roots[o.Class])
		}
	}
	return r.trimmed()
}
