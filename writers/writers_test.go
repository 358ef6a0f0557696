package writers

import (
	"bytes"
	"errors"
	"math"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/railmilp/railmilp/milp"
)

// named returns a model with a column and a range row for each label.
func named(family string, labels []string) *milp.Model {
	m := new(milp.Model)
	f := m.NewFamily(family, func(dst []byte, key milp.Key) []byte { return append(dst, labels[key[0]]...) })
	for i := range int32(len(labels)) {
		c := m.AddCol(f, milp.Key{i}, milp.Column{Lower: -math.Pi / 1e100, Upper: math.Pi / 1e100, Cost: -math.E / 1e100})
		m.AddRow(f, milp.Key{i}, -math.Pi/1e100, 1, milp.Term{Col: c, Coef: -math.Pi / 1e100}, milp.Term{Col: 0, Coef: 1e-100})
	}
	return m
}

func written(t rapid.TB, m *milp.Model, f Format) string {
	t.Helper()
	var file strings.Builder
	if err := Write(&file, m, f); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestNamesStayReadable(t *testing.T) {
	labels := []string{"IC501,RE12,Bern", "Genève-Aéroport", "Ge\u0301ne", "Łódź", "Ørestad Straße", "東京", "a[1]:b", "a(1) b", "\xff\n", strings.Repeat("long", 30)}
	want := []string{
		"t(IC501,RE12,Bern)", "t(Geneve_Aeroport)", "t(Gene)", "t(Lodz)", "t(Orestad_Strasse)", "t(u6771u4EAC)",
		"t(a(1)_b)", "t(a(1)_b)#7", "t(__)", "t(" + strings.Repeat("long", 22) + "l#9",
	}
	if got := ColumnNames(named("t", labels)); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	for family, want := range map[string]string{"end": "_end(a)", "Inflow": "_Inflow(a)", "nano": "_nano(a)", "2nd": "_2nd(a)", "": "_(a)", "in": "in(a)", "été": "_ete(a)"} {
		if got := ColumnNames(named(family, []string{"a"}))[0]; got != want {
			t.Errorf("family %q: got %q, want %q", family, got, want)
		}
	}
}

func TestAnyNamesArePortableAndUnique(t *testing.T) {
	portableName := regexp.MustCompile(`^[A-DF-Za-df-z_][\w(),.#]{0,95}$`)
	label := rapid.OneOf(rapid.String(), rapid.StringMatching(`[a #é-]{0,2}`), rapid.StringMatching(`a{85,95}`))
	rapid.Check(t, func(t *rapid.T) {
		labels := slices.Repeat(rapid.SliceOfN(label, 1, 30).Draw(t, "labels"), rapid.SampledFrom([]int{1, 70}).Draw(t, "copies"))
		m := named(rapid.String().Draw(t, "family"), labels)
		seen := map[string]bool{}
		for _, name := range ColumnNames(m) {
			if seen[name] || !portableName.MatchString(name) {
				t.Fatalf("%q is repeated or not portable", name)
			}
			seen[name] = true
		}
		file := written(t, m, LP)
		for line := range strings.Lines(file) {
			if len(line) > 255 {
				t.Fatalf("a line has %d characters: %s", len(line), line)
			}
		}
		if file != written(t, m, LP) {
			t.Fatal("two files of one model differ")
		}
	})
}

func TestCommentsComeBack(t *testing.T) {
	comment := rapid.OneOf(rapid.String(), rapid.StringMatching(`[ %+#*\\a\n]{0,400}`), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) }))
	rapid.Check(t, func(t *rapid.T) {
		m := &milp.Model{Maximise: true, Offset: 1, Comments: rapid.SliceOf(comment).Draw(t, "comments")}
		file := written(t, m, rapid.SampledFrom([]Format{MPS, LP}).Draw(t, "format"))
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, saved := range []string{file, "\ufeff" + file, wide, strings.ReplaceAll(file, "\n", " \r\n"), strings.ReplaceAll(file, "\n", "\r")} {
			if got, err := ReadComments(strings.NewReader(saved)); err != nil || !slices.Equal(got, m.Comments) {
				t.Fatalf("got %q, %v from\n%s", got, err, saved)
			}
		}
	})
}

func TestNumbersReadBackExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.Float64().Draw(t, "number")
		if got, err := strconv.ParseFloat(string(appendNumber(nil, v)[1:]), 64); err != nil || got != v {
			t.Fatalf("%v came back as %v, %v", v, got, err)
		}
	})
	if got := string(appendNumber(nil, math.Copysign(0, -1))); got != " 0" {
		t.Errorf("-0 is written as %s", got)
	}
}

func TestBadModelsWriteNothing(t *testing.T) {
	for want, spoil := range map[string]func(*milp.Model){
		"column t(b): the cost is NaN":           func(m *milp.Model) { m.Cost[1] = math.NaN() },
		"column t(a): the bounds are [+Inf":      func(m *milp.Model) { m.Lower[0] = math.Inf(1) },
		"row t(a): the coefficient of t(a) is":   func(m *milp.Model) { m.Value[0] = math.Inf(1) },
		"row t(b): the bounds are [NaN":          func(m *milp.Model) { m.RowLower[1] = math.NaN() },
		"row t(b): its indicator t(a) is not bi": func(m *milp.Model) { m.OnlyIf(0, true) },
		"constant is NaN":                        func(m *milp.Model) { m.Offset = math.NaN() },
	} {
		m := named("t", []string{"a", "b"})
		spoil(m)
		var file bytes.Buffer
		if err := Write(&file, m, MPS); err == nil || !strings.Contains(err.Error(), want) || file.Len() > 0 {
			t.Errorf("got %v and %d bytes, want %q and none", err, file.Len(), want)
		}
	}
}

// TestPartsJoinUp writes a model of many parts, on one goroutine and on several.
func TestPartsJoinUp(t *testing.T) {
	const count = 9000
	m := named("t", slices.Repeat([]string{"a", "b", "c"}, count/3))
	for c := range m.Integer {
		m.Integer[c] = c%1000 < 500
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for format, each := range map[Format]string{MPS: " RNG ", LP: "_hi:"} {
		runtime.GOMAXPROCS(1)
		alone := written(t, m, format)
		runtime.GOMAXPROCS(4)
		if alone != written(t, m, format) || strings.Count(alone, each) != count {
			t.Errorf("%s: the files differ, or have %d rows", format, strings.Count(alone, each))
		}
		if format == MPS && (strings.Count(alone, "INTORG") != 9 || strings.Count(alone, "INTEND") != 9) {
			t.Error("the markers do not enclose the nine runs of integers")
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteErrorsAreReturned(t *testing.T) {
	m := named("t", make([]string, 5000))
	for _, err := range []error{Write(fullDisk{}, m, MPS), Write(fullDisk{}, m, LP), WriteStart(fullDisk{}, m, m.Lower, "a.sol")} {
		if !errors.Is(err, errFull) {
			t.Errorf("got %v", err)
		}
	}
	if err := WriteStart(fullDisk{}, m, m.Lower, "start.txt"); err == nil || !strings.Contains(err.Error(), "must end in .sol") {
		t.Errorf("got %v", err)
	}
}

func TestWholeNumbersAreWrittenAsStrconvDoes(t *testing.T) {
	check := func(n int64) {
		if got := string(appendNumber([]byte("a"), float64(n))); got != "a "+strconv.FormatInt(n, 10) {
			t.Fatalf("%d is written as %q", n, got)
		}
	}
	for n := range int64(10_000) { // each half of eight digits is worked out alone
		check(n)
		check(n*10_000 + 9999 - n)
		check(-n * 1_000_000_007)
	}
}

func TestShortNamesChangeNothingButNames(t *testing.T) {
	labels := make([]string, 3000)
	for i := range labels {
		labels[i] = strconv.Itoa(i)
	}
	for _, f := range []Format{MPS, LP} {
		want := strings.Fields(regexp.MustCompile(`t\((\d+)\)`).ReplaceAllString(written(t, named("t", labels), f), "$1"))
		short := written(t, named("t", labels).WithShortNames(), f)
		if got := strings.Fields(regexp.MustCompile(`\b[xr](\d+)`).ReplaceAllString(short, "$1")); !slices.Equal(got, want) {
			t.Errorf("%s: the files differ in more than their names", f)
		}
		if !strings.Contains(short, " x2999") || !strings.Contains(short, " r2999") {
			t.Errorf("%s: the last column or row is missing", f)
		}
	}
}
