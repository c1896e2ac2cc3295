package kit

import "strings"

// Sentences makes each message a [Sentence], and joins them.
func Sentences(messages []string, between string) string {
	sentences := make([]string, len(messages))
	for i, message := range messages {
		sentences[i] = Sentence(message)
	}
	return strings.Join(sentences, between)
}

// Shorten cuts text to so many characters, the last of them an ellipsis.
func Shorten(text string, longest int) string {
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return text
}
