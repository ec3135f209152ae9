// Package solver finds optimal schedules for the common due date problem, and proves them so.
//
// Describe the jobs with package problem and call [Solve]. The zero [Options] run the portfolio:
//
//  1. It solves the compact formulation F2, which ignores that no job may start before time 0. If F2's early jobs fit
//     before the due date, its schedule is optimal.
//  2. Otherwise it races the methods of [Options.Race]. They share the best schedule and bound, and the first proof
//     stops the rest.
//
// A [Result] always holds a verified schedule and a valid lower bound, also after a time limit or a cancelled context.
// Its [Status] is [Optimal] only when the two are equal.
//
// To add a method of your own, implement plugin.Method and append it to [DefaultRace].
package solver
