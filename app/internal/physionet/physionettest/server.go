// Package physionettest serves a made-up database on the loopback interface, so
// that no test ever contacts PhysioNet.
package physionettest

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// Base is where the server has the database.
const Base = "/files/mitdb/1.0.0/"

// Server has the database mitdb.
type Server struct {
	*httptest.Server

	mutex    sync.Mutex
	files    map[string]string
	requests []string
	fault    func(w http.ResponseWriter, r *http.Request) bool
}

// Files returns a small database: record 100 with labels, record 101, and the
// record long in two segments.
func Files() map[string]string {
	return map[string]string{
		"RECORDS": "100\n101\nmore/long\n",
		"100.hea": "100 1 360 5000\n100.dat 16 200 16 0 0 0 0 MLII\n", "100.dat": strings.Repeat("\x01\x00\x02\x00", 2500), "100.atr": "\x12\x04\x00\x00",
		"101.hea": "101 1 360 2\n101.dat 16 200 16 0 0 0 0 MLII\n", "101.dat": "\x01\x00\x02\x00",
		"1001.dat":      "another record",
		"more/long.hea": "long/2 1 360 4\npart 2\npart 2\n", "more/part.hea": "part 1 360 2\nsamples#1.dat 16 200\n", "more/samples#1.dat": "\x01\x00\x02\x00",
	}
}

// Start serves the files, with a SHA256SUMS.txt that lists them, until the test ends.
func Start(tb testing.TB, files map[string]string) *Server {
	tb.Helper()
	var sums strings.Builder
	for name, content := range files {
		fmt.Fprintf(&sums, "%x %s\n", sha256.Sum256([]byte(content)), name)
	}
	files["SHA256SUMS.txt"] = sums.String()
	s := &Server{files: files}
	s.Server = httptest.NewServer(s)
	tb.Cleanup(s.Close)
	return s
}

// Fail lets a function answer first. It reports whether it has.
func (s *Server) Fail(fault func(w http.ResponseWriter, r *http.Request) bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.fault = fault
}

// Requests returns what was asked for so far: each file's name, and any range.
func (s *Server) Requests() []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.requests)
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name, inside := strings.CutPrefix(r.URL.Path, Base)
	s.mutex.Lock()
	s.requests = append(s.requests, strings.TrimSpace(name+" "+r.Header.Get("Range")))
	fault := s.fault
	s.mutex.Unlock()
	switch content, found := s.files[name]; {
	case fault != nil && fault(w, r):
	case inside && found:
		http.ServeContent(w, r, "", time.Time{}, strings.NewReader(content))
	default:
		http.NotFound(w, r)
	}
}
