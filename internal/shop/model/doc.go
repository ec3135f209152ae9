// Package model is a shop as every part of the engine sees it.
//
// [Terms] give a job's cost, and a [Calendar] says when a machine can run a job, and so when that ends. Machines with
// the same lengths and breaks form a [Class]. The checkers in package verify and the time-indexed model share none of
// this, so that they stay independent.
//
// A [Factory] adds the rules: its [Step] is a job's Terms with its deadline, pin and previous place, its calendars know
// pauses, and [Changeovers] gives the time and price between two families.
//
// [Presolve] prepares a shop for the exact method. It leaves out the jobs without a penalty for tardiness, which can run
// last at no cost, and ranks the others by the end of their due window, then by their place in the shop.
//
// Give job j a weight ρⱼ > 0 that falls with its rank. A plan is canonical if it is optimal and, among the optimal
// plans, has the least Σ ρⱼ·pⱼ·Cⱼ. Each dominance rule names a change that would lower the cost, or keep it and lower
// that sum. So all rules hold together in every canonical plan, and a search needs to keep only those.
//
// The rules hold for all that a problem.Shop can say: unlike machines, due windows, releases and breaks. Each says which
// further features would break it.
package model
