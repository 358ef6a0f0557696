package campaign

import (
	"fmt"
	"os"
	"runtime"
	"strings"
)

// Machine is where a run ran.
type Machine struct {
	Host string `json:"host"`
	// System is the operating system and architecture, such as "linux/amd64".
	System string `json:"system"`
	// Processor is the model's name, where the system tells it.
	Processor string `json:"processor,omitempty"`
	Cores     int    `json:"cores"`
}

// Hardware describes the machine without its name.
func (m Machine) Hardware() string {
	return strings.TrimPrefix(fmt.Sprintf("%s, %d cores, %s", m.Processor, m.Cores, m.System), ", ")
}

func thisMachine() Machine {
	host, _ := os.Hostname() // A machine without a name can still run.
	m := Machine{Host: host, System: runtime.GOOS + "/" + runtime.GOARCH, Processor: os.Getenv("PROCESSOR_IDENTIFIER"), Cores: runtime.NumCPU()}
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			m.Processor = strings.TrimSpace(value)
			break
		}
	}
	return m
}
