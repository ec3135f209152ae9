// Package arcflow bounds and proves factories on a time-expanded network, in which each lane runs a path.
//
// The Lagrangian relaxation drops three rules, and prices them instead: that each job runs once, that it waits for its
// predecessors, and subtour cuts within windows of time, without which a path would dodge changeovers by repeating
// jobs. L-BFGS tunes the multipliers on a smoothed dual. Arcs that no cheaper plan can use are then fixed out, and
// labelling or branching closes the gap. Floats only guide: each bound and each fixing is computed again in integers.
// Where neighbours of one family can change places, the network is split so that a path runs them only in the better
// order. A large factory first gets a quicker bound from prices on its lanes' time, which also lead to plans.
// docs/theory/arcflow.md has the proofs.
//
// These words are the package's own:
//
//   - A class is the lanes that differ at most in their mounted families. They share one network.
//   - A strand is the arcs that do the same thing at different times: run a job, change over, or stand idle.
//   - A span is a piece of a strand within which no cut begins or ends, so that its arcs have one price.
//   - A loose arc runs a job beside the lanes, where it holds up no other. It serves a job that starts past the
//     horizon, or is shorter than a cell of the grid.
//   - A guide is a grid whose lengths are rounded to the nearest cell. It gives multipliers, but no bound. Those of a
//     split guide get one on the unit grid.
//   - A family is ordered if any two neighbours in it can change places without another job noticing.
//   - The core is the arcs that carry flow in the smoothed solution.
package arcflow
