//go:build !js

package main

import (
	"fmt"
	"os"
)

func main() {
	fmt.Fprintln(os.Stderr, "cddpage runs only inside its page. Build that with: go run ./scripts/page FILE")
	os.Exit(2)
}
