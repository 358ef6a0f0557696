package report

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// browser is a tab of headless Chromium.
type browser struct {
	t   *testing.T
	ctx context.Context
}

func startBrowser(t *testing.T) browser {
	t.Helper()
	flags := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testenv.Program(t, "chromium")), chromedp.WindowSize(1200, 800),
		chromedp.DisableGPU, chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.WSURLReadTimeout(2*time.Minute))
	if os.Geteuid() == 0 {
		flags = append(flags, chromedp.NoSandbox)
	}
	ctx, stop := context.WithTimeout(context.WithoutCancel(t.Context()), 3*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, flags...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return browser{t, ctx}
}

func (b browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	must(b.t, chromedp.Do(b.ctx, actions...))
}

func (b browser) open(page []byte) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), "page.html")
	must(b.t, os.WriteFile(path, page, 0o600))
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()))
	b.await(`!document.querySelector("img, b, link, [src]") && performance.getEntriesByType("resource").length === 0`)
}

// await fails unless a script's condition comes true.
func (b browser) await(condition string) {
	b.t.Helper()
	if _, err := chromedp.Run(b.ctx, chromedp.Poll[bool](condition, chromedp.WithPollingInterval(20*time.Millisecond))); err != nil {
		b.t.Fatalf("%s: %v", condition, err)
	}
}

// shows awaits an element with a text.
func (b browser) shows(selector, text string) {
	b.t.Helper()
	b.await(fmt.Sprintf(`[...document.querySelectorAll(%q)].some((e) => e.checkVisibility() && e.textContent.includes(%q))`, selector, text))
}

// at returns where in the window a time and a height lie.
func (b browser) at(seconds, height float64) (x, y float64) {
	b.t.Helper()
	point, err := chromedp.Run(b.ctx, chromedp.Evaluate[[2]float64](
		fmt.Sprintf(`[svg.getBoundingClientRect().left + x(%g), svg.getBoundingClientRect().top + y(%g)]`, seconds, height)))
	must(b.t, err)
	return point[0], point[1]
}

func TestPagesInABrowser(t *testing.T) {
	b := startBrowser(t)
	for kind, name := range map[problem.Kind]string{problem.Revision: "Freight", problem.Periodic: "Branch", problem.Dispatch: "West"} {
		p, s := load(t, kind)
		b.open(written(t, plot(t, p, s, Options{}), "html"))
		b.shows("#labels text", name)
		b.shows("td", name)
	}
	useDiagram(b)
	readWaits(b)
	readCrowd(b)
	readLadder(b)
}

func scrollUp(event *input.DispatchMouseEventParams) {
	event.DeltaX, event.DeltaY = 1, -200 // a zero would not be sent
}

func useDiagram(b browser) {
	const eight = 8 * 3600
	p, s := load(b.t, problem.Corridor)
	b.open(written(b.t, plot(b.t, p, s, Options{}), "html"))
	b.await(`document.title.startsWith("<script>")`)
	b.shows("text.row", "Zürich & <b>")
	b.shows("td", hostile)
	b.shows("#legend", "cancelled")

	x, y := b.at(eight+11*60, 0.333)
	b.do(chromedp.MouseEvent(chromedp.MouseMoved, x, y))
	b.shows("#tip", hostile+"\n08:06:00 to 08:16:00; leaves 5 min later")

	b.do(chromedp.MouseEvent(chromedp.MouseWheel, x, y, scrollUp))
	b.await(`view.end - view.start < 0.7 * (scene.end - scene.start)`)
	if after, _ := b.at(eight+11*60, 0); math.Abs(after-x) > 2 {
		b.t.Errorf("zooming moved the time under the pointer from x = %g to %g", x, after)
	}
	b.do(chromedp.DragAndDropXY(x, y, x-100, y))
	if after, _ := b.at(eight+11*60, 0); math.Abs(after-(x-100)) > 2 {
		b.t.Errorf("dragging by 100 moved a time from x = %g to %g", x, after)
	}
	b.do(chromedp.Click(chromedp.CSS("#reset")))
	b.shows("text.time", "08:30")

	b.do(chromedp.Click(chromedp.CSS("tbody tr")))
	b.await(`svg.matches(".picked") && document.querySelectorAll("#lit path").length === 2`)
}

func readWaits(b browser) {
	p, s := singleTrack(b.t)
	b.open(written(b.t, plot(b.t, p, s, Options{}), "html"))
	b.shows(".remark", "4 min for IC501")
	b.shows(".minute", "13")
	b.shows(".lane", "2")
	b.open(written(b.t, plot(b.t, p, s, Options{View: "resources"}), "html"))
	b.shows(".inside", "IC501")
	b.await(`[...document.querySelectorAll(".inside")].every((e) => getComputedStyle(e).stroke === "none" && e.getAttribute("fill") === "#fff")`)
}

// readCrowd opens a line with more trains than can be named, of which those that run up come last.
func readCrowd(b browser) {
	p, err := generate.Revision(generate.RevisionOptions{Stations: 40, Trains: 300, Seed: 1})
	must(b.t, err)
	slices.SortStableFunc(p.Trains, func(a, b revision.Train) int { return strings.Compare(a.Direction, b.Direction) })
	b.open(written(b.t, plot(b.t, p, nil, Options{Colour: "direction"}), "html"))
	b.await(`["#2563a8", "#e06c00"].every((fill) => document.querySelectorAll(".label[fill='" + fill + "']").length > 30)`)
	b.await(`document.querySelectorAll("text.row").length === 40`)
}

func readLadder(b browser) {
	var page bytes.Buffer
	must(b.t, Ladder{Title: hostile, Best: new(1506.0), Rungs: []Rung{
		{Name: "textbook", Rows: 12345, LargestM: 86400, LPBound: new(0.0), GapClosed: new(0.0), RootBound: new(math.Inf(-1)), Seconds: 60, Status: "unknown"},
		{Name: hostile, Inequality: "t[j] − t[i] ≥ f", Instance: "<b> after " + hostile, LPBound: new(753.0), GapClosed: new(0.5), Objective: new(1506.0),
			Relaxation: clashing(b.t), Tree: &Tree{Nodes: []Node{{Parent: -1, Bound: 753}, {Branch: hostile, Bound: 1506, Fate: Whole}, {Fate: Infeasible}}}},
	}}.WriteHTML(&page))
	if bytes.Contains(page.Bytes(), []byte("NaN")) || bytes.Contains(page.Bytes(), []byte("Inf")) {
		b.t.Error("an unknown figure is shown as a number")
	}
	b.open(page.Bytes())
	b.shows("h1", hostile)
	b.shows("td", "12,345")
	b.shows("svg text", "50.0 %")
	b.shows("svg text", "best 1,506")
	stepThroughRungs(b)
	readRelaxation(b)
}
