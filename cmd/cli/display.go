package cli

import (
	"io"
	"os"
	"time"

	"golang.org/x/term"
)

// How often progress is shown on a terminal, and in a log.
const (
	liveInterval  = 100 * time.Millisecond
	plainInterval = time.Second
)

// display is standard error as a place for progress. It is live on a terminal,
// where its last line can be redrawn.
type display struct {
	env         *environment
	quiet, live bool
}

func newDisplay(env *environment, quiet bool) display {
	file, ok := env.stderr.(*os.File)
	onTerminal := ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
	return display{env: env, quiet: quiet, live: onTerminal && !quiet}
}

// redraw replaces the live line, if there is one.
func (d display) redraw(line string) {
	if d.live {
		_, _ = io.WriteString(d.env.stderr, "\r\x1b[K"+line) // progress is not worth failing for
	}
}
