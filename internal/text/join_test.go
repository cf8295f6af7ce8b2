package text

import (
	"slices"
	"strings"
	"testing"
)

// parsePieces reads pieces written with + for glue.
func parsePieces(notation string) []Piece {
	var pieces []Piece
	for field := range strings.FieldsSeq(notation) {
		var p Piece
		p.Text, p.Left = strings.CutPrefix(field, "+")
		p.Text, p.Right = strings.CutSuffix(p.Text, "+")
		pieces = append(pieces, p)
	}
	return pieces
}

func TestJoin(t *testing.T) {
	for _, c := range []struct{ source, language, pieces, want string }{
		{" x\n", "de", "„+ Ja +“ +, E +-+ Mail +.", " „Ja“, E-Mail.\n"},
		{"  ", "de", "", "  "},
		{"x", "en", "I like 寿 司 +.", "I like 寿司."},
		{"x", "ja", "私 は Tom と %s を 3+ 回 。", "私はTomと %s を 3回。"},

		// Glue must not change a literal.
		{"x", "de", "1+ 2", "1 2"},
		{"x", "de", "1 +,+ 2", "1, 2"},
		{"x", "de", "%1+ 2", "%1 2"},
		{"x", "de", "50 +%+ der", "50% der"},
		{"x", "de", "$HOME+ Ordner", "$HOME Ordner"},
		{"x", "de", "mit +--all", "mit --all"},
		{"x", "de", "http://a.example +.+ Dann", "http://a.example. Dann"},
		{"x", "de", "%s +-+ Datei %d+ px", "%s-Datei %dpx"},

		{"_File", "de", "Datei", "_Datei"},
		{"Fi_le", "de", "Ablage", "Ab_lage"},
		{"&Save as", "de", "Als Datei speichern", "Als Datei &speichern"},
		{"~Open %s", "de", "%o laden", "%o ~laden"},
		{"File|F", "de", "Datei", "Datei|D"},
		{"_Open...", "ja", "開く +...", "開く(_O)..."},
		{"開く(&O)...", "en", "Open +...", "&Open..."},
		{"_Size", "de", "%d", "%d(_S)"},
	} {
		pieces := parsePieces(c.pieces)
		got, spans := NewTokenizer(c.language, false).Join(pieces, NewTokenizer("en", false).Split(c.source))
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.pieces, got, c.want)
		}
		for i, span := range spans {
			if at := got[span[0]:span[1]]; strings.NewReplacer("_", "", "&", "", "~", "").Replace(at) != pieces[i].Text {
				t.Errorf("%s: piece %d is placed at %q", c.pieces, i, at)
			}
		}
	}
}

func TestMenuKeys(t *testing.T) {
	tokenizer := NewTokenizer("en", false)
	want := tokenizer.SourceKeys(tokenizer.Split("Open file"))
	for _, label := range []string{"_Open file", "Op_en file", "Open fi_le", "&Open file", "Open fil&e", "Open ~file", "Open file|O", "Open file (_O)"} {
		s := tokenizer.Split(label)
		if got := tokenizer.SourceKeys(s); !s.menu.present() || !slices.Equal(got, want) {
			t.Errorf("%s has keys %q", label, got)
		}
	}
	for _, plain := range []string{
		"snake_case", "R&D", "AT&T", "a & b", "LC_ALL", "_so_ good", "&nbsp;", "~5 km", "~user/notes", "a|b",
		"Use {my_var}", "Call _exit() now", "See http://a.example/?x=1&y", "Could not set wal_level.",
	} {
		if tokenizer.Split(plain).menu.present() {
			t.Errorf("%s has a menu key", plain)
		}
	}
	s := tokenizer.Split("Gru\u0308n O_ffen _ x")
	if last := s.Tokens[len(s.Tokens)-1]; s.Raw[last.Start:last.End] != "x" {
		t.Errorf("after a decomposed letter, the last token is at %d", last.Start)
	}
	s = tokenizer.Split("Gru\u0308n O_ffen!")
	if token := s.Tokens[1]; token.Text != "Offen" || s.Raw[token.Start:token.End] != "O_ffen" {
		t.Errorf("the marked word is %+v", token)
	}
}
