package termtext

import (
	"math/big"
	"slices"
)

// Round rounds an amount that has no finite decimal to two places. It keeps more if that is needed to tell it from 0
// and from the amounts shown beside it, so that a cost never looks equal to a lower bound.
func Round(amount *big.Rat, beside ...*big.Rat) *big.Rat {
	all := append([]*big.Rat{amount, new(big.Rat)}, beside...)
	slices.SortFunc(all, (*big.Rat).Cmp)
	places := 2
	for !staysInOrder(all, places) {
		places++
	}
	return roundTo(amount, places)
}

func staysInOrder(amounts []*big.Rat, places int) bool {
	for i, next := range amounts[1:] {
		if roundTo(amounts[i], places).Cmp(roundTo(next, places)) != amounts[i].Cmp(next) {
			return false
		}
	}
	return true
}

func roundTo(amount *big.Rat, places int) *big.Rat {
	if _, finite := amount.FloatPrec(); !finite {
		amount, _ = new(big.Rat).SetString(amount.FloatString(places))
	}
	return amount
}
