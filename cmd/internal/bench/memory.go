package bench

import (
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// sampleEvery can be long: the runtime takes seconds to hand memory back, so a peak is still there to be seen.
const sampleEvery = 50 * time.Millisecond

// watchMemory releases what earlier work left behind, and returns a function that ends the watch and gives the most
// bytes held in between.
func watchMemory() (stop func() uint64) {
	debug.FreeOSMemory()
	done, peak := make(chan struct{}), make(chan uint64)
	go func() {
		ticker := time.NewTicker(sampleEvery)
		defer ticker.Stop()
		for most := uint64(0); ; {
			select {
			case <-ticker.C:
				most = max(most, heldMemory())
			case <-done:
				peak <- max(most, heldMemory())
				return
			}
		}
	}()
	return func() uint64 {
		close(done)
		return <-peak
	}
}

func heldMemory() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}
