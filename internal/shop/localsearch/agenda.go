package localsearch

import (
	"math"

	"github.com/cddsolve/cddsolve/internal/shop/construct"
	"github.com/cddsolve/cddsolve/internal/shop/construct/beam"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// An origin is the plan from which a cooling starts.
type origin uint8

const (
	fromBest   origin = iota
	fromBeam          // a new one, by beam search
	fromWishes        // a new one, by the wishes of a relaxation
)

// An approach is one way to look for a better plan: a cooling of the best plan, or of a new one. An attempt is one use of
// it.
type approach struct {
	from  origin
	heat  heat    // at which its cooling starts
	share float64 // of the work, while no approach does better than another
}

// No one heat suits all shops: a long list with few dates needs a low one, and a short list with many dates a high one.
var approaches = [...]approach{
	{fromBeam, 0.1, 4}, {fromBest, 0.03, 1}, {fromBest, 0.2, 1}, {fromBest, 0.005, 0.5}, {fromBest, 1, 0.5}, {fromBest, 3, 0.3},
	{fromBest, 40, 0.1}, {fromWishes, 0.15, 5}, {fromWishes, 0.05, 5},
}

const (
	// firstWork is the work of an approach's first cooling, for each job.
	firstWork = 5000
	// growth is how much longer an approach's attempts get after one that failed.
	growth = 1.5
	// beamWork is the work of a beam search, in coolings.
	beamWork = 6
	// Each beam search draws its beam.Settings.Lead from a range.
	leastLead, leadRange = 0.25, 0.3
	// discount is the part of a successful attempt's work that counts against the share of its approach.
	discount = 0.25
)

// agenda is where Improve stands.
type agenda struct {
	records [len(approaches)]record
	attempt attempt

	beam    *beam.Search // while it runs
	cooling cooling
	charges *beam.Charges // until the guide is made
}

// record is how an approach has fared.
type record struct {
	failures int
	charged  float64 // work
}

type attempt struct {
	approach int
	work     plugin.Work  // so far
	toBeat   problem.Cost // 0 before the first attempt
}

// SetCharges lets Improve also build plans by beam search, which are mostly far better than annealing alone finds.
func (s *Searcher) SetCharges(charges beam.Charges) {
	s.agenda, s.guide = agenda{charges: &charges}, nil
}

// SetWishes lets Improve also start from the places that a relaxation gives the jobs. It takes one wish for each job, in
// order of time, and does not change them.
func (s *Searcher) SetWishes(wishes []construct.Wish) { s.wishes = wishes }

// Improve searches on for some work, and reports whether the best plan got better. The next call goes on where this one
// ends.
func (s *Searcher) Improve(work plugin.Work, spend func(plugin.Work) bool) bool {
	before, until, a := s.Cost(), s.work+work, &s.agenda
	for going := s.start(spend); going && s.work < until; {
		began := s.work
		switch {
		case a.charges != nil:
			going = s.makeGuide(spend)
		case a.beam != nil:
			s.advanceBeam()
			going = s.report(spend)
		case s.work < a.cooling.began+a.cooling.length:
			going = s.cool(a.cooling, until, spend)
		default:
			s.beginAttempt()
			going = s.report(spend)
		}
		a.attempt.work += s.work - began
	}
	return s.Cost() < before
}

func (s *Searcher) makeGuide(spend func(plugin.Work) bool) (going bool) {
	going = true
	s.guide = beam.NewGuide(s.shop, s.calendars, *s.agenda.charges, func(work plugin.Work) bool {
		s.work += work
		going = s.work-s.reported < reportEvery || s.report(spend)
		return going
	})
	if going {
		s.agenda.charges = nil
	}
	return going
}

// beginAttempt books the last attempt, and turns to the approach that is furthest behind its share.
func (s *Searcher) beginAttempt() {
	a := &s.agenda
	if last := &a.records[a.attempt.approach]; s.Cost() < a.attempt.toBeat {
		last.charged += discount * float64(a.attempt.work)
	} else if a.attempt.toBeat > 0 {
		last.charged += float64(a.attempt.work)
		last.failures++
	}
	a.attempt = attempt{toBeat: s.Cost()}
	least := math.Inf(1)
	for i, way := range approaches {
		if load := a.records[i].charged / way.share; load < least && (way.from != fromBeam || s.guide != nil) && (way.from != fromWishes || s.wishes != nil) {
			a.attempt.approach, least = i, load
		}
	}
	way := approaches[a.attempt.approach]
	if way.from == fromBeam {
		width := s.guide.WidthFor(beamWork * s.coolingWork())
		a.beam = s.guide.Start(beam.Settings{Width: width, Phase: s.random.Fraction(), Lead: leastLead + leadRange*s.random.Fraction()})
		return
	}
	if way.from == fromWishes {
		s.place(s.wishes)
	} else {
		s.saveIfBest()
		s.load(s.best)
	}
	a.cooling = s.newCooling(s.coolingWork(), way.heat)
}

// coolingWork returns the length of the current attempt's cooling.
func (s *Searcher) coolingWork() plugin.Work {
	failures := s.agenda.records[s.agenda.attempt.approach].failures
	return plugin.Work(firstWork * float64(len(s.places)) * math.Pow(growth, float64(failures)))
}

func (s *Searcher) advanceBeam() {
	a := &s.agenda
	work, over := a.beam.Advance(reportEvery)
	if s.work += work; !over {
		return
	}
	if wishes := a.beam.Wishes(); wishes != nil {
		s.place(wishes)
		a.cooling = s.newCooling(s.coolingWork(), approaches[a.attempt.approach].heat)
	}
	a.beam = nil
}
