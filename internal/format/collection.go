package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/precedent-mt/precedent/internal/langtag"
)

// A collection reads the members of a folder or an archive as one file, in one direction.
type collection struct {
	name     string
	options  Options
	meter    *meter
	yield    func(Record, error) bool
	from, to string // of the members so far
	usable   bool   // some member was of a known kind and in the right languages
	mismatch error  // the first that was in others
	stopped  bool
}

func readMembers(name string, members []member, o Options, yield func(Record, error) bool) error {
	c := collection{name: name, options: o, yield: yield, meter: &meter{report: o.Progress}}
	if c.options.Progress = nil; o.Progress == nil {
		c.meter.report = func(int64, int64) {}
	}
	// An archive may have a name twice, so a side of a parallel text is known by its place.
	places := map[string]int{}
	for i, m := range members {
		c.meter.total += m.size
		places[m.path] = i
	}
	for i, m := range members {
		var err error
		done := c.meter.read + m.size
		tags, paths := parallelNames(m.path, o)
		first, hasFirst := places[paths[0]]
		second, hasSecond := places[paths[1]]
		switch {
		case !hasFirst || !hasSecond || i != first && i != second:
			err = c.readFile(m)
		case i == first:
			err, done = c.readPair([2]member{m, members[second]}, tags), done+members[second].size
		default:
			continue
		}
		if errors.Is(err, errOtherLanguages) && o.From+o.To != "" {
			c.mismatch, err = cmp.Or(c.mismatch, err), nil
			c.skip("file in other languages")
		}
		if c.meter.read = done; err != nil || c.stopped {
			return err
		}
	}
	if !c.usable {
		cause := errors.New("it holds no file of a known format")
		return cmp.Or(c.mismatch, error(&Error{File: name, Cause: noMembersError{cause}, Remedy: "the formats are " + Names(false)}))
	}
	return nil
}

// A noMembersError tells an archive of other things, such as a docx, from a damaged one.
type noMembersError struct{ error }

func (c *collection) skip(reason string) { c.stopped = !c.yield(Record{Skip: reason}, nil) }

func (c *collection) open(m member, n *nesting) (*input, io.Closer, error) {
	stored, err := m.open()
	if err != nil {
		return nil, nil, err
	}
	r, err := decompress(buffer(meteredReader{stored, c.meter}), n)
	if err != nil {
		stored.Close()
		return nil, nil, readError(m.path, 0, err)
	}
	return &input{Reader: r, name: m.path}, stored, nil
}

func (c *collection) readFile(m member) error {
	const otherKind = "file of another kind"
	o := c.options
	in, stored, err := c.open(m, &o.nesting)
	if err != nil {
		return err
	}
	defer stored.Close()
	r := buffer(in)
	f, found := Detect(r, m.path)
	if only, named := Named(c.options.Format); !found || named && only.Name != f.Name && f.Name != "zip" {
		c.skip(otherKind)
		return nil
	}
	err = c.pass(f.Read(r, m.path, o), m)
	if _, foreign := errors.AsType[noMembersError](err); foreign {
		c.skip(otherKind)
		return nil
	}
	return err
}

func (c *collection) readPair(members [2]member, tags [2]string) error {
	source, target, err := choosePair(tags[:], c.options)
	if err != nil {
		return &Error{File: members[0].path, Cause: fmt.Errorf("it and its twin are in %w", err), Remedy: "check --from and --to"}
	}
	var inputs [2]*input
	for i, m := range members {
		var stored io.Closer
		within := c.options.nesting
		if inputs[i], stored, err = c.open(m, &within); err != nil {
			return err
		}
		defer stored.Close()
	}
	return c.pass(func(yield func(Record, error) bool) {
		if err := readSides(inputs[source], inputs[target], c.options, func(r Record, _ error) bool {
			r.From, r.To = tags[source], tags[target]
			return yield(r, nil)
		}); err != nil {
			yield(Record{}, err)
		}
	}, members[source])
}

// pass hands on the records of a member.
func (c *collection) pass(records iter.Seq2[Record, error], m member) error {
	checked := false
	for r, err := range records {
		if err != nil {
			return err
		}
		if r.Skip == "" && !checked {
			if err := c.checkDirection(r, m); err != nil {
				return err
			}
			checked = true
		}
		r.Origin, r.Document = cmp.Or(r.Origin, m.origin), cmp.Or(r.Document, m.origin)
		if c.stopped = !c.yield(r, nil); c.stopped {
			break
		}
	}
	c.usable = true
	return nil
}

// checkDirection refuses to choose among languages that the options leave open.
func (c *collection) checkDirection(r Record, m member) error {
	from, to := langtag.Normal(cmp.Or(c.options.From, r.From)), langtag.Normal(cmp.Or(c.options.To, r.To))
	if !langtag.Compatible(from, c.from) || !langtag.Compatible(to, c.to) {
		cause := fmt.Errorf("it has pairs from %s to %s, and in %s from %s to %s", c.from, c.to, m.origin, from, to)
		return &Error{File: c.name, Cause: cause, Remedy: "choose with --from and --to"}
	}
	c.from, c.to = cmp.Or(c.from, from), cmp.Or(c.to, to)
	return nil
}
