// Package figuretest reads PDFs back with Poppler, so that tests measure what a
// reader would see.
package figuretest

import (
	"bytes"
	"image"
	"image/png"
	"os/exec"
	"strconv"
	"testing"

	"ecgdesk/app/internal/figure"
)

// Bytes returns the figure as a file would hold it.
func Bytes(tb testing.TB, f figure.Figure, format figure.Format) []byte {
	tb.Helper()
	var file bytes.Buffer
	if err := f.Write(tb.Context(), &file, figure.Options{Format: format}); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

// Text returns a PDF's text, with a form feed after each page.
func Text(tb testing.TB, pdf []byte) string {
	tb.Helper()
	return string(Poppler(tb, pdf, "pdftotext", "-layout", "-enc", "UTF-8", "-", "-"))
}

// Render returns a page of a PDF, counted from 1.
func Render(tb testing.TB, pdf []byte, page, dpi int) image.Image {
	tb.Helper()
	number := strconv.Itoa(page)
	picture, err := png.Decode(bytes.NewReader(Poppler(tb, pdf, "pdftoppm", "-png", "-f", number, "-l", number, "-r", strconv.Itoa(dpi), "-")))
	if err != nil {
		tb.Fatal(err)
	}
	return picture
}

// Poppler feeds a PDF to one of Poppler's tools, which must find no fault in it.
func Poppler(tb testing.TB, pdf []byte, tool string, args ...string) []byte {
	tb.Helper()
	if _, err := exec.LookPath(tool); err != nil {
		tb.Skipf("%s is not installed; make test installs it", tool)
	}
	var complaints bytes.Buffer
	command := exec.CommandContext(tb.Context(), tool, args...)
	command.Stdin, command.Stderr = bytes.NewReader(pdf), &complaints
	out, err := command.Output()
	if err != nil || bytes.Contains(complaints.Bytes(), []byte("Syntax")) {
		tb.Fatalf("%s: %v: %s", tool, err, &complaints)
	}
	return out
}
