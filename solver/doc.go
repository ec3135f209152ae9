// Package solver finds optimal just-in-time schedules, and proves them so.
//
// Describe the jobs with package problem. Call [Solve] for the plain problem, which has one machine and one due date.
// Call [SolveShop] for several machines, own due dates, windows, release times or breaks. Call [SolveFactory] for
// changeovers, precedence, deadlines, pins, pauses or a previous plan, or to stop at a gap.
//
// A [Result] always holds a verified schedule and a valid lower bound, also after a time limit or a cancelled context.
// Its [Status] is [Optimal] only when the two are equal. Only a factory with deadlines or pins can end without a
// schedule, as [Infeasible] or [Unknown].
//
// The zero [Options] run the portfolio, which is the solver's own choice of methods:
//
//   - For the plain problem it first solves the compact formulation F2, which ignores that no job may start before time
//     0. If F2's early jobs fit before the due date, its schedule is optimal. Otherwise it races the methods of
//     [Options.Race]. They share the best schedule and bound, and the first proof stops the rest.
//   - A shop that says no more than the plain problem is solved in the same way. Any other goes to the method of
//     package dp/paths, with the local search beside it. If paths gives up, that goes on until the time or work limit.
//
// To add a method of your own, implement plugin.Method, plugin.ShopMethod or plugin.FactoryMethod, and append it to
// [DefaultRace].
package solver
