package local

import (
	"github.com/cddsolve/cddsolve/dp/internal/local/beam"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// agenda is where Improve stands. It makes one attempt after another, each a little longer than the last.
type agenda struct {
	size           plugin.Work // of the last attempt
	beams, reheats int         // the attempts of each kind so far

	beam    *beam.Search // while it runs; a cooling then polishes its plan
	cooling cooling
	parked  layout // the cooling's plan, while other work is done
	rents   *rents // until the guide is made
}

type rents struct {
	rent   beam.Rent
	memory plugin.Bytes
}

// heats are the starting temperatures that reheats take in turn, as multiples of the scale. No one suits all shops: a
// long list with few dates needs a low one, and a short list with many dates a high one.
var heats = [...]float64{0.03, 1, 0.2, 3, 0.5}

// SetRents gives the price of the machines' time, from a Lagrangian relaxation. Improve then also builds plans by beam
// search, within about the given memory, and those are mostly far better than annealing alone finds. It calls rent
// during its next call.
func (s *Searcher) SetRents(rent func(m problem.Machine, until problem.Time) float64, memory plugin.Bytes) {
	s.agenda, s.guide = agenda{rents: &rents{rent, memory}}, nil
}

// Improve searches on for some work, and reports whether the best plan got better. The next call goes on where this one
// ends.
func (s *Searcher) Improve(work plugin.Work, spend func(plugin.Work) bool) bool {
	before, until, a := s.Cost(), s.work+work, &s.agenda
	for going := s.start(spend); going && s.work < until; {
		switch {
		case a.rents != nil:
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
	}
	return s.Cost() < before
}

func (s *Searcher) makeGuide(spend func(plugin.Work) bool) (going bool) {
	s.saveIfBest()
	busy := problem.Window{From: s.best.ends[0]}
	for j, end := range s.best.ends {
		busy.From, busy.To = min(busy.From, end-s.shop.Length(j, s.best.machines[j])), max(busy.To, end)
	}
	going = true
	s.guide = beam.NewGuide(s.shop, s.calendar, s.agenda.rents.rent, busy, s.agenda.rents.memory, func(work plugin.Work) bool {
		s.work += work
		going = s.work-s.reported < reportEvery || s.report(spend)
		return going
	})
	if going {
		s.agenda.rents = nil
	}
	return going
}

func (s *Searcher) beginAttempt() {
	a := &s.agenda
	a.size = max(plugin.Work(tune.first)*plugin.Work(len(s.places)), plugin.Work(tune.growth*float64(a.size)))
	if s.guide != nil && float64(a.beams) <= tune.beams*float64(a.reheats) {
		width := s.guide.WidthFor(plugin.Work(tune.wide * float64(a.size)))
		a.beam = s.guide.Start(beam.Settings{Width: width, Phase: s.random.fraction(), ByMachine: a.beams%3 != 2})
		a.beams++
		return
	}
	s.saveIfBest()
	s.load(s.best)
	a.cooling = s.newCooling(a.size, tune.hot*heats[a.reheats%len(heats)])
	a.reheats++
}

func (s *Searcher) advanceBeam() {
	a := &s.agenda
	work, over := a.beam.Advance(reportEvery)
	if s.work += work; !over {
		return
	}
	if wishes := a.beam.Wishes(); wishes != nil {
		s.place(wishes)
		a.cooling = s.newCooling(plugin.Work(tune.polish*float64(a.size)), tune.warm)
	}
	a.beam = nil
}

// aside does other work with the current plan, and then lets an unfinished cooling of Improve go on.
func (s *Searcher) aside(other func()) {
	a, began := &s.agenda, s.work
	if began >= a.cooling.began+a.cooling.length {
		other()
		return
	}
	if a.parked.ends == nil {
		a.parked = newLayout(len(s.places))
	}
	s.store(a.parked)
	other()
	s.saveIfBest()
	s.load(a.parked)
	a.cooling.began += s.work - began
}

func (s *Searcher) newCooling(length plugin.Work, heat float64) cooling {
	return cooling{s.work, length, heat * s.scale, min(heat/tune.fall, tune.cold) * s.scale}
}

// Anneal runs one cooling from the best plan, and reports whether that got better.
func (s *Searcher) Anneal(work plugin.Work, spend func(plugin.Work) bool) bool {
	before := s.Cost()
	if s.start(spend) {
		s.aside(func() {
			s.saveIfBest()
			s.load(s.best)
			s.cool(s.newCooling(work, tune.hot), s.work+work, spend)
		})
	}
	return s.Cost() < before
}
