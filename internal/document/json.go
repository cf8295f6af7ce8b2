package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// A jsonValue is a string, or an object or array with its members.
type jsonValue struct {
	key        string // in an array, its index
	start, end int    // of a string, inside its quotes
	isString   bool
	members    []jsonValue
}

// readJSON reads a file of messages: strings under keys, nested or not.
func readJSON(data []byte, o Options) (Document, error) {
	d, err := newSpliced(data, o, "")
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal([]byte(d.source), new(json.RawMessage)); err != nil {
		at := len(d.source)
		if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
			at = max(0, int(syntax.Offset)-1)
		}
		d.fail(at, "correct it, or name its format with --format", "it is not valid JSON: %v", err)
		return nil, d.err
	}
	decoder := json.NewDecoder(strings.NewReader(d.source))
	decoder.UseNumber()
	root := d.jsonValue(decoder, 0)
	r := &messageReader{spliced: d, plain: d.messageStyle(false), plural: d.messageStyle(true)}
	described := !slices.ContainsFunc(root.members, func(v jsonValue) bool { return v.message() == nil && !isMetadata(v.key) })
	for _, member := range root.members {
		switch {
		case member.key == "@@locale":
			d.from = d.source[member.start:member.end]
		case isMetadata(member.key):
		case described:
			r.value(member.message(), member.key)
		default:
			r.value(&member, member.key)
		}
	}
	return d.finish()
}

// jsonValue reads the next value of a valid text.
func (d *spliced) jsonValue(decoder *json.Decoder, depth int) (v jsonValue) {
	before := int(decoder.InputOffset())
	token, _ := decoder.Token()
	if _, v.isString = token.(string); v.isString {
		v.start, v.end = before+strings.IndexByte(d.source[before:], '"')+1, int(decoder.InputOffset())-1
	}
	if _, ok := token.(json.Delim); !ok {
		return v
	}
	if depth >= maxDepth {
		d.failDepth(before)
	}
	for d.err == nil && decoder.More() {
		key := strconv.Itoa(len(v.members))
		if token == json.Delim('{') {
			name, _ := decoder.Token()
			key, _ = name.(string)
		}
		member := d.jsonValue(decoder, depth+1)
		member.key = key
		v.members = append(v.members, member)
	}
	_, _ = decoder.Token() // the closing bracket
	return v
}

// isMetadata holds for the keys under which ARB and MediaWiki describe their messages.
func isMetadata(key string) bool { return strings.HasPrefix(key, "@") || key == "$schema" }

// message returns the text of an object that holds one message and notes on it, as
// Chrome's and FormatJS's do, or nil.
func (v *jsonValue) message() (text *jsonValue) {
	for i, member := range v.members {
		switch member.key {
		case "message", "defaultMessage":
			text = &v.members[i]
		case "description", "placeholders":
		default:
			return nil
		}
	}
	return text
}

// maxKeyPath bounds the part of a context that many segments repeat, in bytes, since each
// has a copy of its own.
const maxKeyPath = 512

// outerPath returns the start of the contexts of all that lies under a path.
func outerPath(path string) string {
	if len(path) <= maxKeyPath {
		return path
	}
	return strings.ToValidUTF8(path[:maxKeyPath], "")
}

func (r *messageReader) value(v *jsonValue, path string) {
	if v.isString {
		r.message(v.start, v.end, path)
	}
	for i := 0; i < len(v.members) && r.err == nil; i++ {
		if key := v.members[i].key; !isMetadata(key) {
			r.value(&v.members[i], outerPath(path)+"."+key)
		}
	}
}

// quoteJSON returns text as it stands between the quotes of a string.
func (d *spliced) quoteJSON(text string) string {
	var quoted bytes.Buffer
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // any string can be encoded
	var b strings.Builder
	for _, r := range string(quoted.Bytes()[1 : quoted.Len()-len("\"\n")]) {
		if d.charset.Has(r) {
			b.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&b, `\u%04x`, unit)
		}
	}
	return b.String()
}
