package sentence

import (
	"slices"
	"strings"
	"testing"
)

// checkCuts takes texts with a bar at each cut.
func checkCuts(t *testing.T, split func(string) []string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if got := split(strings.ReplaceAll(text, "|", "")); !slices.Equal(got, strings.Split(text, "|")) {
			t.Errorf("got %q, want %q", strings.Join(got, "|"), text)
		}
	}
}

func TestSplitByShape(t *testing.T) {
	checkCuts(t, Abbreviations{}.Split,
		"", "One. |Two!  |Three? |Four… |Five.", "It costs 3.50 at example.org. |Really.", "Wait... then go.",
		"Ask Dr. Roe, e.g. Monday. |J. Roe knows.", "See fig. 3 first.", "Save it as PDF. |Then send it.", "1. First of all",
		`He said "Go." |She went. |(Far.) |¿Why?`, "«\u00a0Va.\u00a0» |Elle part.", "一つ。|二つ！|「三つ。」と言った。", "यह है। |वह है।",
		"<g1>One.</g1> |<g2>Two.</g2> |<x3/> is three.", "<g1>One. </g1>|Two.")
}

func TestLearnedAbbreviations(t *testing.T) {
	const text = "Prof. Weber kommt am 3. Mai. |Sie nutzt ssh. |Gut."
	var l Learner
	for _, segment := range []string{
		"Das ist Prof. Adler.", "Am 1. Juni spricht (Prof. Berg).", "Bis zum 12. Juli, um 9 Uhr.", "Es ist gut. Wir kommen.", "Gut so, sehr gut. Danke.",
		"Starte ssh.", "Beende ssh.", "ssh und ssh",
	} {
		l.Add(segment)
	}
	checkCuts(t, l.Abbreviations().Split, text, "Es ist gut. |Ja.")
	checkCuts(t, Abbreviations{}.Split, "Prof. |Weber kommt am 3. |Mai. |Sie nutzt ssh. Gut.")
}

func FuzzSplit(f *testing.F) {
	f.Add("One. <g1>Dr. Two!</g1> <x2/>。三")
	f.Fuzz(func(t *testing.T, text string) {
		var l Learner
		l.Add(text)
		if parts := l.Abbreviations().Split(text); strings.Join(parts, "") != text || text != "" && slices.Contains(parts, "") {
			t.Errorf("%q is cut into %q", text, parts)
		}
	})
}
