// Cddpage is the program inside the browser page. It is built for WebAssembly, and wrapped with the files of web/, by
//
//	go run ./scripts/page FILE
//
// The page's script shows what this program says and passes on what the user does. All reading, solving, checking and
// wording happens here, through the same flow as on the command line.
//
// The page runs several copies, each in a worker. The desk is the one that stays: it reads the sheet, checks and draws
// each plan, and writes the downloads. Each solve gets a copy of its own. The desk writes it an order, which is the
// shop in the solver's integers. It answers with each better plan and with its standing, which is the cost and the
// bound so far.
//
// Go in a browser has one thread that nothing can interrupt, so a solve never hears of Stop. The page ends its worker
// instead. The desk already has the best plan then, as it does if the worker runs out of memory.
package main
