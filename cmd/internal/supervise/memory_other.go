//go:build unix && !linux

package supervise

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
)

// resident returns the bytes that the group's processes hold now.
func (g *group) resident(int) int64 {
	out, _ := exec.CommandContext(context.Background(), "ps", "-A", "-o", "pgid=", "-o", "rss=").Output()
	var sum int64
	for line := range strings.Lines(string(out)) {
		var leader int
		var kilobytes int64
		if _, err := fmt.Sscan(line, &leader, &kilobytes); err == nil && leader == g.watchdog.Process.Pid {
			sum += kilobytes << 10
		}
	}
	return sum
}

// peak improves on the samples with the kernel's own record.
func (*group) peak(state *os.ProcessState, sampled int64) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return sampled
	case runtime.GOOS == "darwin":
		return max(sampled, int64(usage.Maxrss))
	default:
		return max(sampled, int64(usage.Maxrss)<<10)
	}
}
