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

	"github.com/railmilp/railmilp/internal/procgroup"
)

// resident returns the bytes that a process and its descendants hold now.
func resident(_ *procgroup.Group, pid int) int64 {
	out, _ := exec.CommandContext(context.Background(), "ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "rss=").Output()
	children, held := map[int][]int{}, map[int]int64{}
	for line := range strings.Lines(string(out)) {
		var child, parent int
		var kilobytes int64
		if _, err := fmt.Sscan(line, &child, &parent, &kilobytes); err == nil {
			children[parent], held[child] = append(children[parent], child), kilobytes<<10
		}
	}
	var sum int64
	for queue := []int{pid}; len(queue) > 0; queue = append(queue[1:], children[queue[0]]...) {
		sum += held[queue[0]]
	}
	return sum
}

// peak improves on the samples with the kernel's own record.
func peak(_ *procgroup.Group, state *os.ProcessState, sampled int64) int64 {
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
