package supervise

import (
	"os"
	"strconv"
	"strings"
	"syscall"

	"github.com/railmilp/railmilp/internal/procgroup"
)

// resident returns the bytes that a process and its descendants hold now, or
// the most that one of them has held, if that is more.
func resident(_ *procgroup.Group, pid int) int64 {
	var sum, most int64
	for queue := []string{strconv.Itoa(pid)}; len(queue) > 0; queue = queue[1:] {
		now, peak := memoryOf(queue[0])
		sum, most = sum+now, max(most, peak)
		tasks := "/proc/" + queue[0] + "/task/"
		threads, _ := os.ReadDir(tasks) // The process, or below its thread, may have ended.
		for _, thread := range threads {
			children, _ := os.ReadFile(tasks + thread.Name() + "/children")
			queue = append(queue, strings.Fields(string(children))...)
		}
	}
	return max(sum, most)
}

// peak improves on the samples with the kernel's own record. That record starts
// from the parent's peak, so it says something about the child only above ours.
func peak(_ *procgroup.Group, state *os.ProcessState, sampled int64) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return sampled
	}
	recorded := int64(usage.Maxrss) << 10 //nolint:unconvert // It has 32 bits on some systems.
	if _, ours := memoryOf("self"); recorded <= ours+ours/16 && sampled > 0 {
		return sampled
	}
	return max(recorded, sampled)
}

// memoryOf returns zeros for a process that has ended.
func memoryOf(pid string) (now, peak int64) {
	status, _ := os.ReadFile("/proc/" + pid + "/status")
	field := func(name string) int64 {
		_, rest, _ := strings.Cut(string(status), name)
		digits, _, _ := strings.Cut(rest, "kB")
		kilobytes, _ := strconv.ParseInt(strings.TrimSpace(digits), 10, 64)
		return kilobytes << 10
	}
	return field("VmRSS:"), field("VmHWM:")
}
