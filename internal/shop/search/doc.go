// Package search steers the exact method for shops, and the local search when it runs alone. docs/theory/paths.md
// explains the method and proves its rules.
//
// A run has five stages, each with a package beside this one:
//
//  1. Simulated annealing and beam search find a good plan, and go on improving it (construct, localsearch).
//  2. Capacity multipliers give a first Lagrangian bound at any size, and rule out most places of each job
//     (lagrange/capacity).
//  3. The places left become a graph of what one machine can do (model, network).
//  4. Dual ascent on the assignment multipliers raises the bound, and fixes arcs by their reduced cost
//     (lagrange/assignment).
//  5. A sweep over the rest finds the best plan or shows that there is none (labelling).
//
// Where the horizon is long, two steps come before the third, unless the solve certifies. Coarse grids give the first
// assignment multipliers (lagrange/coarse). The jobs are split by their dates (parts), each part gets a search like this
// one, and their bounds add up.
//
// Where like machines never wait and the first jobs are all on time, the graph is reversed after the fourth stage has
// begun, unless the solve certifies. Its sweeps then start from the machines' ends, where the costs are.
//
// The cutoff is the most that a plan may cost and still be sought. A node of the search tree is the set of plans that a
// graph holds, and it is closed once none of them can be within the cutoff. If a sweep is too dear, the graph is refined
// by adjacent dominance or state-space augmentation, or else strong branching splits the node on one job.
//
// The work grows steeply with the gap from the bound to the cutoff. So the search deepens iteratively, in passes with a
// rising cutoff. A pass that finds no plan raises the bound past its cutoff. It always works on the leaf with the least
// bound, so the bound also rises as it goes. A node's room is the gap that its sweep has to cross, and the reach is the
// room that sweeps have lately crossed. Beyond the reach, a node tries branchings first, and else sweeps only up to an aim
// below the cutoff.
//
// Floats choose multipliers and branchings. Every bound and deletion is computed in integers, and is recorded as a step
// of the certificate (steps).
//
// Each goroutine of a run is an explorer. The first leads the proof, and forks others for nodes. On a thread that they
// leave idle, the helper runs the local search and, as errands, the beams of the root. It yields to work that they
// share.
package search
