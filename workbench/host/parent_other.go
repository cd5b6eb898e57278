//go:build !linux

package host

import "os/exec"

// endWithParent does nothing: only Linux can tie a process to its parent. Close ends the plugin everywhere.
func endWithParent(*exec.Cmd) {}
