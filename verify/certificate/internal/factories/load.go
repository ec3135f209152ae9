package factories

import (
	"errors"

	"github.com/cddsolve/cddsolve/verify/certificate/internal/exact"
)

// load checks that some jobs need more working time than their lanes have, from the first of their starts to the last of
// their ends.
func (c *checker) load() error {
	named, used := make([]bool, len(c.jobs)), make([]bool, len(c.lanes))
	from, to, stranded := never, time(0), false
	var excess exact.Int
	for c.More() {
		job, err := c.readJob()
		if err != nil {
			return err
		}
		if named[job.index] {
			return errors.New("it names a job twice")
		}
		least := never
		for _, o := range job.options {
			from, to, least, used[o.lane.index] = min(from, o.real(o.first)), max(to, o.end(o.last)), min(least, o.length), true
		}
		named[job.index], stranded, excess = true, stranded || len(job.options) == 0, excess.Add(wide(least))
	}
	for i, l := range c.lanes {
		if used[i] {
			excess = excess.Sub(wide(l.working(to) - l.working(from)))
		}
	}
	if !stranded && excess.Sign() <= 0 {
		return errors.New("the machines have time for these jobs")
	}
	return nil
}
