package typed

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/langtag"
)

// A File is the lattices of some languages, as they were written:
//
//	[en]
//	VERB: come go AUXILIARY
//	AUXILIARY: am
//	TENSESUF: +PAST +ING
//
// A member is a type if its section defines one so spelled, and otherwise a word or a suffix.
type File struct {
	name     string
	sections map[string][]definition
}

type definition struct {
	name    string
	members []string
	line    int
}

// ReadFile reads lattices. The kind is what the user knows the file as.
func ReadFile(path, kind string) (*File, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, &format.Error{File: path, Cause: fmt.Errorf("there is no such %s file", kind), Remedy: siblings(path)}
	}
	return parse(format.Lines(path, format.Options{}), path)
}

// siblings lists the files that a path may have been meant for.
func siblings(path string) string {
	const mostListed = 12
	entries, _ := os.ReadDir(filepath.Dir(path)) // a folder that cannot be read has none
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() && strings.Contains(entry.Name(), filepath.Ext(path)) && len(names) < mostListed {
			names = append(names, entry.Name())
		}
	}
	return "its folder has " + cmp.Or(strings.Join(names, ", "), "none like it")
}

func parse(lines iter.Seq2[string, error], name string) (*File, error) {
	f, language, number := &File{name: name, sections: map[string][]definition{}}, "", 0
	for line, err := range lines {
		if err != nil {
			return nil, err
		}
		line, number = strings.TrimSpace(line), number+1
		head, members, found := strings.Cut(line, ":")
		d := definition{strings.TrimSpace(head), strings.Fields(members), number}
		switch {
		case line == "" || line[0] == '#':
		case line[0] == '[' && line[len(line)-1] == ']':
			language = langtag.Normal(line[1 : len(line)-1])
			f.sections[language] = slices.Clip(f.sections[language]) // it exists even with no types
		case !found || len(strings.Fields(d.name)) != 1 || len(d.members) == 0:
			return nil, f.fault(number, `write a type and its members, as in "VERB: come go"`, "this is not a definition")
		case language == "":
			return nil, f.fault(number, `put a line such as "[en]" before it`, "the type %s has no language", d.name)
		case slices.Contains(d.members, anyName):
			return nil, f.fault(number, "remove it", "%s is the top of the lattice, and cannot be a member", anyName)
		default:
			f.sections[language] = append(f.sections[language], d)
		}
	}
	return f, nil
}

func (f *File) fault(line int, remedy, cause string, arguments ...any) error {
	return &format.Error{File: f.name, Line: line, Cause: fmt.Errorf(cause, arguments...), Remedy: remedy}
}

// Types returns the lattice of a language, with its words as lower spells them.
func (f *File) Types(language string, lower func(string) string) (*Types, error) {
	primary := langtag.Primary(langtag.Normal(language))
	definitions, ok := f.sections[langtag.Normal(language)]
	if !ok {
		if definitions, ok = f.sections[primary]; !ok {
			has := cmp.Or(strings.Join(slices.Sorted(maps.Keys(f.sections)), ", "), "none")
			return nil, f.fault(0, "add a section ["+primary+"]", "there is no lattice for %s; the file has %s", language, has)
		}
	}
	t := &Types{OfWord: map[string][]string{}, OfType: map[string][]string{}}
	for _, d := range definitions {
		t.OfType[d.name] = nil
	}
	for _, d := range definitions {
		for _, member := range d.members {
			switch _, isType := t.OfType[member]; {
			case !isType:
				t.OfWord[lower(member)] = append(t.OfWord[lower(member)], d.name)
			case t.within(d.name, member, map[string]bool{}):
				return nil, f.fault(d.line, "remove one of the memberships", "%s would be a member of itself", member)
			default:
				t.OfType[member] = append(t.OfType[member], d.name)
			}
		}
	}
	return t, nil
}

// within reports whether a type is another, or lies below it.
func (t *Types) within(name, other string, seen map[string]bool) bool {
	seen[name] = true
	return name == other || slices.ContainsFunc(t.OfType[name], func(parent string) bool { return !seen[parent] && t.within(parent, other, seen) })
}
