// Cddpage is the program inside the browser page. It is built for WebAssembly, and wrapped with the files of web/, by
//
//	go run ./scripts/page FILE
//
// The page's script shows what this program says and passes on what the user does. All reading, solving, checking and
// wording happens here, through the same flow as on the command line. program.go lists the calls, and a test writes their
// types to web/app/messages.js, against which the script is checked.
//
// A project is all that the planner has given: files, the corrections to their tables, settings, and the last plan. It
// never changes. Each change makes a new one and hands it to commit, so undo is a step back in a list, and the text that
// the browser stores is that list. A table holds only how it differs from its file. Its settings, answers and plan
// belong to it, and count while it is the table of jobs.
//
// The page runs several copies of the program, each in a worker. The desk is the one that stays: it holds the projects,
// reads them, checks and draws each plan, and writes the downloads. Each solve gets a copy of its own. The desk writes it
// an order, which is the problem in the solver's integers. It answers with each better plan and with its standing, which
// is the cost and the bound so far. A plan has the key of its problem, and stands for as long as the project gives that key.
//
// Go in a browser has one thread that nothing can interrupt, so a solve never hears of Stop. The page ends its worker
// instead. The desk already has the best plan then, as it does if the worker runs out of memory.
package main
