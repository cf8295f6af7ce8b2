package text

import (
	"reflect"
	"testing"
)

func TestWithoutElements(t *testing.T) {
	tokenizer := NewTokenizer("en", false)
	s, elements := tokenizer.Split(`Press <b><a href="x">OK</a> now</b>.<i></i>`).WithoutElements()
	if want := []Element{{"<b>", "</b>", 1, 3}, {`<a href="x">`, "</a>", 1, 2}}; len(s.Tokens) != 6 || !s.Tokens[1].Space || s.Tokens[3].Space || !reflect.DeepEqual(elements, want) {
		t.Errorf("got %v and %v", s.Tokens, elements)
	}
	if s, elements := tokenizer.Split(`<b>a <i>b</b> c</i>`).WithoutElements(); len(s.Tokens) != 7 || elements != nil {
		t.Errorf("took apart tags that cross: %v", elements)
	}
}
