package server

import (
	"encoding/json"
	"net/url"
	"strings"
	"testing"
)

func TestTMServerNeverCleansAPath(t *testing.T) {
	r := newRig(t, storeOf(t), Options{})
	for _, text := range []string{"..", ".", "/", "../../etc", "a//b/./c/", "100% + 50%25", "what? #1; a=b&c", "line\nbreak", "Größe…"} {
		body, _ := json.Marshal(tmserverUnit{Source: text, Target: "x"})
		escaped := url.PathEscape(text)
		r.expect(200, "", "PUT /tmserver/en/de/unit/"+escaped, string(body))
		for _, rest := range []string{escaped, strings.ReplaceAll(escaped, "%2F", "/"), "?source=" + url.QueryEscape(text)} {
			matches := decodeAnswer[[]tmserverMatch](t, r.call("GET /tmserver/en/de/unit/"+rest, ""))
			if len(matches) == 0 || matches[0].Source != text || matches[0].Quality != 100 {
				t.Errorf("%s gave %+v", rest, matches)
			}
		}
	}
}

func TestTMServerLookups(t *testing.T) {
	r := newRig(t, storeOf(t, "en|de|Open the file %s now|%s jetzt öffnen", "en|de|Open the folder %s now|Ordner %s öffnen", "en|de|Open a door|Tür auf"), Options{})
	const path = "GET /tmserver/en/de/unit/Open%20the%20file%20%5BX14X%5D%20now"
	for query, want := range map[string]int{"": 2, "?max_candidates=1": 1, "?min_similarity=90": 1, "?min_similarity=0": 3, "?min_similarity=100": 0} {
		if matches := decodeAnswer[[]tmserverMatch](t, r.expect(200, "[", path+query, "")); len(matches) != want {
			t.Errorf("%q gave %+v", query, matches)
		}
	}
	r.expect(200, "[]", "GET /tmserver/en/de/unit/", "")
	r.expect(400, "min_similarity", path+"?min_similarity=101", "")
	r.expect(400, "max_candidates", path+"?max_candidates=many", "")
	r.expect(400, "UTF-8", "GET /tmserver/en/de/unit/%FF", "")
	r.expect(404, `{"error":`, "GET /tmserver/en/de", "")
	r.expect(404, `{"error":`, "GET /tmserver///unit/a", "")
	if got := r.call(path+"?callback=f&jsoncallback=f", ""); got.body[0] != '[' {
		t.Errorf("another site could read %s as a script", got.body)
	}
}

func TestTMServerStores(t *testing.T) {
	r := newRig(t, storeOf(t), Options{})
	// Virtaal's library calls any body a form.
	r.expect(200, "", "POST /tmserver/en/pt_br/unit/File", `{"source":"File","target":"Arquivo","context":"menu"}`, formType)
	r.expect(200, `[{"source":"File","target":"Arquivo","context":"menu","quality":100}]`, "GET /tmserver/en/pt_br/unit/File", "")
	r.expect(200, "added 1 units from app.po", "POST /tmserver/en/pt_br/store/%2Fhome%2Fana%2Fapp.po", `[{"source":"Edit","target":"Editar","context":"verb"},{"source":"Help","target":"","context":null}]`)
	r.expect(200, `"target":"Editar","context":"verb"`, "GET /tmserver/en/pt_br/unit/Edit", "")
	r.expect(200, "added 1 units from more.po", "PUT /tmserver/en/pt_br/store/more.po", "msgid \"View\"\nmsgstr \"Exibir\"\n")
	r.expect(200, "Exibir", "GET /tmserver/en/pt_br/unit/View", "")

	r.expect(400, "both a source and a target", "PUT /tmserver/en/pt_br/unit/Help", `{"source":"Help"}`)
	r.expect(400, "must be JSON", "PUT /tmserver/en/pt_br/unit/Help", `Ajuda`)
	r.expect(400, "must be JSON", "POST /tmserver/en/pt_br/store/a", `[{"source":"Help","target":"Ajuda"},7]`)
	r.expect(422, "broken.po", "PUT /tmserver/en/pt_br/store/broken.po", "msgid \"Help\"\nmsgstr \"Ajuda\"\n\nmsgid \"cut")
	r.expect(405, `{"error":`, "DELETE /tmserver/en/pt_br/unit/File", "")
	r.expect(200, `"from":"en","to":"pt-BR","examples":3`, "GET /v1/info", "")
}
