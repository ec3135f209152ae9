// Package convex is the map of the engine that proves the plain problem: one machine and one due date. It has no code
// of its own. The methods convex and dp, and the portfolio's F2 check, are three ways to run package search.
//
// # The idea
//
// Once each job has a side of the due date, the best order on each side is known. The cost is then a convex quadratic
// function of those choices, so each of its tangents is a lower bound. The best tangent is so close to the optimum that
// it settles the side of nearly every job. A tree search and a dynamic programme settle the rest.
//
// Floats choose where to touch the function. The tangent itself is computed in integers, so a poor choice costs time
// and never correctness.
//
// # The packages
//
// Each uses only those above it.
//
//	wide     128-bit integers
//	kinds    merges identical jobs, sorts them, and turns a choice of sides into a schedule
//	relax    finds a good point of the relaxation, in floats; nothing here is trusted
//	cases    sets of schedules, their exact bounds, and the rules that narrow them
//	sweep    the dynamic programme over one case
//	proof    writes the steps of a certificate
//	search   the tree of cases, its passes and its threads
//
// # The words
//
// For the jobs:
//
//   - A kind is all the jobs with the same length, α and β. Only how many of them are early matters.
//   - The α order lists the kinds by falling α/p, and the β order by falling β/p. Early jobs stand in the first and
//     tardy jobs in the second, from the due date outwards. A kind is inside those that follow it.
//   - The straddler is the job that starts before the due date and ends after it, if there is one.
//   - A load is a sum of lengths.
//
// For sets of schedules:
//
//   - A case is a set of schedules. Some of its jobs are committed to a side, and the others are free.
//   - An item is the free jobs of one kind in a case. A choice says how many jobs of each item are early.
//   - A candidate is an item of which one job may still be the straddler.
//   - The room is the time before the due date that the committed jobs leave.
//
// For bounds:
//
//   - The relaxation lets a job be partly early and partly tardy. A point is one such division of the free jobs, and
//     the price is what the relaxation charges for a unit of early time.
//   - The tangent at a point gives a case its bound. A schedule's excess is its cost less that bound.
//   - A job's reduced cost is the excess that it adds by standing on its worse side.
//   - The cutoff is the highest cost still sought, and the gap is the cutoff less the bound.
//   - To fix a job is to commit it because its reduced cost passes the gap. To screen a candidate is to rule out its
//     straddling for a like reason.
//
// For the search:
//
//   - A pass searches all cases for a schedule that costs at most its aim. If it finds none, the bound rises past the aim.
//   - An explorer is one goroutine of a pass. The director is the explorer that starts the passes.
//   - An insider is a plugin.Task that also shares its sorted kinds and takes certificate steps, as the solver's do.
//
// For the dynamic programme:
//
//   - A sweep is one run of it. It decides one item in each stage, and a layer is its states after a stage.
//   - An item is pending when one order has passed it and the other has not, so that a state must remember its count.
//   - A beam is a trial sweep that keeps only the most promising states.
//   - The cost-to-go is a table of lower bounds on the excess that the later stages add.
//   - An exit ends a sweep early, with a straddler and with all the remaining jobs on one side.
//   - A trail records the choices that led to a state.
//
// # The derivations
//
//	the cost as a convex function         package cases
//	the tangent and the excess            cases.Tangent
//	fixing and screening                  cases.Tangent.Fixings and Screen
//	the rule that allows exits            cases.Case.OneSided
//	the exact step of the relaxation      relax/chain.go
//	the programme and its rounding        package sweep
//	the bound for constant weights        search/sorting.go
//
// docs/theory/plain.md tells how these work together. docs/theory/certificates.md proves, in full, every rule that a
// certificate uses.
package convex
