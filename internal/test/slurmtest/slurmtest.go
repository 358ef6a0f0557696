// Package slurmtest starts a one-node Slurm cluster on loopback for a test.
package slurmtest

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

const configuration = `ClusterName=railmilp
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=%[2]d
SlurmdPort=%[3]d
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=%[4]s
SlurmdUser=%[4]s
AuthType=auth/munge
AuthInfo=socket=%[1]s/munge.sock
StateSaveLocation=%[1]s
SlurmdSpoolDir=%[1]s/spool
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=100
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000 State=UNKNOWN
PartitionName=main Nodes=localhost Default=YES State=UP
`

// Start starts a cluster of two cores and 4000 MB, and points Slurm's commands
// at it until the test ends. It skips the test if Slurm is not installed.
func Start(t *testing.T) {
	t.Helper()
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	for _, program := range []string{"mungekey", "munged", "slurmctld", "slurmd", "sbatch"} {
		testenv.Program(t, program)
	}
	// A socket's path must be shorter than those of t.TempDir can be.
	dir, err := os.MkdirTemp("", "slurm") //nolint:usetesting // See above.
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	in := func(name string) string { return filepath.Join(dir, name) }
	me, err := user.Current()
	must(t, err)
	must(t, os.Mkdir(in("spool"), 0o700))
	ports := freePorts(t)
	must(t, os.WriteFile(in("slurm.conf"), fmt.Appendf(nil, configuration, dir, ports[0], ports[1], me.Username), 0o600))
	t.Setenv("SLURM_CONF", in("slurm.conf"))

	Ask(t, "mungekey", "-c", "-k", in("key"))
	daemon(t, dir, "munged", "-F", "-f", "--key-file", in("key"), "--socket", in("munge.sock"), "--pid-file", in("munge.pid"), "--seed-file", in("seed"))
	Await(t, "munge to start", func() bool {
		_, err := os.Stat(in("munge.sock"))
		return err == nil
	})
	daemon(t, dir, "slurmctld", "-D")
	daemon(t, dir, "slurmd", "-D", "-N", "localhost")
	Await(t, "the node to be idle", func() bool { return Ask(t, "sinfo", "--noheader", "--format=%T") == "idle" })
	t.Cleanup(func() {
		Ask(t, "scancel", "--partition=main")
		Await(t, "the jobs to end", func() bool { return Ask(t, "squeue", "--noheader") == "" })
	})
}

// remoteCommand stands before one of Slurm's commands. It takes the command's
// path, the cluster's name, and what to print before and after the real output.
const remoteCommand = `#!/bin/sh
echo >>"$0.calls"
for arg; do
	shift
	if [ "$arg" = --clusters=%[2]s ]; then named=yes; else set -- "$@" "$arg"; fi
done
[ "$named" ] || exit 0
out=$(%[1]s "$@") || exit
printf '%[3]s%%s%[4]s\n' "$out"
`

// Remote returns a folder of commands that reach the test's cluster only by a name,
// and otherwise an empty one. They print that name as Slurm does, and add a byte
// to COMMAND.calls there. Real names would need an accounting database.
func Remote(t *testing.T, name string) string {
	t.Helper()
	dir, heading := t.TempDir(), "CLUSTER: "+name+`\n`
	for program, around := range map[string][2]string{"sbatch": {"", ";" + name}, "squeue": {heading}, "sinfo": {heading}, "scancel": {}} {
		script := fmt.Appendf(nil, remoteCommand, testenv.Program(t, program), name, around[0], around[1])
		must(t, os.WriteFile(filepath.Join(dir, program), script, 0o700)) //nolint:gosec // It is to be run.
	}
	return dir
}

// Ask runs a command that has to succeed, and returns its output.
func Ask(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(context.WithoutCancel(t.Context()), program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return strings.TrimSpace(string(out))
}

// Await waits for a condition, and fails the test after five minutes.
func Await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Since(began) > 5*time.Minute {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// daemon runs a program until the test ends, and shows its log if the test fails.
func daemon(t *testing.T, dir, program string, args ...string) {
	t.Helper()
	log, err := os.Create(filepath.Join(dir, program+".log"))
	must(t, err)
	ctx, stop := context.WithCancel(context.WithoutCancel(t.Context()))
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = log, log, 10*time.Second
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	t.Cleanup(func() {
		stop()
		_ = cmd.Wait()
		_ = log.Close()
		if text, _ := os.ReadFile(log.Name()); t.Failed() {
			t.Logf("%s:\n%s", program, text)
		}
	})
	must(t, cmd.Start())
}

func freePorts(t *testing.T) (ports [2]int) {
	t.Helper()
	for i := range ports {
		listener, err := net.ListenTCP("tcp4", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
		must(t, err)
		defer func() { _ = listener.Close() }()
		if address, ok := listener.Addr().(*net.TCPAddr); ok {
			ports[i] = address.Port
		}
	}
	return ports
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
