package importers

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/internal/suggest"
)

// DefaultMaxUnpacked is the most bytes that a zipped feed may unpack to, unless
// [Feed] says otherwise.
const DefaultMaxUnpacked = 2 << 30

// Feed names a GTFS feed and the trains to take from it.
type Feed struct {
	// Path is a zip file or a folder.
	Path string
	// Date is the service day. Its trains may run on past midnight.
	Date time.Time
	// RouteTypes lists the values of route_type to take. By default they are all
	// that run on rails or, in a feed without any, all.
	RouteTypes []int
	// Routes, if not empty, lists the routes to take, by id or name.
	Routes []string
	// MaxUnpacked limits the bytes that a zip file unpacks to.
	MaxUnpacked int64
}

// GTFS makes a problem from one day of a GTFS Schedule feed.
func GTFS(ctx context.Context, feed Feed, opts Options) (*Result, error) {
	r := newResult()
	extra, err := readSideTables(&opts, r)
	if err != nil {
		return nil, err
	}
	files, err := openFeed(feed, opts.Encoding, r)
	if err != nil {
		return nil, err
	}
	defer files.close()
	g := &gtfsReader{Feed: feed, files: files, result: r, timetable: &timetable{stations: newStations(), tracks: []string{""}}}
	for _, read := range [...]func(context.Context) error{g.readRoutes, g.readTrips, g.readStops, g.readStopTimes, g.readFrequencies} {
		if err := read(ctx); err != nil {
			return nil, fmt.Errorf("%s: %w", feed.Path, err)
		}
	}
	g.dropFalsePositions()
	g.makeTrains()
	g.nameStations()
	g.remarkOnPositions()
	g.note = "From a GTFS feed, for " + feed.Date.Format(time.DateOnly) + "."
	return g.problem(ctx, extra, &opts, r)
}

// gtfsReader holds the part of a feed that runs on the day.
type gtfsReader struct {
	Feed
	*timetable
	files     *feedFiles
	result    *Result
	routes    map[string]*gtfsRoute
	running   []gtfsTrip
	tripIndex map[string]int
	// listed has the id of every trip, whether it runs or not.
	listed map[string]bool
	// stopOf gives the station of each stop_id.
	stopOf map[string]place
}

type gtfsRoute struct {
	id, shortName, longName string
	kind                    int
	// skipped says why its trips are left out, if they are.
	skipped string
}

func (r *gtfsRoute) name() string {
	return cmp.Or(r.shortName, r.longName, r.id)
}

type gtfsTrip struct {
	id, shortName string
	route         *gtfsRoute
	stopTimes     []stopTime
	// starts are the departures that frequencies.txt gives.
	starts []int32
	// fault says why it cannot be used, if it cannot.
	fault string
}

// onRails reports whether a route_type, basic or extended, is a railway, a metro,
// a tram or a funicular.
func onRails(kind int) bool {
	return slices.Contains([]int{0, 1, 2, 5, 7, 12}, kind) || slices.Contains([]int{1, 3, 4, 5, 6, 9, 14}, kind/100)
}

func (g *gtfsReader) readRoutes(ctx context.Context) error {
	g.routes = map[string]*gtfsRoute{}
	var all []*gtfsRoute
	err := g.files.scan(ctx, "routes.txt", []string{"route_id", "route_type"}, []string{"route_short_name", "route_long_name"}, func(f []string) (err error) {
		route := &gtfsRoute{id: strings.Clone(f[0]), shortName: sheet.Clean(f[2]), longName: sheet.Clean(f[3])}
		if route.kind, err = strconv.Atoi(sheet.Whole(f[1])); err != nil {
			return fmt.Errorf("route_type %q is not a number", f[1])
		}
		if g.routes[route.id] != nil {
			g.result.leaveOut(route.id, "repeated rows of routes.txt")
			return nil
		}
		g.routes[route.id], all = route, append(all, route)
		return validText(f[2], f[3])
	})
	if err != nil {
		return err
	}
	return g.chooseRoutes(all)
}

func (g *gtfsReader) chooseRoutes(all []*gtfsRoute) error {
	wanted := func(r *gtfsRoute) bool { return slices.Contains(g.RouteTypes, r.kind) }
	switch rails := func(r *gtfsRoute) bool { return onRails(r.kind) }; {
	case len(g.RouteTypes) > 0:
	case len(g.Routes) > 0:
		wanted = func(*gtfsRoute) bool { return true }
	case slices.ContainsFunc(all, rails):
		wanted = rails
	default:
		wanted = func(*gtfsRoute) bool { return true }
		g.result.assume("the feed has no route on rails, so its buses and other vehicles count as trains (--route-type)")
	}
	var names, kinds []string
	named := map[string]bool{}
	for _, r := range all {
		names, kinds = append(names, r.name()), append(kinds, strconv.Itoa(r.kind))
		chosen := len(g.Routes) == 0
		for _, word := range g.Routes {
			if word == r.id || strings.EqualFold(word, r.shortName) || strings.EqualFold(word, r.longName) {
				chosen, named[word] = true, true
			}
		}
		switch {
		case !chosen:
			r.skipped = "trips of other routes (--route)"
		case !wanted(r):
			r.skipped = fmt.Sprintf("trips of route_type %d%s (--route-type)", r.kind, vehicleOf(r.kind))
		}
	}
	for _, word := range g.Routes {
		if !named[word] {
			return fmt.Errorf("route %q is unknown%s", word, suggest.Among(word, names))
		}
	}
	if !slices.ContainsFunc(all, func(r *gtfsRoute) bool { return r.skipped == "" }) {
		slices.Sort(kinds)
		return fmt.Errorf("no route is of the type asked for; the feed's values of route_type are: %s", strings.Join(slices.Compact(kinds), ", "))
	}
	return nil
}

func vehicleOf(kind int) string {
	switch {
	case kind == 3 || kind == 11 || kind/100 == 2 || kind/100 == 7 || kind/100 == 8:
		return ", buses"
	case kind == 4 || kind/100 == 10 || kind/100 == 12:
		return ", ferries"
	}
	return ""
}

func (g *gtfsReader) readTrips(ctx context.Context) error {
	calendar, err := readCalendar(ctx, g.files, g.result)
	if err != nil {
		return err
	}
	g.tripIndex, g.listed = map[string]int{}, map[string]bool{}
	used := map[*gtfsService]bool{}
	otherDays := 0
	err = g.files.scan(ctx, "trips.txt", []string{"trip_id", "route_id", "service_id"}, []string{"trip_short_name"}, func(f []string) error {
		route, _ := lookUp(g.routes, f[1])
		service, _ := lookUp(calendar, f[2])
		g.listed[strings.Clone(f[0])] = true
		if route != nil && route.skipped == "" && service != nil {
			used[service] = true
		}
		switch _, again := g.tripIndex[f[0]]; {
		case service == nil:
			g.result.leaveOut(strings.Clone(f[0]), "trips whose service_id is in no calendar")
		case !service.runsOn(dayOf(g.Date)):
			otherDays++
		case route == nil:
			g.result.leaveOut(strings.Clone(f[0]), "trips whose route_id is not in routes.txt")
		case route.skipped != "":
			g.result.leaveOut(strings.Clone(f[0]), route.skipped)
		case again:
			g.result.leaveOut(strings.Clone(f[0]), "repeated rows of trips.txt")
		default:
			t := gtfsTrip{id: strings.Clone(f[0]), shortName: sheet.Whole(sheet.Clean(strings.Clone(f[3]))), route: route}
			g.tripIndex[t.id], g.running = len(g.running), append(g.running, t)
		}
		return validText(f[0], f[3])
	})
	if err != nil {
		return err
	}
	if len(g.running) == 0 {
		return noService(g.Date, used)
	}
	if otherDays > 0 {
		g.result.LeftOut = append(g.result.LeftOut, Remark{Text: counted(otherDays, "trip") + " of other days"})
	}
	return nil
}
