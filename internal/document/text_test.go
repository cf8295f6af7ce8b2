package document

import "testing"

func TestAnOrdinalAtTheStartOfALineIsNoBullet(t *testing.T) {
	for text, want := range map[string]int{
		"Das Parlament tagt nach der Pause wieder am\n8. Mai in seinem eigenen Haus.\n":         1,
		"Das Parlament tut nach der Pause dies alles:\n1. Es tagt\n2. Es stimmt ab\n":           3,
		"1. Das Parlament tagt nach der Pause wieder\n2. Es stimmt in seinem eigenen Haus ab\n": 2,
	} {
		d, err := readText([]byte(text), Options{Sentences: func(text string) []string { return []string{text} }})
		if err != nil {
			t.Fatal(err)
		}
		if got := d.Segments(); len(got) != want {
			t.Errorf("%q has the segments %+v, want %d", text, got, want)
		}
	}
}
