package store

import (
	"reflect"
	"testing"
	"time"
)

func TestRecordKeepsDetails(t *testing.T) {
	want := Example{ID: 1, Source: "<x1/>eins", Target: "one<x1/>", Details: &Details{
		CreatedBy: "anna", ChangedBy: "ben", Created: time.Unix(-5, 6).UTC(), Notes: []string{"b", "", "a"},
		Properties:  []Property{{"client", "B"}, {"client", ""}, {"", "A"}},
		SourceCodes: []Code{{"<x1/>", "<br>", "lb", "<ph/>", "tmx"}}, TargetCodes: []Code{{Tag: "<x1/>"}},
	}}
	if got, err := decodeRecord(1, appendRecord(nil, 1, want)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got.Details, err)
	}
}
