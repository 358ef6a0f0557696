package importers

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/flate"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// feedFiles are the files of a feed, by their names in lower case.
type feedFiles struct {
	open     map[string]opener
	archive  io.Closer
	encoding string
	result   *Result
}

type opener func() (io.ReadCloser, error)

// maxFeedDepth is how many folders deep a feed is sought.
const maxFeedDepth = 3

func openFeed(feed Feed, encoding string, r *Result) (*feedFiles, error) {
	info, err := os.Stat(feed.Path)
	if err != nil {
		return nil, err
	}
	files := &feedFiles{encoding: encoding, result: r}
	var all map[string]opener
	if info.IsDir() {
		all, err = listFolder(feed.Path)
	} else {
		all, err = files.listZip(feed.Path, cmp.Or(feed.MaxUnpacked, DefaultMaxUnpacked))
	}
	if err == nil {
		files.open, err = pickFeed(all)
	}
	if err != nil {
		files.close()
		return nil, fmt.Errorf("%s: %w", feed.Path, err)
	}
	return files, nil
}

func (f *feedFiles) close() {
	if f.archive != nil {
		_ = f.archive.Close() // it was only read
	}
}

func listFolder(root string) (map[string]opener, error) {
	all := map[string]opener{}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil && name == ".":
			return err
		case err != nil || entry.IsDir() && strings.Count(name, "/") >= maxFeedDepth:
			return fs.SkipDir
		case !entry.IsDir():
			all[name] = func() (io.ReadCloser, error) { return os.Open(filepath.Join(root, name)) }
		}
		return nil
	})
	return all, err
}

// listZip trusts the sizes that the archive states, since package zip fails on
// a file that unpacks to more.
func (f *feedFiles) listZip(name string, limit int64) (map[string]opener, error) {
	archive, err := zip.OpenReader(name)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, fmt.Errorf("a feed is a zip file or a folder, and this is neither, or it is cut short (%w)", err)
	}
	f.archive = archive
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	all := map[string]opener{}
	var size uint64
	for _, file := range archive.File {
		if size += min(file.UncompressedSize64, uint64(limit)+1); size > uint64(limit) {
			return nil, fmt.Errorf("the zip file unpacks to more than the limit of %d MiB; if you trust it, raise --max-unpacked", limit>>20)
		}
		all[strings.ReplaceAll(file.Name, `\`, "/")] = file.Open
	}
	return all, nil
}

// pickFeed returns the files in the topmost folder that has a stop_times.txt.
func pickFeed(all map[string]opener) (map[string]opener, error) {
	var folders, zipped []string
	for name := range all {
		if strings.EqualFold(path.Base(name), "stop_times.txt") && !strings.Contains(name, "__MACOSX") {
			folders = append(folders, path.Dir(name))
		} else if strings.EqualFold(path.Ext(name), ".zip") {
			zipped = append(zipped, name)
		}
	}
	depth := func(folder string) int { return strings.Count(path.Join(folder, "file"), "/") }
	slices.SortFunc(folders, func(a, b string) int { return cmp.Or(depth(a)-depth(b), strings.Compare(a, b)) })
	switch slices.Sort(zipped); {
	case len(folders) == 0 && len(zipped) > 0:
		return nil, fmt.Errorf("there is no stop_times.txt, but there are zip files inside (%s); name one of those, unpacking first if need be", firstFew(zipped))
	case len(folders) == 0:
		return nil, errors.New("there is no stop_times.txt, so this is no GTFS feed")
	case len(folders) > 1 && depth(folders[0]) == depth(folders[1]):
		return nil, fmt.Errorf("there are several feeds, in %s; name one of those folders, unpacking first if need be", firstFew(folders))
	}
	files := map[string]opener{}
	for name, open := range all {
		if path.Dir(name) == folders[0] {
			files[strings.ToLower(path.Base(name))] = open
		}
	}
	return files, nil
}

func (f *feedFiles) has(name string) bool { return f.open[name] != nil }

// scan calls visit for each row of a file, with the trimmed values of the needed
// and then the optional columns. The slice is reused.
func (f *feedFiles) scan(ctx context.Context, name string, needed, optional []string, visit func([]string) error) error {
	if !f.has(name) {
		return fmt.Errorf("the feed has no %s", name)
	}
	file, err := f.open[name]()
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	defer file.Close()
	rows, err := sheet.NewScanner(file, f.encoding)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	var columns []int
	values := make([]string, len(needed)+len(optional))
	for count := 0; ; count++ {
		cells, err := rows.Next()
		if errors.Is(err, io.EOF) {
			if columns == nil {
				f.result.assumeOnce(name, "files that are empty, without even a header, and are taken to list nothing")
			}
			f.result.remarkOnQuotes(name, rows.Mended)
			return nil
		}
		if err == nil && count%4096 == 0 {
			err = ctx.Err()
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		switch {
		case !slices.ContainsFunc(cells, func(cell string) bool { return strings.TrimSpace(cell) != "" }):
		case columns == nil:
			columns, err = findColumns(cells, needed, optional)
		default:
			for i, column := range columns {
				values[i] = strings.TrimSpace(sheet.Row{Cells: cells}.Cell(column))
			}
			err = visit(values)
		}
		if err != nil {
			return fmt.Errorf("%s, line %d: %w", name, rows.Line(), err)
		}
	}
}

func findColumns(header, needed, optional []string) ([]int, error) {
	var columns []int
	for i, name := range slices.Concat(needed, optional) {
		column := slices.IndexFunc(header, func(title string) bool { return sheet.Fold(title) == sheet.Fold(name) })
		if column < 0 && i < len(needed) {
			return nil, fmt.Errorf("the header has no column %s", name)
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// validText refuses names that are not in UTF-8, which GTFS requires.
func validText(texts ...string) error {
	for _, text := range texts {
		if !utf8.ValidString(text) {
			return sheet.NotUTF8(text)
		}
	}
	return nil
}
