package lpsolve

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"unsafe"

	"github.com/railmilp/railmilp/backends/internal/driver"
)

// tune applies settings through a parameter file, where lp_solve knows its
// constants by name.
func (c *api) tune(lp uintptr, settings map[string]string) error {
	if len(settings) == 0 {
		return nil
	}
	file, err := os.CreateTemp("", "railmilp-*.ini")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	text := "[Default]\n"
	for _, key := range driver.Keys(settings) {
		text += key + "=" + settings[key] + "\n"
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err == nil && !c.readParams(lp, file.Name(), "") {
		return errors.New("it is not taken")
	}
	return err
}

// logger receives what lp_solve reports.
type logger struct{ io.Writer }

func (c *api) log(lp uintptr, to *logger) {
	c.setOutputFile(lp, "") // or it prints the same
	c.onLog(lp, logCallback(), unsafe.Pointer(to))
	c.setVerbose(lp, verboseNormal)
}

// tuner implements [driver.Tuner].
type tuner struct{ c *api }

func (tuner) Role(key string) driver.Role {
	switch key {
	case "mip_gap_rel":
		return driver.RelativeGap
	case "mip_gap_abs", "obj_bound", "bb_depthlimit", "break_at_first", "break_at_value", "infinite":
		return driver.Unsound
	case "presolve", "negrange", "timeout", "verbose", "debug", "trace", "print_sol":
		return driver.Reserved
	}
	return driver.Plain
}

func (t tuner) Check(key, value string) error {
	if strings.TrimSpace(value) == "" {
		return errors.New("it needs a value")
	}
	lp := t.c.create(0, 0)
	if lp == 0 {
		return errNoMemory
	}
	said := new(strings.Builder)
	to := &logger{said}
	t.c.log(lp, to)
	err := t.c.tune(lp, map[string]string{key: value})
	t.c.destroy(lp)
	if runtime.KeepAlive(to); err != nil {
		return fmt.Errorf("%w: %s", err, strings.TrimSpace(said.String()))
	}
	return nil
}
