package cli

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"
	"testing"

	"ecgdesk/signal/formats"
)

// outcome is all that a run of the command line gave.
type outcome struct {
	code        int
	out, errOut string
}

// run carries out a command line. A test that writes files calls
// userdirtest.Isolate first.
func run(args ...string) outcome {
	var out, errOut bytes.Buffer
	code := Program{Out: &out, Err: &errOut}.Run(args)
	return outcome{code, out.String(), errOut.String()}
}

// succeed runs a command line that must work, and returns its output.
func succeed(t *testing.T, args ...string) string {
	t.Helper()
	got := run(args...)
	if got.code != exitSuccess {
		t.Fatalf("ecgdesk %v: exit %d: %s", args, got.code, got.errOut)
	}
	return got.out
}

// fail runs a command line that must end with the code, and name the cause.
func fail(t *testing.T, code int, cause string, args ...string) {
	t.Helper()
	if got := run(args...); got.code != code || !strings.Contains(got.errOut, cause) {
		t.Errorf("ecgdesk %v: exit %d and %q, want exit %d and %q", args, got.code, got.errOut, code, cause)
	}
}

// decodeLines reads one JSON object a line.
func decodeLines[T any](t *testing.T, text string) []T {
	t.Helper()
	var objects []T
	for line := range strings.Lines(text) {
		var object T
		if err := json.Unmarshal([]byte(line), &object); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		objects = append(objects, object)
	}
	return objects
}

func TestHelpAndVersionSucceed(t *testing.T) {
	if out := succeed(t, "--help"); !strings.Contains(out, "not a medical device") {
		t.Errorf("the help lacks the disclaimer: %s", out)
	}
	if out := succeed(t, "--version"); !strings.Contains(out, "Moody and Mark") {
		t.Errorf("the version lacks the credits: %s", out)
	}
}

func TestResultsThatCannotBePrintedFail(t *testing.T) {
	reader, closed := io.Pipe()
	_ = reader.Close()
	if code := (Program{Out: closed, Err: io.Discard}).Run([]string{"models"}); code != exitFailure {
		t.Errorf("exit %d", code)
	}
}

func TestWrongUsageExitsWithTwo(t *testing.T) {
	fail(t, exitUsage, "--no-such-flag", "--no-such-flag")
	fail(t, exitUsage, "neither a command nor a record", "anlyze")
	fail(t, exitUsage, "anlyze is neither", "anlyze", "100", "--json")
	fail(t, exitUsage, "takes one --lead", "analyze", "demo", "--lead", "MLII", "--lead", "V1")
	fail(t, exitUsage, "--muscle", "report", "demo", "--muscle", "1")
	fail(t, exitUsage, "--units", "demo", "--units", "furlongs")
	fail(t, exitUsage, "--rate", "demo", "--rate=-1")
}

func TestOnlyAWordThatNamesSomethingOpensTheWindow(t *testing.T) {
	folder := t.TempDir()
	flatRecord(t, folder, "Walk")
	t.Chdir(folder)
	t.Setenv("DISPLAY", ":0")
	for word, want := range map[string]int{"walk": exitSuccess, "demo": exitSuccess, "anlyze": exitUsage} {
		opened := false
		program := Program{Out: io.Discard, Err: io.Discard, Window: func(path string, _ formats.Options) error {
			opened = path == word
			return nil
		}}
		if code := program.Run([]string{word}); code != want || opened != (want == exitSuccess) {
			t.Errorf("%s: exit %d, window opened: %v", word, code, opened)
		}
	}
}
