package po

import "testing"

func TestCompiles(t *testing.T) {
	for _, c := range []struct {
		source, translation string
		want                bool
	}{
		{"%s of %d", "%2$i von %1$s", true},
		{"%s of %d", "%d von %s", false},
		{"%s of %d", "%2$d von %s", false},
		{"%.*s: %m, 5%%", "%.*s", true},
		{"%.*s", "%s", false},
		{"%lu", "%u", false},
		{"%<PRIu64>", "%<PRIx64>", true},
		{"%<PRIu64>", "%<PRIu32>", false},
		{"%d", "%d %", false},
		{"100%", "any %s", true}, // msgfmt does not judge by a source that is no format
	} {
		e := Entry{ID: c.source, Flags: []string{"c-format"}}
		if got := e.Compiles(0, c.translation, RuleFor("de")); got != c.want {
			t.Errorf("%q as %q: got %v", c.source, c.translation, got)
		}
	}
}

func TestOnlyAFormForFewNumbersMayOmitTheNumber(t *testing.T) {
	e := Entry{ID: "one file", Plural: "%d files", HasPlural: true, Flags: []string{"c-format"}}
	for tag, want := range map[string]bool{"de": true, "pl": true, "ru": false, "ja": false} {
		if got := e.Compiles(0, "one", RuleFor(tag)); got != want {
			t.Errorf("%s: got %v", tag, got)
		}
	}
}
