package server

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent"
)

// tmserverOrigin is the origin of the examples that are stored one by one.
const tmserverOrigin = "tmserver"

// A tmserverPath is /tmserver/FROM/TO/KIND/TEXT, the path of translate-toolkit's tmserver and
// of amaGama. The text is a unit's source or a store's name, with any slashes and dots.
type tmserverPath struct{ from, to, kind, text string }

func parseTMServerPath(u *url.URL) (tmserverPath, error) {
	var parts [4]string
	for i, part := range strings.SplitN(strings.TrimPrefix(u.EscapedPath(), "/tmserver/"), "/", len(parts)) {
		parts[i], _ = url.PathUnescape(part) // an escaped path is always well-formed
	}
	p := tmserverPath{parts[0], parts[1], parts[2], parts[3]}
	if p.from == "" || p.to == "" || p.kind != "unit" && p.kind != "store" {
		return p, &problem{http.StatusNotFound, "not_found", "the path must be such as /tmserver/en/de/unit/TEXT"}
	}
	return p, nil
}

type tmserverUnit struct {
	Source  string `json:"source"`
	Target  string `json:"target"`
	Context string `json:"context"`
}

type tmserverMatch struct {
	tmserverUnit
	Quality int `json:"quality"`
}

func (s *Server) tmserverGet(w http.ResponseWriter, r *http.Request) error {
	if strings.TrimSuffix(r.URL.Path, "/") == "/tmserver/languages" {
		return s.tmserverLanguages(w)
	}
	p, err := parseTMServerPath(r.URL)
	if err == nil && p.kind != "unit" {
		err = &problem{http.StatusMethodNotAllowed, "bad_request", "a store can only be sent; /v1/origins counts what came of each"}
	}
	query := r.URL.Query()
	text := cmp.Or(p.text, query.Get("source"))
	options, optionsErr := tmserverOptions(query)
	if err := cmp.Or(err, optionsErr, checkTexts(text)); err != nil {
		return err
	}
	memory, err := memoryFor(s.store, p.from, p.to)
	if err != nil {
		return err
	}
	// A pair that the store lacks has no matches. Weblate asks for any source with any target.
	found, err := memory.Lookup(text, options)
	if err != nil && !errors.Is(err, precedent.ErrNoMemory) && !failedProbe(err, p.from, p.to, text) {
		return err
	}
	matches := make([]tmserverMatch, len(found))
	for i, match := range found {
		matches[i] = tmserverMatch{tmserverUnit{match.Source, match.Target, match.Context}, match.Score}
	}
	return writeJSON(w, http.StatusOK, matches)
}

func tmserverOptions(query url.Values) (o precedent.LookupOptions, err error) {
	top, topErr := parseNumber("max_candidates", query.Get("max_candidates"))
	least, leastErr := strconv.Atoi(cmp.Or(query.Get("min_similarity"), strconv.Itoa(precedent.DefaultMinScore)))
	if leastErr != nil {
		return o, badRequest("min_similarity must be a whole number")
	}
	o.Top, o.MinScore = cmp.Or(int(top), precedent.DefaultTop), cmp.Or(least, -1)
	return o, cmp.Or(topErr, checkRange("max_candidates", o.Top, 1, maxResults), checkRange("min_similarity", least, 0, 100))
}

// tmserverLanguages spells them as Weblate does for this protocol: pt_br.
func (s *Server) tmserverLanguages(w http.ResponseWriter) error {
	pairs, err := listPairs(s.store)
	if err != nil {
		return err
	}
	sources, targets := []string{}, []string{}
	for _, pair := range pairs {
		sources = append(sources, strings.ToLower(underscored(pair.from)))
		targets = append(targets, strings.ToLower(underscored(pair.to)))
	}
	slices.Sort(sources)
	slices.Sort(targets)
	return writeJSON(w, http.StatusOK, map[string][]string{"sourceLanguages": slices.Compact(sources), "targetLanguages": slices.Compact(targets)})
}

// tmserverStore adds a unit, or a store: a file if it is put, and a list of units if it is posted.
func (s *Server) tmserverStore(w http.ResponseWriter, r *http.Request) error {
	p, err := parseTMServerPath(r.URL)
	if err != nil {
		return err
	}
	memory, err := memoryFor(s.store, p.from, p.to)
	if err != nil {
		return err
	}
	body := peekBody(r)
	if p.kind == "unit" {
		example, err := decodeUnit(body)
		if err == nil {
			_, err = memory.Add(r.Context(), example)
		}
		return err // the reply is empty
	}
	file := precedent.File{Path: path.Base(cmp.Or(p.text, tmserverOrigin))}
	if r.Method == http.MethodPost {
		body, err = unitsAsLines(body)
		file.Format = "jsonl"
	}
	if err := cmp.Or(err, checkTexts(file.Path)); err != nil {
		return err
	}
	file.Reader = bytes.NewReader(body)
	report, err := memory.Import(r.Context(), []precedent.File{file}, precedent.ImportOptions{})
	if err != nil {
		return blameInput(err, "bad_file")
	}
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, err = fmt.Fprintf(w, "added %d units from %s", report.Added, file.Path)
	return err
}

func decodeUnit(body []byte) (precedent.Example, error) {
	var unit tmserverUnit
	if !utf8.Valid(body) || json.Unmarshal(body, &unit) != nil {
		return precedent.Example{}, badRequest(`the body must be JSON in UTF-8, such as {"source": "File", "target": "Datei"}`)
	}
	example := precedent.Example{Source: unit.Source, Target: unit.Target, Context: unit.Context, Origin: tmserverOrigin}
	return example, checkExample(example)
}

// unitsAsLines turns a list of units into JSON Lines, since an import stores all or none.
func unitsAsLines(body []byte) ([]byte, error) {
	var units []tmserverUnit
	if !utf8.Valid(body) || json.Unmarshal(body, &units) != nil {
		return nil, badRequest(`the body must be JSON in UTF-8, such as [{"source": "File", "target": "Datei"}]`)
	}
	var lines bytes.Buffer
	for _, unit := range units {
		if err := cmp.Or(checkTexts(unit.Source, unit.Target, unit.Context), json.NewEncoder(&lines).Encode(unit)); err != nil {
			return nil, err
		}
	}
	return lines.Bytes(), nil
}

// tmserverForget refuses what the protocol names but neither of its servers does.
func tmserverForget(http.ResponseWriter, *http.Request) error {
	return &problem{http.StatusMethodNotAllowed, "bad_request", "this protocol removes nothing; use DELETE /v1/examples/ID"}
}
