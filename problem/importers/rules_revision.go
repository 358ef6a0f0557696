package importers

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem/revision"
)

// revisionRules puts the rules of tables into a revision problem.
type revisionRules struct {
	*ruleReader
	p          *revision.Problem
	existing   map[string]*revision.Train
	insertions map[string]*revision.Insertion
}

func newRevisionRules(p *revision.Problem, source *timetable, extra *sideTables, r *Result) *revisionRules {
	rr := &revisionRules{
		p:          p,
		existing:   byID(p.Trains, func(t *revision.Train) string { return t.ID }),
		insertions: byID(p.Insertions, func(t *revision.Insertion) string { return t.ID }),
	}
	rr.ruleReader = newRuleReader(p, slices.Concat(keys(rr.existing), keys(rr.insertions)), source, extra, r)
	return rr
}

// readTrains sets what is said of whole trains. A timetable may say it in each of a train's rows.
func (rr *revisionRules) readTrains() error {
	type statement struct {
		id string
		of column
	}
	said, ruled := map[statement]string{}, map[string]bool{}
	return rr.each(trainsRole, "train", append(trainRuleColumns(), colTrain), func(rec *record) (first bool) {
		if !slices.ContainsFunc(trainRuleColumns(), func(c column) bool { return rec.cell(c) != "" }) {
			return false
		}
		for _, part := range rr.train(rec, colTrain) {
			for _, c := range trainRuleColumns() {
				if text := rec.cell(c); text != "" {
					if earlier := cmp.Or(said[statement{part.id, c}], text); earlier != text {
						rec.fail(c, "train %s has %q here, but %q in an earlier row", part.id, text, earlier)
					}
					said[statement{part.id, c}] = text
				}
			}
			rr.setTrain(rec, part.id)
			first, ruled[part.id] = !ruled[part.id], true
		}
		return first
	})
}

// setTrain leaves out a rule that says what holds anyway, so that it alone does
// not make the file one of version 2.
func (rr *revisionRules) setTrain(rec *record, id string) {
	set := func(weight **int64, cancelCost **float64, length *float64) {
		if *weight = cmp.Or(rec.whole(colWeight), *weight); valueOr(*weight, 1) == 1 {
			*weight = nil
		}
		*cancelCost, *length = cmp.Or(rec.amount(colCancelCost), *cancelCost), valueOr(rec.length(colLength), *length)
	}
	fixed, maxDelay := rec.yesNo(colFixed), rec.duration(colMaxDelay)
	if extra := rr.insertions[id]; extra != nil {
		if set(&extra.Weight, &extra.CancelCost, &extra.Length); valueOr(fixed, false) || maxDelay != nil {
			rec.fail(colTrain, "%s is an extra train, which has no planned times to keep or to be late for", id)
		}
		return
	}
	t := rr.existing[id]
	set(&t.Weight, &t.CancelCost, &t.Length)
	if t.MaxDelay = cmp.Or(maxDelay, t.MaxDelay); fixed != nil {
		if t.Fixed = fixed; *fixed == (rr.p.Existing == revision.Fixed) {
			t.Fixed = nil
		}
	}
}

// sections returns the one that a row names, or the line between its two stations.
func (rr *revisionRules) sections(rec *record) (sections []*revision.Section) {
	if rec.cell(colStation) != "" || !rec.has(colFrom) {
		if rec.cell(colFrom)+rec.cell(colTo) != "" {
			rec.fail(colStation, "give either a station, or from and to for the line between two")
		}
		if s, ok := rr.place(rec, colStation); ok {
			sections = append(sections, &rr.p.Sections[s])
		}
		return sections
	}
	from, ok := rr.place(rec, colFrom)
	if !ok {
		return nil
	}
	to, ok := rr.place(rec, colTo)
	for j := min(from, to); ok && j <= max(from, to); j++ {
		if rr.p.Sections[j].Type == revision.Line || from == to {
			sections = append(sections, &rr.p.Sections[j])
		}
	}
	if ok && sections == nil {
		rec.fail(colTo, "the problem has no line between %s and %s", rr.known.name(from), rr.known.name(to))
	}
	return sections
}

// readTracks sets the lengths of tracks, and adds those that are new.
func (rr *revisionRules) readTracks() error {
	listed := map[[2]string]bool{}
	return rr.each(tracksRole, "track length", []column{colStation, colFrom, colTo, colTrack, colTrackLength}, func(rec *record) bool {
		id, length, sections := sheet.Whole(rec.text(rec.row, colTrack)), rec.length(colTrackLength), rr.sections(rec)
		for _, section := range sections {
			switch key := [2]string{section.ID, id}; {
			case isBlank(id):
				rec.fail(colTrack, "a track is needed here")
			case listed[key]:
				rec.fail(colTrack, "track %s of %s is listed twice", id, section.ID)
			default:
				listed[key] = true
			}
			if section.TrackIndex(id) < 0 {
				if section.Tracks = append(section.Tracks, revision.Track{ID: id}); rr.source == nil {
					rr.result.assumeOf(section.ID+" "+id, "tracks that the problem did not have, and now has")
				}
			}
			track := &section.Tracks[section.TrackIndex(id)]
			track.Length = cmp.Or(length, track.Length)
		}
		return length != nil && sections != nil
	})
}
