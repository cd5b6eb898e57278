package main

import (
	"os"
	"runtime/debug"
)

// ballast counts as heap, but is never touched and so takes no memory.
var ballast []byte //nolint:unused // It only has to stay alive.

// paceCollector lets the heap grow by a fifth of what is in use, plus 12 MB.
// Go's default collects a small heap several times during one read, and lets a
// large one double. It has no setting for a fixed allowance, hence the ballast.
func paceCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		ballast = make([]byte, 60<<20)
		debug.SetGCPercent(20)
	}
}
