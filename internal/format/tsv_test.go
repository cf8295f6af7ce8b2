package format

import (
	"fmt"
	"strings"
	"testing"
)

func TestTSV(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"plain", "ja\tyes\n\n\t\nnein\t\t\n", "1 ja=yes; 4 nein="},
		{"named columns", "id\tTarget\tSource\tcontext\torigin\n7\tyes\tja\tc\to\n", "2 ja=yes o c"},
		{"languages", "EN-us\tfr\tde_DE\nyes\toui\tja\n", "2 ja=yes de_DE EN-us"},
		{"exact tag", "de-AT\tde\ten\nJänner\tJanuar\tJanuary\n", "2 Januar=January de en"},
		{"title", "Terms\t\n\nsource\ttarget\nja\tyes\n", "1 =; 4 ja=yes"},
		{"words like tags", "es\tit\n", "1 es=it"},
		{"quotes as text", "\"Ja\"\t\"Yes\"\n\"Nun\t\"Well\nso.\"\tso.\"\n", `1 "Ja"="Yes"; 2 "Nun="Well; 3 so."=so."`},
		{"quotation across cells", "\"Ja\tYes\"\n", `1 "Ja=Yes"`},
		{"doubled quotes", `"Sag ""ja"""` + "\tSay \"yes\"\n", `1 Sag "ja"=Say "yes"`},
		{"quoted header", "\"source\"\t\"target\"\n\"ja\"\t\"yes\"\n", "2 ja=yes"},
		{"breaks in cells", "a\t\"b\nc\"\n\"d\te\"\tf\n", "1 a=b\nc; 3 d\te=f"},
		{"no tab", "ja\tyes\nnein,no\n", "line 2: the row has no tab"},
		{"too many columns", "1\tja\tyes\n", "line 1: the row has more columns"},
		{"other languages", "de\tfr\nja\toui\n", "line 1: the columns are in the languages de, fr"},
	} {
		records, err := collect(Read(writeFile(t, c.content), Options{From: "de", To: "en"}))
		var rows []string
		for _, r := range records {
			details := strings.Join(strings.Fields(r.From+" "+r.To+" "+r.Origin+" "+r.Context), " ")
			rows = append(rows, strings.TrimSpace(fmt.Sprintf("%d %s=%s %s", r.Line, r.Source, r.Target, details)))
		}
		if got := strings.Join(rows, "; "); err == nil && got != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}
