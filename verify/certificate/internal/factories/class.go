package factories

import (
	"errors"
	"slices"
)

// class is the network that some lanes share. A lane is in a state after a job of that state.
type class struct {
	*network
	grid
	own     []*lane
	members [][]member // by state
	// changes are from each state, and then from each lane before its first job, to each state. Their times are cells.
	changes table
	turns   [][]strand // the changeovers between states
	idles   []strand   // by state
}

// member is a job of a state.
type member struct {
	*option
	strand
}

const mostNetworkCells = 1 << 30

// readClass adds the values of a class's lanes to the bound.
func (n *network) readClass() error {
	if err := n.Expect("class"); err != nil {
		return err
	}
	sizes, err := numbers[int64](n.Reader, 4, 0, mostNetworkCells)
	if err != nil {
		return err
	}
	cells, free, states, cuts := int(sizes[0]), sizes[1] > 0, sizes[2], sizes[3]
	if int64(cells) > int64(never/n.cellWidth) {
		return errors.New("the cells reach past 2^62")
	}
	c, held := &class{network: n, grid: grid{width: n.cellWidth, cells: cells}}, n.held
	defer func() { n.held = held }()
	if c.own, err = c.readLanes(n.covered); err != nil {
		return err
	}
	if err := c.readStates(states, free); err != nil {
		return err
	}
	dearest := n.dearest
	for range cuts {
		price, err := c.readCut()
		if err != nil {
			return err
		}
		dearest = dearest.Add(wide(price))
	}
	// A path has at most two arcs for each cell. Sums so far may have wrapped round, but are not used unless this holds.
	if dearest.Times(2*int64(cells) + 2).Above(wide(unreachable / 2)) {
		return errors.New("the values of paths could pass 2^60")
	}
	c.priceJobs()
	return c.addPaths()
}

// readLanes reads the rest of a line, which names the lanes of a class, and marks them.
func (c *checker) readLanes(covered []bool) (own []*lane, err error) {
	for len(own) == 0 || c.More() {
		number, err := c.Number(1, int64(len(c.lanes)))
		if err != nil {
			return nil, err
		}
		l := c.lanes[number-1]
		if own = append(own, l); covered[l.index] || !l.isLike(own[0]) {
			return nil, errors.New("a lane is in a class already, or unlike the first")
		}
		covered[l.index] = true
	}
	return own, nil
}

// readStates sees that each job is in a state, unless it cannot run on the class within the aim.
func (c *class) readStates(count int64, free bool) error {
	left := map[*job]*option{}
	for _, o := range c.own[0].options {
		left[o.job] = o
	}
	for range count {
		if err := c.Expect("state"); err != nil {
			return err
		}
		var members []member
		for c.More() {
			job, err := c.readJob()
			if err != nil {
				return err
			}
			o := left[job]
			if delete(left, job); o == nil || !free && len(members) > 0 && members[0].family != o.family {
				return errors.New("a job is named twice, cannot run here, or has another family than the first")
			}
			m := member{o, strand{cells: c.cellsIn(o.length)}}
			if first, last := o.curve(o.first, o.last, atCost, nil).upTo(c.aim); first <= last {
				m.strand.first = c.cellsIn(first)
				if m.values, err = c.allocate(c.cellsIn(last) - m.strand.first + 2); err != nil {
					return err
				}
			}
			members = append(members, m)
		}
		c.members = append(c.members, members)
		if err := c.hold(16*(c.cells+16)*(len(c.members)+1) + 16*len(c.own)); err != nil {
			return err
		}
	}
	for _, o := range left {
		if o.curve(o.first, o.last, atCost, nil).leastFrom(0) <= c.aim {
			return errors.New("a job that can run here is in no state")
		}
	}
	return c.findChanges(free)
}

func (c *class) allocate(cells int) ([]cost, error) {
	if err := c.hold(8 * cells); err != nil {
		return nil, err
	}
	return make([]cost, cells), nil
}

// findChanges takes the least changeovers of the lanes, also by way of jobs that are shorter than a cell.
func (c *class) findChanges(free bool) error {
	row := func(from int, lanes []*lane) []change {
		row := make([]change, len(c.members))
		for to, members := range c.members {
			for i := 0; i < len(lanes) && c.budget.Err() == nil; i++ {
				if !free && len(members) > 0 {
					own := c.change(lanes[i], c.families[from], c.families[members[0].family])
					if own.time = time(c.cellsIn(own.time)); i > 0 {
						own = change{min(own.time, row[to].time), min(own.cost, row[to].cost)}
					}
					row[to] = own
				}
			}
		}
		return row
	}
	for _, members := range c.members {
		from := 0
		if len(members) > 0 {
			from = members[0].family
		}
		c.changes = append(c.changes, row(from, c.own))
	}
	for i, l := range c.own {
		c.changes = append(c.changes, row(l.mounted, c.own[i:i+1]))
	}
	for state, members := range c.members {
		if err := c.budget.Err(); err != nil {
			return err
		}
		if slices.ContainsFunc(members, member.isShort) {
			c.changes.bridge(state, 0)
		}
		c.idles, c.turns = append(c.idles, strand{values: make([]cost, c.cells+1)}), append(c.turns, make([]strand, len(c.members)))
		for to := range c.members {
			c.turns[state][to].values = make([]cost, c.cells+1)
		}
	}
	return nil
}

func (m member) isShort() bool { return m.cells == 0 }

// readCut charges the arcs for a subtour cut, and returns its price. Within a window, the changeovers among some states link
// jobs into runs, so they are fewer than those jobs and the lanes that idle there as the window opens.
func (c *class) readCut() (cost, error) {
	if err := c.Expect("cut"); err != nil {
		return 0, err
	}
	number, err := c.Number(0, int64(never))
	if err != nil {
		return 0, err
	}
	window, err := numbers(c.Reader, 2, 0, int64(c.cells))
	if err != nil {
		return 0, err
	}
	spared, err := c.readJob()
	if err != nil {
		return 0, err
	}
	var states []int
	for c.More() {
		state, err := c.Number(1, int64(len(c.members)))
		if err != nil {
			return 0, err
		}
		if slices.Contains(states, int(state)-1) {
			return 0, errors.New("it names a state twice")
		}
		states = append(states, int(state)-1)
	}
	price, from, to := cost(number), int(window[0]), int(window[1])
	for _, state := range states {
		for _, next := range states {
			c.turns[state][next].charge(from, to-int(c.changes[state][next].time), price)
		}
		for i := range c.members[state] {
			if m := &c.members[state][i]; m.job != spared && !m.isShort() {
				m.charge(from-m.cells, to, -price)
			}
		}
		c.idles[state].charge(from-1, from, -price)
	}
	return price, c.budget.Err()
}

// priceJobs completes the values of the jobs' arcs, and lets those run loose that no path takes.
func (c *class) priceJobs() {
	for _, members := range c.members {
		for i := range members {
			m := &members[i]
			for _, w := range c.waits[m.job.index] {
				// A start counts only in the cells that are wholly in time, and an end in all that partly are.
				if !w.ofEnd {
					m.charge(0, c.cellsIn(m.working(w.by+1)), w.price)
				} else if last := m.endingBy(w.by); last >= 0 {
					m.charge(0, c.cellsIn(last)+1, -w.price)
				}
			}
			m.total()
			costs := c.byCell(m.curve(m.option.first, m.last, atCost, nil), m.strand.first, len(m.values)-1)
			for k, least := range costs {
				if m.values[k] += c.scale*min(least, c.aim) - c.rewards[m.job.index]; least > c.aim {
					m.values[k] = unreachable
				} else if m.isShort() || m.strand.first+k == c.cells {
					c.loose[m.job.index] = min(c.loose[m.job.index], m.values[k])
				}
			}
		}
	}
}

// addPaths finds, backwards, the least value from each cell of a lane that has ended a job of a state or is ready for one.
func (c *class) addPaths() error {
	states := len(c.members)
	done, ready := make([]cost, (c.cells+1)*states), slices.Repeat([]cost{unreachable}, (c.cells+1)*states)
	turn := func(from, to, cell int) cost {
		change := c.changes[from][to]
		if value := ready[min(cell+int(change.time), c.cells)*states+to]; change.cost <= c.aim && value < unreachable {
			return value + c.scale*change.cost
		}
		return 2 * unreachable
	}
	long := make([]int, states)
	for state, members := range c.members {
		c.members[state] = slices.DeleteFunc(members, member.isShort)
		long[state] = len(c.members[state])
		c.idles[state].total()
		for to := range states {
			c.turns[state][to].total()
		}
	}
	for cell := c.cells - 1; cell >= 0; cell-- {
		for state, members := range c.members {
			least := &ready[cell*states+state]
			for i := range members {
				if m := &members[i]; m.at(cell) < unreachable {
					*least = min(*least, m.at(cell)+done[min(cell+m.cells, c.cells)*states+state])
				}
			}
		}
		for state := range states {
			least := c.idles[state].values[cell] + done[(cell+1)*states+state]
			for to := range states {
				if to != state || long[state] > 1 {
					least = min(least, c.turns[state][to].values[cell]+turn(state, to, cell))
				}
			}
			done[cell*states+state] = least
		}
		if err := c.budget.Err(); err != nil {
			return err
		}
	}
	for i := range c.own {
		var least cost
		for at := range c.cells * states {
			least = min(least, turn(states+i, at%states, at/states))
		}
		c.value = c.value.Add(wide(least))
	}
	return c.budget.Err()
}
