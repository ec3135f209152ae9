package shops

import "testing"

func TestAGraphIsEmptyWithoutAPathForEachClassAndAnOfferForEachJob(t *testing.T) {
	const stopping, running = firstOffer, firstOffer + 1
	for roots, empty := range map[[2]node]bool{{running, stopping}: false, {running, dead}: true, {stopping, stopping}: true} {
		g := newGraph(&model{jobs: make([]job, 1), classes: make([]class, 2)})
		g.add(offer{take: done, job: stop})
		g.add(offer{take: stopping})
		if g.roots = roots[:]; (g.trimmed() == nil) != empty {
			t.Errorf("with the roots %v, empty must be %v", roots, empty)
		}
	}
}
