package physionet

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"ecgdesk/app/internal/physionet/physionettest"
)

type fixture struct {
	*physionettest.Server

	t      *testing.T
	client *Client
	// parent holds the client's folder, and must hold nothing else.
	parent string
}

func start(t *testing.T, files map[string]string) *fixture {
	t.Helper()
	f := &fixture{Server: physionettest.Start(t, files), t: t, parent: t.TempDir()}
	var err error
	if f.client, err = NewClient(f.URL, filepath.Join(f.parent, "to")); err != nil {
		t.Fatal(err)
	}
	f.client.pause = time.Millisecond
	return f
}

func (f *fixture) fetch(text string) (Result, error) {
	name, err := ParseName(text)
	if err != nil {
		return Result{}, err
	}
	return f.client.Fetch(f.t.Context(), name, nil)
}

func (f *fixture) mustFetch(text string) Result {
	f.t.Helper()
	result, err := f.fetch(text)
	if err != nil {
		f.t.Fatal(err)
	}
	return result
}

func (f *fixture) mustFail(text, cause string) {
	f.t.Helper()
	if _, err := f.fetch(text); err == nil || !strings.Contains(err.Error(), cause) {
		f.t.Fatalf("%s: got %v, want an error that says %q", text, err, cause)
	}
}

func (f *fixture) path(name string) string { return filepath.Join(f.parent, "to", "mitdb", name) }

// wantFiles checks every file that was written anywhere, but for the kept lists.
func (f *fixture) wantFiles(want ...string) {
	f.t.Helper()
	var got []string
	_ = filepath.WalkDir(f.parent, func(path string, entry fs.DirEntry, _ error) error {
		if name, _ := filepath.Rel(f.path(""), path); entry.Type().IsRegular() && !strings.HasPrefix(name, keptPrefix) {
			got = append(got, filepath.ToSlash(name))
			if content, known := physionettest.Files()[filepath.ToSlash(name)]; known && f.read(name) != content {
				f.t.Errorf("%s is not what the server has", name)
			}
		}
		return nil
	})
	if !slices.Equal(got, want) {
		f.t.Errorf("files %q, want %q", got, want)
	}
}

func (f *fixture) read(name string) string {
	data, _ := os.ReadFile(f.path(name))
	return string(data)
}

func (f *fixture) write(name, content string) {
	f.t.Helper()
	if err := errors.Join(os.MkdirAll(f.path(""), folderMode), os.WriteFile(f.path(name), []byte(content), fileMode)); err != nil {
		f.t.Fatal(err)
	}
}

// failSamples lets answer take the first few requests for 100.dat.
func (f *fixture) failSamples(times int64, answer func(http.ResponseWriter, *http.Request)) {
	var count atomic.Int64
	f.Fail(func(w http.ResponseWriter, r *http.Request) bool {
		failing := strings.HasSuffix(r.URL.Path, "/100.dat") && count.Add(1) <= times
		if failing {
			answer(w, r)
		}
		return failing
	})
}

var record100 = []string{"100.atr", "100.dat", "100.hea"}

func TestARecordIsFetchedOnceAndThenWorksOffline(t *testing.T) {
	f := start(t, physionettest.Files())
	var last float64
	result, err := f.client.Fetch(t.Context(), Name{Database: "mitdb", Record: "100"}, func(done float64) { last = done })
	if err != nil || result.Path != f.path("100") || last != 1 {
		t.Fatal(result, err, last)
	}
	f.wantFiles(record100...)
	f.Close()
	f.mustFetch("MITDB/100.hea")
	f.mustFail("mitdb/101", "offline")
}

func TestSegmentsAndWholeDatabases(t *testing.T) {
	f := start(t, physionettest.Files())
	if result := f.mustFetch("mitdb/long"); result.Path != f.path("more/long") {
		t.Error(result.Path)
	}
	long := []string{"more/long.hea", "more/part.hea", "more/samples#1.dat"}
	f.wantFiles(long...)
	f.mustFetch("mitdb")
	f.wantFiles(slices.Concat(record100, []string{"101.dat", "101.hea"}, long)...)
}

func TestRecordsListedByFolderOrRunTogether(t *testing.T) {
	files := map[string]string{"RECORDS": "all/01/\nall/lr/2all/hr/2\n", "all/01/RECORDS": "JS1\nJS2\n"}
	for _, record := range []string{"all/01/JS1", "all/01/JS2", "all/hr/2", "all/lr/2"} {
		files[record+".hea"] = "r 0 500\n"
	}
	f := start(t, files)
	for _, step := range []struct {
		name, opens string
		files       []string
	}{
		{"mitdb/js2", "all/01/JS2", []string{"all/01/JS2.hea"}},
		{"mitdb/all/01/", "all/01", []string{"all/01/JS1.hea", "all/01/JS2.hea"}},
		{"mitdb", "all", []string{"all/01/JS1.hea", "all/01/JS2.hea", "all/hr/2.hea", "all/lr/2.hea"}},
	} {
		if result := f.mustFetch(step.name); result.Path != f.path(step.opens) {
			t.Errorf("%s opens %s", step.name, result.Path)
		}
		f.wantFiles(step.files...)
	}
}

func TestACutTransferResumes(t *testing.T) {
	f := start(t, physionettest.Files())
	f.failSamples(1, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", "10000")
		_, _ = io.WriteString(w, physionettest.Files()["100.dat"][:6000])
	})
	f.mustFetch("mitdb/100")
	if f.wantFiles(record100...); !slices.Contains(f.Requests(), "100.dat bytes=6000-") {
		t.Errorf("no range was asked for: %q", f.Requests())
	}
}

func TestAPartFromAnEarlierRunIsUsedIfSound(t *testing.T) {
	whole := physionettest.Files()["100.dat"]
	for _, part := range []string{whole[:400], whole, "damaged", whole + "more"} {
		f := start(t, physionettest.Files())
		f.write("100.dat.part", part)
		f.mustFetch("mitdb/100")
		if f.wantFiles(record100...); slices.Contains(f.Requests(), "100.dat") == strings.HasPrefix(whole, part) {
			t.Errorf("a part of %d bytes led to %q", len(part), f.Requests())
		}
	}
}

func TestAnotherProgramsCutFileIsCompleted(t *testing.T) {
	f := start(t, physionettest.Files())
	f.write("100.dat", physionettest.Files()["100.dat"][:400])
	f.mustFetch("mitdb/100")
	f.wantFiles(record100...)
}

func TestPassingFaultsAreRetried(t *testing.T) {
	for name, answer := range map[string]func(http.ResponseWriter, *http.Request){
		"busy":    func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) },
		"damaged": func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "noise") },
	} {
		t.Run(name, func(t *testing.T) {
			f := start(t, physionettest.Files())
			f.failSamples(2, answer)
			f.mustFetch("mitdb/100")
			f.wantFiles(record100...)
		})
	}
}

func TestAWrongChecksumLeavesNoFile(t *testing.T) {
	f := start(t, physionettest.Files())
	f.failSamples(1000, func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "noise") })
	f.mustFail("mitdb/100", "checksum")
	if left, _ := filepath.Glob(f.path("100.dat*")); len(left) > 0 {
		t.Errorf("left %q", left)
	}
}

func TestASilentServerIsGivenUp(t *testing.T) {
	f := start(t, physionettest.Files())
	f.client.patience = 10 * time.Millisecond
	f.Fail(func(_ http.ResponseWriter, r *http.Request) bool { <-r.Context().Done(); return true })
	f.mustFail("mitdb/100", "stopped answering")
}

func TestCancellingStopsAtOnce(t *testing.T) {
	f := start(t, physionettest.Files())
	ctx, cancel := context.WithCancel(t.Context())
	f.failSamples(1, func(_ http.ResponseWriter, r *http.Request) { cancel(); <-r.Context().Done() })
	if _, err := f.client.Fetch(ctx, Name{Database: "mitdb", Record: "100"}, nil); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestNothingIsWrittenOutsideTheFolder(t *testing.T) {
	files := physionettest.Files()
	files["RECORDS"] = "100\n../../out\n..\\out\n"
	files["../../out.hea"], files["..\\out.hea"] = "x", "x"
	f := start(t, files)
	if result := f.mustFetch("mitdb"); len(result.Warnings) != 1 {
		t.Errorf("warnings %q", result.Warnings)
	}
	f.wantFiles(record100...)
	f.mustFail("mitdb/../../out", "not a PhysioNet name")

	if err := os.Symlink(f.parent, f.path("more")); err != nil {
		t.Skip(err)
	}
	f.mustFail("mitdb/more/long", "more")
	f.wantFiles(record100...)
}

func TestNoOtherServerIsContacted(t *testing.T) {
	f, other := start(t, physionettest.Files()), physionettest.Start(t, physionettest.Files())
	f.failSamples(1, func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, other.URL+r.URL.Path, http.StatusFound)
	})
	if f.mustFail("mitdb/100", "not followed"); len(other.Requests()) > 0 {
		t.Error(other.Requests())
	}
}

func TestNobodysFileIsLost(t *testing.T) {
	f := start(t, physionettest.Files())
	f.write("100.atr", "my labels")
	if f.mustFail("mitdb/100", "--force"); f.read("100.atr") != "my labels" {
		t.Fatal("the file was replaced")
	}
	f.client.Force = true
	f.mustFetch("mitdb/100")
	f.wantFiles(record100...)

	f.client.Force = false
	f.write("100.atr", "edited")
	if result := f.mustFetch("mitdb/100"); len(result.Warnings) != 1 || f.read("100.atr.1.bak") != "edited" {
		t.Errorf("the edited file was not kept: %q", result.Warnings)
	}
}

func TestUnknownNamesAreExplained(t *testing.T) {
	f := start(t, physionettest.Files())
	f.mustFail("mitdb/999", "such as 100, 101")
	f.mustFail("nosuchdb", "no database nosuchdb")
	f.wantFiles()
}

func TestTheVersionOfAnotherDatabaseComesFromItsPage(t *testing.T) {
	f := start(t, physionettest.Files())
	f.Fail(func(w http.ResponseWriter, r *http.Request) bool {
		switch rest, inside := strings.CutPrefix(r.URL.Path, "/files/other/2.1.0/"); {
		case inside:
			http.Redirect(w, r, physionettest.Base+rest, http.StatusFound)
		case r.URL.Path == "/content/other/":
			http.Redirect(w, r, "/content/other/2.1.0/", http.StatusFound)
		case r.URL.Path != "/content/other/2.1.0/":
			return false
		}
		return true
	})
	if records, err := f.client.Records(t.Context(), Name{Database: "other"}); err != nil || len(records) != 3 {
		t.Error(records, err)
	}
}

func FuzzIndex(f *testing.F) {
	f.Add("100\n../x\nsub/\n", strings.Repeat("a", 64)+" 100.hea\n"+strings.Repeat("b", 64)+"  *./sub/../../y\n")
	f.Fuzz(func(t *testing.T, records, sums string) {
		x := parseIndex(records, sums)
		for _, record := range x.records {
			for _, file := range x.filesOf(record) {
				if !strings.HasPrefix(filepath.Join("in", file), "in"+string(filepath.Separator)) {
					t.Fatalf("%q leads out of the folder", file)
				}
			}
		}
	})
}
