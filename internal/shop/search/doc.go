// Package search steers the exact method for shops. docs/theory/paths.md explains it and proves its rules.
//
// A run has five stages, each with a package beside this one:
//
//  1. A local search finds a good plan (local), and goes on improving it in a share of the time.
//  2. Capacity multipliers on machine time give a first bound at any size, and rule out most places of each job (charge).
//  3. The places left become a graph of what one machine can do (model, graph).
//  4. Multipliers on the jobs raise the bound, and drop the arcs that no cheap plan takes (multipliers, minimisation).
//  5. A sweep over the rest finds the best plan or shows that there is none (sweep).
//
// The cutoff is the most that a plan may cost and still be sought. A node is the set of plans that a graph holds, and
// it is closed once none of them can be within the cutoff. If a sweep is too dear, the graph is refined so that it has
// fewer false paths, or else the node is parted in two by a branching about one job.
//
// The work grows steeply with the distance from the bound to the cutoff. So the search goes in passes, each with a
// ceiling that caps the cutoff. A pass that finds no plan raises the bound past its ceiling.
//
// Floats choose capacity multipliers, multipliers and branchings. Every bound and deletion is computed in integers, and
// is recorded as a step of the certificate (steps).
package search
