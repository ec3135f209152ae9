package main

import (
	"runtime/debug"
	"syscall/js"
)

// heapLimit makes the garbage collector work harder well before the 4 GiB at which WebAssembly's memory ends.
const heapLimit = 2 << 30

func main() {
	debug.SetMemoryLimit(heapLimit)
	p := program{tell: func(event event, content []byte) { js.Global().Call("tell", string(event), toJS(content)) }}
	js.Global().Set("answer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		given := make([]byte, args[2].Length())
		js.CopyBytesToGo(given, args[2])
		reply, content, err := p.answer(args[0].String(), []byte(args[1].String()), given)
		answer := map[string]any{"reply": string(reply), "bytes": toJS(content)}
		if err != nil {
			answer["error"] = err.Error()
		}
		return answer
	}))
	select {}
}

func toJS(content []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(content))
	js.CopyBytesToJS(array, content)
	return array
}
