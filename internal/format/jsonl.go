package format

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A jsonPair is a line as it is written. When it is read, the texts may instead stand
// under the tags of their languages, directly or within "translation".
type jsonPair struct {
	Source      *string    `json:"source"`
	Target      *string    `json:"target"`
	From        string     `json:"from,omitzero"`
	To          string     `json:"to,omitzero"`
	Context     string     `json:"context,omitzero"`
	Origin      string     `json:"origin,omitzero"`
	Document    string     `json:"document,omitzero"`
	Position    int        `json:"position,omitzero"`
	Weight      float32    `json:"weight,omitzero"`
	Date        string     `json:"date,omitzero"`
	Created     string     `json:"created,omitzero"`
	CreatedBy   string     `json:"created_by,omitzero"`
	ChangedBy   string     `json:"changed_by,omitzero"`
	Notes       []string   `json:"notes,omitzero"`
	Properties  []Property `json:"properties,omitzero"`
	SourceCodes []Code     `json:"source_codes,omitzero"`
	TargetCodes []Code     `json:"target_codes,omitzero"`
}

func isJSONLines(head []byte) bool {
	first, _, _ := bytes.Cut(bytes.TrimSpace(head), []byte("\n"))
	return regexp.MustCompile(`\A\{\s*"`).Match(first) && json.Valid(first)
}

func readJSONLines(in *input, o Options, yield func(Record, error) bool) error {
	lines := newLineReader(in, o.Encoding)
	filter := pairFilter{wanted: o}
	for lines.next() {
		if strings.TrimSpace(lines.text) == "" {
			continue
		}
		r, err := parseJSONPair([]byte(lines.text), filter.wanted)
		if r.Line = lines.number; err != nil {
			remedy := `write each pair on one line, like {"source":"Ja","target":"Yes"}`
			if errors.Is(err, errOtherLanguages) {
				remedy = "choose two of them with --from and --to"
			}
			return &Error{File: in.name, Line: lines.number, Cause: err, Remedy: remedy}
		}
		if !yield(filter.apply(r), nil) {
			return nil
		}
	}
	if lines.err != nil {
		return lines.err
	}
	return filter.err(in.name)
}

func parseJSONPair(line []byte, o Options) (Record, error) {
	var p jsonPair
	// Another program's field may share a name with one of ours. It is passed over.
	err := json.Unmarshal(line, &p)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); err != nil && !ok {
		return Record{}, fmt.Errorf("the line is not JSON: %w", err)
	} else if ok && mismatch.Field == "" {
		return Record{}, errors.New("the line is not a JSON object")
	} else if ok && (mismatch.Field == "source" || mismatch.Field == "target") {
		return Record{}, fmt.Errorf("the %s is not a string", mismatch.Field)
	}
	r := Record{
		From: p.From, To: p.To, Context: p.Context, Origin: p.Origin, Document: p.Document, Position: max(p.Position, 0),
		Weight: max(p.Weight, 0), Date: isoDate(p.Date), Created: isoDate(p.Created), CreatedBy: p.CreatedBy, ChangedBy: p.ChangedBy,
		Notes: p.Notes, Properties: p.Properties, SourceCodes: p.SourceCodes, TargetCodes: p.TargetCodes,
	}
	if p.Source == nil || p.Target == nil {
		return r, findJSONTexts(line, &r, o)
	}
	r.Source, r.Target = *p.Source, *p.Target
	return r, nil
}

// findJSONTexts reads the lines of other programs.
func findJSONTexts(line []byte, r *Record, o Options) error {
	var object map[string]any
	if err := json.Unmarshal(line, &object); err != nil {
		return err
	}
	if inner, ok := object["translation"].(map[string]any); ok {
		object = inner
	}
	var tags []string
	named := false
	for _, key := range slices.Sorted(maps.Keys(object)) {
		text, _ := object[key].(string)
		switch f, known := fieldNamed(key); {
		case known && f == sourceField:
			r.Source, named = text, true
		case known && f == targetField:
			r.Target, named = text, true
		case isLanguageTag(key, o):
			tags = append(tags, key)
		}
	}
	if len(tags) < 2 && named {
		return nil
	} else if len(tags) < 2 {
		return errors.New("the line has no source and target")
	}
	source, target, err := choosePair(tags, o)
	switch {
	case o.From+o.To == "": // the order of keys means nothing
		return fmt.Errorf("the texts are in %w %s", errOtherLanguages, strings.Join(tags, ", "))
	case err != nil && (o.From == "" || o.To == ""):
		return fmt.Errorf("the texts are in %w", err)
	case err != nil:
		source, target = 0, 1 // for the filter to count
	}
	r.From, r.To = tags[source], tags[target]
	r.Source, _ = object[r.From].(string)
	r.Target, _ = object[r.To].(string)
	return nil
}

type jsonWriter struct {
	encoder  *json.Encoder
	from, to string
}

func newJSONWriter(w io.Writer, from, to string) Writer {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return jsonWriter{encoder, from, to}
}

func (j jsonWriter) Write(r Record) error {
	return j.encoder.Encode(jsonPair{
		Source: &r.Source, Target: &r.Target, From: j.from, To: j.to, Context: r.Context, Origin: r.Origin, Document: r.Document,
		Position: r.Position, Weight: r.Weight, CreatedBy: r.CreatedBy, ChangedBy: r.ChangedBy,
		Date: formatTime(r.Date, time.RFC3339Nano), Created: formatTime(r.Created, time.RFC3339Nano),
		Notes: r.Notes, Properties: r.Properties, SourceCodes: r.SourceCodes, TargetCodes: r.TargetCodes,
	})
}

func (jsonWriter) Close() error { return nil }
