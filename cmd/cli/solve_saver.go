package cli

import (
	"errors"
	"os"
	"sync"
	"time"

	"github.com/railmilp/railmilp"
)

const (
	// saveInterval is the least time between two saves, and before the first.
	saveInterval = 500 * time.Millisecond
	// restPerSave keeps saving to a small share of the time, where a save is slow.
	restPerSave = 5
)

// saver keeps the best timetable and the trace on disk while a solve runs, so that
// little is lost if the process is killed. Each file is replaced whole.
type saver struct {
	env      *environment
	problem  railmilp.Problem
	outputs  []string
	trace    string
	progress *solveProgress

	stop    chan struct{}
	running sync.WaitGroup

	mu       sync.Mutex
	unsaved  railmilp.Solution
	advanced bool // since the trace was saved
}

func newSaver(env *environment, p railmilp.Problem, outputs []string, trace string, progress *solveProgress) *saver {
	s := &saver{env: env, problem: p, progress: progress, stop: make(chan struct{})}
	for _, path := range outputs {
		if isReplaceable(path) {
			s.outputs = append(s.outputs, path)
		}
	}
	if isReplaceable(trace) {
		s.trace = trace
	}
	s.running.Go(s.run)
	return s
}

// isReplaceable reports whether a second write takes the place of the first, as it
// does not on a pipe, a device, or a file that stands for one of our streams.
func isReplaceable(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return path != "" && path != standardStream
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if ours, err := stream.Stat(); err == nil && os.SameFile(ours, info) {
			return false
		}
	}
	return info.Mode().IsRegular()
}

// update is [railmilp.Options.Progress]. It passes each step on to the display.
func (s *saver) update(step railmilp.Progress) {
	solution := step.Solution
	step.Solution = nil // or the trace would hold on to every one
	s.progress.update(step)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.advanced = s.advanced || step.Note == ""; solution != nil {
		s.unsaved = solution
	}
}

func (s *saver) run() {
	warned := false
	for rest := saveInterval; ; {
		select {
		case <-s.stop:
			return
		case <-time.After(rest):
		}
		began := time.Now()
		if err := s.save(); err != nil && !warned {
			warned = true
			s.env.logf("warning: the best so far is not saved: %v", err)
		}
		rest = max(saveInterval, restPerSave*time.Since(began))
	}
}

func (s *saver) save() (err error) {
	s.mu.Lock()
	solution, advanced := s.unsaved, s.advanced
	s.unsaved, s.advanced = nil, false
	s.mu.Unlock()
	if solution != nil {
		err = s.env.writeSolutions(s.outputs, s.problem, solution)
	}
	if advanced {
		err = errors.Join(err, s.progress.writeTrace(s.trace))
	}
	return err
}

// close waits for a save that is under way. The last one is the command's.
func (s *saver) close() {
	close(s.stop)
	s.running.Wait()
}

// writeSolutions writes every file that it can.
func (env *environment) writeSolutions(paths []string, p railmilp.Problem, s railmilp.Solution) (err error) {
	for _, path := range paths {
		err = errors.Join(err, env.writeSolution(path, p, s))
	}
	return err
}
