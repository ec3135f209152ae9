// Package verify checks schedules and plans with arithmetic of its own.
//
// [Plan] takes a plan for a shop, from the solver or from anywhere else. It returns the plan's exact cost, or an
// [InfeasibleError] that lists the rules it breaks. [Schedule] does the same for the plain problem, and [FactoryPlan]
// for a factory. [BruteForce] and [BruteForceShop] find the optimum of a small problem by trying everything, which makes
// them the yardstick for a method that claims proofs.
//
// The package takes only the data of package problem, and none of its costs. So a fault in a method cannot cancel out
// against the same fault in its check.
package verify
