package host

import (
	"os/exec"
	"syscall"
)

// endWithParent keeps a plugin from outliving a host that was killed, or a test run that timed out.
func endWithParent(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
}
