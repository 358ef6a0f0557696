package cli

import (
	"fmt"
	"testing"
	"time"

	"github.com/railmilp/railmilp/problem"
)

// Whatever a flag accepts is in its range, and reads the same in its plain spelling.
func FuzzFlagValues(f *testing.F) {
	for _, seed := range []string{"90", "1h30m", "0.5", "-1s", "1e3", "2/5", "0/0", "08:15", "25:00:30", "2024-05-02", "20240502", "IC4@Birch=10m", ""} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if d, ok := readFlag[duration](text); ok {
			wantAgain(t, d, d >= 0, time.Duration(d).String())
		}
		if s, ok := readFlag[seconds](text); ok {
			wantAgain(t, s, s >= 0, fmt.Sprint(int64(s)))
		}
		if s, ok := readFlag[shard](text); ok {
			wantAgain(t, s, s.index >= 1 && s.index <= s.count, fmt.Sprintf("%d/%d", s.index, s.count))
		}
		if at, ok := readFlag[problem.Instant](text); ok {
			wantAgain(t, at, at >= 0, at.String())
		}
		if at, ok := readFlag[instant](text); ok {
			wantAgain(t, at, true, fmt.Sprint(int64(at)))
		}
		if d, ok := readFlag[delay](text); ok && d.Train != "" && d.Place != "" {
			wantAgain(t, d, d.Seconds >= 0, fmt.Sprintf("%s@%s=%d", d.Train, d.Place, d.Seconds))
		}
		if date, err := parseDate(string(text)); err == nil {
			if again, err := parseDate(date.Format(time.DateOnly)); err != nil || !again.Equal(date) {
				t.Errorf("%q is %v, and then %v (%v)", text, date, again, err)
			}
		}
	})
}

type flagValue[T any] interface {
	*T
	UnmarshalText(text []byte) error
}

func readFlag[T any, P flagValue[T]](text []byte) (value T, ok bool) {
	err := P(&value).UnmarshalText(text)
	return value, err == nil
}

func wantAgain[T comparable, P flagValue[T]](t *testing.T, value T, inRange bool, plain string) {
	t.Helper()
	if again, ok := readFlag[T, P]([]byte(plain)); !inRange || !ok || again != value {
		t.Errorf("%T %v, in range %v, is written %q and read as %v", value, value, inRange, plain, again)
	}
}
