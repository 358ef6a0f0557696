package cli

import (
	"context"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
)

// callerFolder is set by a client, such as the Python package, that runs the command
// on files in a temporary folder of its own, and holds standard input open.
const callerFolder = "RAILMILP_CALLER_FOLDER"

// tieToCaller lets such a client interrupt the command on any system, by a byte on
// standard input. The end of that input means that the client has been killed: the
// command then stops too, and the returned function removes the folder.
func tieToCaller(env *environment) (leave func()) {
	folder := os.Getenv(callerFolder)
	if !strings.HasPrefix(filepath.Base(folder), "railmilp-call-") {
		return func() {}
	}
	_ = os.Unsetenv(callerFolder) // the programs that we start have no such caller
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	var interrupt context.CancelFunc
	env.ctx, interrupt = context.WithCancel(env.ctx)
	env.stdin = strings.NewReader("")
	var orphaned atomic.Bool
	go func() {
		for !orphaned.Load() {
			_, err := os.Stdin.Read(make([]byte, 1))
			orphaned.Store(err != nil)
			interrupt()
		}
	}()
	return func() {
		if orphaned.Load() {
			_ = os.RemoveAll(folder) // there is no one left to tell
		}
	}
}
