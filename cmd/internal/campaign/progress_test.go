package campaign

import (
	"testing"
	"time"
)

func TestTimeLeftFollowsEachEntrysPace(t *testing.T) {
	fast, slow := run{Entry: "fast", TimeLimit: time.Minute}, run{Entry: "slow", TimeLimit: time.Minute}
	tracker := newTracker(nil, []run{fast, fast, slow, slow}, 2, nil)
	equal(t, tracker.progress.Left, 2*time.Minute)
	tracker.finish(Row{Entry: "fast", TimeLimit: 60, Seconds: 15}, 0)
	equal(t, tracker.progress.Left, (15+60+60)*time.Second/2)
}
