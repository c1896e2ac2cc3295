//go:build unix

package review

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"ecgdesk/signal"
)

// limitFileSize makes writes fail part of the way, as they do on a full disk.
func limitFileSize(t *testing.T, size uint64) (lift func()) {
	t.Helper()
	var old syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &old))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: size, Max: old.Max}))
	return func() { must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &old)) }
}

// ranAlone runs the test in a process of its own, and reports false within that
// process. A limit or a change of user holds for a whole process.
func ranAlone(t *testing.T) bool {
	t.Helper()
	const alone = "ECGDESK_TEST_ALONE"
	if os.Getenv(alone) != "" {
		return false
	}
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), alone+"=1")
	if output, err := child.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return true
}

// A colleague's folder or a read-only disk may hold a lock file that can be
// taken, and its mode may say that someone can write.
func TestFolderThatOnlyOthersCanWriteKeepsEditsInTheDataFolder(t *testing.T) {
	if ranAlone(t) {
		return
	}
	if os.Geteuid() == 0 {
		const nobody = 65534
		must(t, syscall.Seteuid(nobody))
		defer func() { must(t, syscall.Seteuid(0)) }()
		if probe, err := os.MkdirTemp("", ""); err != nil || os.Remove(probe) != nil {
			t.Skip("only root can write to the temporary folder")
		}
	}
	record, beside := edited(t)
	must(t, os.Chmod(filepath.Dir(beside), 0o575))
	t.Cleanup(func() { _ = os.Chmod(filepath.Dir(beside), 0o755) })
	review := openForTest(t, record)
	must(t, review.SetClass(at(200), signal.S))
	must(t, review.Close())
	reopened := openForTest(t, record)
	wantClass(t, reopened, 100, signal.V)
	wantClass(t, reopened, 200, signal.S)
}

func TestFullDiskKeepsEditsToBeSavedElsewhere(t *testing.T) {
	if ranAlone(t) {
		return
	}
	review := fresh(t)
	must(t, review.SetClass(at(100), signal.V))
	must(t, review.Save())

	lift := limitFileSize(t, uint64(len(read(t, review.Status().Journal))+10))
	editErr := errors.Join(review.SetClass(at(200), signal.S), review.SetClass(at(300), signal.F))
	closeErr := review.Close()
	status := review.Status()
	lift()
	if editErr != nil || !errors.Is(closeErr, syscall.EFBIG) || status.State != Failed {
		t.Fatalf("edits gave %v, closing %v, and the status is %+v", editErr, closeErr, status)
	}

	must(t, review.SaveElsewhere(t.TempDir()))
	if status := review.Status(); status.State != Saved || !status.Elsewhere || len(read(t, status.LabelsFile)) == 0 {
		t.Errorf("status %+v", status)
	}
	must(t, review.SetClass(at(400), signal.Q))
	must(t, review.Close())
	reopened := openForTest(t, review.Record())
	for i, class := range []signal.Class{signal.V, signal.S, signal.F, signal.Q} {
		wantClass(t, reopened, int64(i+1)*testRate, class)
	}
}
