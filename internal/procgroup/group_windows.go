package procgroup

import (
	"fmt"
	"os/exec"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Group is a job object, whose processes end when its handle closes.
type Group struct{ job windows.Handle }

// New returns an empty group. Nothing removes the folder scratch here.
func New(_ string) (*Group, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, fmt.Errorf("creating a job object: %w", err)
	}
	g := &Group{job: job}
	var info windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	info.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&info)), uint32(unsafe.Sizeof(info)))
	if err != nil {
		g.Close()
		return nil, fmt.Errorf("setting up a job object: %w", err)
	}
	return g, nil
}

// Start starts a command in the group, where it does not hear Ctrl-C.
func (g *Group) Start(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
	if err := cmd.Start(); err != nil {
		return err
	}
	return cmd.Process.WithHandle(func(process uintptr) {
		_ = windows.AssignProcessToJobObject(g.job, windows.Handle(process)) // It may have ended already.
	})
}

// Interrupt ends the group's programs, since they cannot be asked to stop.
func (g *Group) Interrupt() { g.Kill() }

// Kill ends the group's programs.
func (g *Group) Kill() { _ = windows.TerminateJobObject(g.job, 1) }

// Close ends the group's programs and frees it.
func (g *Group) Close() { _ = windows.CloseHandle(g.job) }

// Committed returns the most bytes that the job has had committed.
func (g *Group) Committed() int64 {
	var info windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	err := windows.QueryInformationJobObject(g.job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&info)), uint32(unsafe.Sizeof(info)), nil)
	if err != nil {
		return 0
	}
	return int64(info.PeakJobMemoryUsed)
}
