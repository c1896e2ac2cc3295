package signal

import (
	"slices"
	"strings"
	"testing"
)

func TestEverySymbolHasItsClass(t *testing.T) {
	symbols := [ClassCount]string{N: "NLRBej", S: "AaJSn", V: "VEr", F: "F", Q: "/fQ?"}
	beats := 0
	for _, code := range Codes() {
		if parsed, ok := ParseCode(code.String()); !ok || parsed != code {
			t.Errorf("%v parses as %d", code, parsed)
		}
		if class, isBeat := code.Class(); isBeat {
			beats++
			if !strings.Contains(symbols[class], code.String()) {
				t.Errorf("%v is of class %v", code, class)
			}
		}
	}
	if want := len(strings.Join(symbols[:], "")); beats != want {
		t.Errorf("%d codes are beats, want %d", beats, want)
	}
	for _, class := range Classes() {
		if class.Code().String() != class.String() {
			t.Errorf("%v is written as %v", class, class.Code())
		}
	}
}

func TestSpansComeFromTheirMarks(t *testing.T) {
	marks := slices.Concat(
		Span{10, 20}.UnreadableMarks(),
		[]Annotation{{Sample: 25, Code: CodeNoise, Subtype: 3}, {Sample: 26, Code: CodeFlutterOff}},
		Span{30, 40}.FlutterMarks(),
		[]Annotation{{Sample: 50, Code: CodeNoise, Subtype: 0x33}, {Sample: 60, Code: CodeNoise, Subtype: -1}},
	)
	unreadable := UnreadableSpans(marks, 100)
	if !slices.Equal(unreadable, []Span{{10, 20}, {50, 100}}) || TotalLength(unreadable) != 60 {
		t.Errorf("unreadable: %v", unreadable)
	}
	if got := FlutterSpans(marks, 100); !slices.Equal(got, []Span{{30, 40}}) {
		t.Errorf("flutter: %v", got)
	}
	for span, want := range map[Span]bool{{0, 10}: false, {0, 11}: true, {19, 50}: true, {20, 50}: false, {100, 101}: false} {
		if span.Overlaps(unreadable) != want {
			t.Errorf("%v overlaps: %v", span, !want)
		}
	}
}

func TestUnionJoinsWithinItsSlack(t *testing.T) {
	first, second := []Span{{20, 30}, {0, 10}, {32, 32}}, []Span{{10, 15}, {22, 25}, {33, 40}}
	for slack, want := range map[int64][]Span{
		-1: {{0, 10}, {10, 15}, {20, 30}, {33, 40}},
		0:  {{0, 15}, {20, 30}, {33, 40}},
		3:  {{0, 15}, {20, 40}},
	} {
		if got := Union(slack, first, second); !slices.Equal(got, want) {
			t.Errorf("a slack of %d gives %v, want %v", slack, got, want)
		}
	}
}
