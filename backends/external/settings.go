package external

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
	"github.com/railmilp/railmilp/milp"
)

// options describes a program's own options.
type options struct {
	// roles has, in lower case and between spaces, the keys that are not plain.
	roles map[driver.Role]string
	// shortened says that the program takes the beginning of a key for the key.
	shortened bool
	// complaint finds, in its first group, the program's words for a bad setting.
	complaint string
}

// tuner implements [driver.Tuner].
type tuner struct{ *Backend }

func (t tuner) Role(key string) driver.Role {
	o := t.solver.options
	for role := driver.Reserved; role > driver.Plain; role-- {
		if slices.ContainsFunc(strings.Fields(o.roles[role]), func(known string) bool {
			return known == key || o.shortened && len(key) >= 3 && strings.HasPrefix(known, key)
		}) {
			return role
		}
	}
	return driver.Plain
}

// Check tries a setting on a model of one column, since a program may only
// grumble about a bad one and then spend the whole time limit without it.
func (t tuner) Check(key, value string) error {
	if _, sound := t.checked.Load(key + "=" + value); sound {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	m, log := new(milp.Model), new(strings.Builder)
	m.AtLeast(0, milp.Key{}, 1, milp.Term{Col: m.AddCol(0, milp.Key{}, milp.Binary(1)), Coef: 2})
	_, err := t.run(ctx, m, backends.Options{Threads: 1, Settings: map[string]string{key: value}, Log: log})
	if complaint := matches(t.solver.options.complaint, log.String()); complaint != nil {
		return errors.New(strings.TrimSpace(complaint[0][1]))
	}
	if err == nil {
		t.checked.Store(key+"="+value, true)
	}
	return err
}

// settings returns the program's arguments for the user's settings.
func (j *job) settings(spell func(key, value string) []string) []string {
	var args []string
	for _, key := range driver.Keys(j.opts.Settings) {
		args = append(args, spell(key, j.opts.Settings[key])...)
	}
	return args
}
