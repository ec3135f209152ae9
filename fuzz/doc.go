// Package fuzz hunts for wrong answers, in our methods and in yours.
//
// Implement plugin.Method and pass it to [CrossCheck]. That runs it on hundreds of awkward instances, holds every claim
// that it makes against brute force and the portfolio, and shrinks the first disagreement to a few jobs.
// [CrossCheckShops] does the same for a plugin.ShopMethod, and [CrossCheckFactories] for a plugin.FactoryMethod.
//
// [Instances], [Shops] and [Factories] are the generators behind them, for properties of your own with
// github.com/leanovate/gopter.
//
// The tests of this package hold our own methods against each other. CONTRIBUTING.md says
// what is checked against what.
package fuzz
