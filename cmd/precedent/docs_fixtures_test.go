package main

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/internal/testenv"
)

// A reader has a folder, and whatever files a page takes for granted. The sample's German
// stands in for every language but English.
type reader struct {
	t        *testing.T
	dir      string
	given    string // the archive of the page's own files
	from, to string
}

// One pair in so many is held out of the memory, for the texts to translate and to tune on.
const heldOutEvery = 40

func newReader(t *testing.T, page string, lines []shownLine) *reader {
	r := &reader{t: t, dir: t.TempDir(), given: "testdata/docs/" + page + ".txtar"}
	// The direction is the first that the page names, or else from the language that it parses.
	var words []string
	for _, line := range lines {
		words = append(words, slices.Concat(line.stages...)...)
	}
	r.from = cmp.Or(valueOf(words, "--from"), valueOf(words, "--lang"), sample.From)
	if r.to = cmp.Or(valueOf(words, "--to"), sample.To); r.to == r.from {
		r.to = sample.From
	}
	if given, err := txtar.ParseFile(r.given); err == nil {
		for _, file := range given.Files {
			r.write(file.Name, file.Data)
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	// A page that does not begin by filling a store takes one for granted.
	if words[1] != "import" && !slices.Equal(words[1:min(3, len(words))], []string{"dictionary", "import"}) {
		r.fill(defaultStore, "sample", false)
	}
	return r
}

func valueOf(words []string, option string) string {
	_, value := cutOption(words, option)
	return value
}

func (r *reader) fill(store, origin string, short bool) {
	r.write(".source", sampleText(r.from, short))
	r.write(".target", sampleText(r.to, short))
	r.prepare("import", "--db", store, "--origin", origin, "--from", r.from, "--to", r.to, "--parallel", ".source", ".target")
}

// provide makes the files that a command reads, unless they are there already.
func (r *reader) provide(words []string) {
	isFile := regexp.MustCompile(`^[\w./-]+(\.[a-z]\w*|/)$`)
	for i, word := range words[1:] {
		name, option := word[strings.LastIndex(word, "=")+1:], words[i]
		if !isFile.MatchString(name) || slices.Contains([]string{"--output", "--html", "--rejected", "--origin", ">"}, option) {
			continue
		}
		if _, err := os.Stat(filepath.Join(r.dir, name)); err == nil {
			continue
		}
		language := r.from
		if option == "--monolingual" || words[1] == "align" && i == len(words)-2 {
			language = r.to
		}
		switch {
		case option == "--db":
			r.fill(name, "sample", false)
		case strings.HasSuffix(name, "/"):
			r.make(name+"project.tmx", language)
		default:
			r.make(name, cmp.Or(valueOf(words, "--lang"), language))
		}
	}
}

// make writes a file of the kind that its name says, in a language if the name has none.
func (r *reader) make(name, language string) {
	ending := strings.TrimPrefix(path.Ext(name), ".")
	inner := strings.TrimSuffix(name, path.Ext(name))
	short := !regexp.MustCompile(`^(train|all|raw|corpus|memory|client|english)\b`).MatchString(path.Base(name))
	eachLine := func(template string) []byte {
		return regexp.MustCompile(`.+`).ReplaceAll(sampleText(language, true), []byte(template))
	}
	switch ending {
	case "gz":
		var packed bytes.Buffer
		r.make(inner, language)
		compressed := gzip.NewWriter(&packed)
		_, err := compressed.Write(r.read(filepath.Join(r.dir, inner)))
		r.check(errors.Join(err, compressed.Close()))
		r.write(name, packed.Bytes())
	case "zip":
		var packed bytes.Buffer
		r.make(inner+"/pairs.tmx", language)
		archive := zip.NewWriter(&packed)
		r.check(errors.Join(archive.AddFS(os.DirFS(filepath.Join(r.dir, inner))), archive.Close()))
		r.write(name, packed.Bytes())
	case "conllu":
		r.write(name, testenv.TreebankText(sampleLanguage(language)))
	case "tsv":
		r.write(name, r.read(testenv.Dictionary(r.t)))
	case "tmx", "xlf", "xliff", "sdlxliff", "po", "csv", "xlsx", "jsonl":
		store := r.t.TempDir()
		r.fill(store, path.Base(name), short)
		r.write(name, nil)
		r.prepare("export", "--db", store, "--output", name)
	case "pot":
		r.write(name, eachLine("msgid \"$0\"\nmsgstr \"\"\n"))
	case "md":
		r.write(name, eachLine("$0\n"))
	case "html":
		r.write(name, bytes.ReplaceAll(eachLine("<p>$0</p>"), []byte("&"), []byte("&amp;")))
	case "txt":
		r.write(name, sampleText(language, short))
	default:
		if len(ending) == 2 { // a language; of any other file, the command will say that it is missing
			r.write(name, sampleText(ending, short))
		}
	}
}

func sampleLanguage(language string) string {
	if language == sample.To {
		return sample.To
	}
	return sample.From
}

// sampleText returns one side of the sample: the few lines that are held out, or the rest.
func sampleText(language string, short bool) (text []byte) {
	position := 0
	for source, target := range sample.Pairs() {
		if position++; short == (position%heldOutEvery == 0) {
			text = append(text, map[string]string{sample.From: source, sample.To: target}[sampleLanguage(language)]+"\n"...)
		}
	}
	return text
}

// prepare runs a command that the page does not show.
func (r *reader) prepare(args ...string) {
	r.t.Helper()
	_, err := r.call(nil, args...)
	r.check(err)
}

func (r *reader) read(path string) []byte {
	content, err := os.ReadFile(path)
	r.check(err)
	return content
}

func (r *reader) write(name string, content []byte) {
	path := filepath.Join(r.dir, name)
	r.check(os.MkdirAll(filepath.Dir(path), 0o700))
	r.check(os.WriteFile(path, content, 0o600))
}

func (r *reader) check(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}
