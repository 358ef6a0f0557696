package report

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/report/internal/canvas"
	"github.com/railmilp/railmilp/report/internal/railway"
)

// showWaits marks where a train waits for others, and returns remarks that say
// for whom. One that waits to enter stands clear of those in the queues so far.
func (d *drawing) showWaits(r *run, color canvas.Color, waits []wait, queues *[]railway.Stand) (remarks []stamp) {
	for _, w := range waits {
		stand := r.Stands[w.step]
		if stand.From = max(stand.To-float64(w.to-w.from), stand.From); len(r.Paths) == 0 || stand.From >= stand.To {
			continue
		}
		if len(w.causes) == 0 {
			if stand.To-stand.From >= 60 && stand.To > r.Paths[0][0][0] {
				d.add(idleStyle(), r.id, w.String(), []spot{{stand.From, stand.Y}, {stand.To, stand.Y}}).way = way{r.Down, r.Up}
			}
			continue
		}
		label, entry, at := w.label(), r.Paths[0][0], (stand.From+stand.To)/2
		if stand.To <= entry[0] {
			step, farthest := railway.LaneHeight, 3
			if entry[1] <= 0 || entry[1] >= d.Depth { // beyond the ends there is room, and a tall picture needs more
				step, farthest = step*max(1, d.Depth/18), 8
			}
			back := map[bool]float64{true: -step, false: step}[r.Paths[0][len(r.Paths[0])-1][1] >= entry[1]]
			taken := func(other railway.Stand) bool {
				return other.Y == stand.Y && other.From < stand.To && stand.From < other.To
			}
			for n := 0; n == 0 || n < farthest && slices.ContainsFunc(*queues, taken); n++ {
				stand.Y += back
			}
			label, at, *queues = r.id+": "+label, stand.From, append(*queues, stand)
			queue := style{Paint: canvas.Paint{Color: color, Width: 1, Dash: 2}, Form: asLine, Layer: trainLayer}
			d.add(queue, r.id, w.String(), []spot{{stand.From, stand.Y}, {stand.To, stand.Y}, entry}).way = way{r.Down, r.Up}
		}
		d.add(waitStyle(), r.id, w.String(), []spot{{stand.From, stand.Y}, {stand.To, stand.Y}}).way = way{r.Down, r.Up}
		remarks = append(remarks, stamp{Text: label, At: spot{at, stand.Y}, Kind: remarkStamp, Seconds: stand.To - stand.From})
	}
	return remarks
}

// showEarlier draws the run that a train is compared with. Runs that are each
// alone cross on single track, so they show only for a train that is picked out.
func (d *drawing) showEarlier(was *run, chosen bool) {
	look, note := plannedStyle("before the change"), "before: "
	if d.opts.Against == nil {
		look.Legend, look.Hidden, note = "", !chosen, "alone: "
		if chosen {
			look.Legend = was.id + " if it were alone"
		}
	}
	if len(was.Paths) > 0 {
		d.addPath(look, was, note+was.times())
	}
}

// follow narrows the picture to the time and the stretch of one train, and shows
// how long each train blocks single track.
func (d *drawing) follow(line *railway.Dispatch, t *traffic, runs []run, chosen int) {
	for i, route := range t.routes {
		var boxes [][]spot
		for _, step := range route {
			if e, single := line.SingleTrack(i, step.Operation); single {
				release := int64(0)
				for _, use := range t.Trains[i][step.Operation].Resources {
					release = max(release, use.ReleaseTime)
				}
				from, to := spot{float64(step.Start), e.Top}, spot{float64(step.End + release), e.Bottom}
				if n := len(boxes) - 1; n >= 0 && boxes[n][0][1] == e.Top && boxes[n][1][0] >= from[0] {
					boxes[n][1] = to
				} else {
					boxes = append(boxes, []spot{from, to})
				}
			}
		}
		look := boxStyle("", d.palette.look(&runs[i], style{Paint: canvas.Paint{Color: muted}}).Color, 0.88)
		if i == chosen {
			look = boxStyle("blocks single track", ink, 0.85)
		}
		d.add(look, runs[i].id, "blocks the track", boxes...).way = way{runs[i].Down, runs[i].Up}
	}
	r := &runs[chosen]
	if len(r.Paths) == 0 {
		return
	}
	margin := max(3*(r.arrives()-r.leaves())/10, 30)
	d.Start, d.End = max(r.leaves()-margin, min(r.leaves(), 0)), r.arrives()+margin
	d.stretch = &railway.Extent{Top: math.Inf(1)}
	for _, at := range slices.Concat(r.Paths...) {
		d.stretch.Top, d.stretch.Bottom = min(d.stretch.Top, at[1]), max(d.stretch.Bottom, at[1])
	}
	for _, c := range r.Calls {
		s := &line.Stations[c.Station]
		d.stretch.Top, d.stretch.Bottom = min(d.stretch.Top, s.Top), max(d.stretch.Bottom, s.Bottom)
	}
}
