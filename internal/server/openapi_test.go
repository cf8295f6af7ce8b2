package server

import (
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers/legacy"
)

func loadDescription(t *testing.T) *openapi3.T {
	t.Helper()
	description, err := openapi3.NewLoader().LoadFromData(openAPI)
	if err == nil {
		err = description.Validate(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	return description
}

// closeSchema makes a field that the description lacks an error, though clients must allow for one.
func closeSchema(s *openapi3.Schema) {
	for _, part := range s.AllOf { // closed one by one, each would refuse the other's fields
		s.Required = append(s.Required, part.Value.Required...)
		for name, property := range part.Value.Properties {
			s.WithPropertyRef(name, property)
		}
	}
	s.AllOf = nil
	if len(s.Properties) > 0 && s.AdditionalProperties.Has == nil {
		s.WithoutAdditionalProperties()
	}
	for _, property := range s.Properties {
		closeSchema(property.Value)
	}
	if s.Items != nil {
		closeSchema(s.Items.Value)
	}
}

// holdToDescription checks each exchange of a rig, and returns the routes that have
// not yet had one that succeeded.
func holdToDescription(t *testing.T, r *rig) (untried map[string]bool) {
	description, untried := loadDescription(t), map[string]bool{}
	for path, item := range description.Paths.Map() {
		for method, operation := range item.Operations() {
			untried[method+" "+path] = true
			for _, response := range operation.Responses.Map() {
				if content := response.Value.Content["application/json"]; content != nil {
					closeSchema(content.Schema.Value)
				}
			}
		}
	}
	router, err := legacy.NewRouter(description)
	if err != nil {
		t.Fatal(err)
	}
	r.inspect = func(request *http.Request, sent string, got answer) {
		route, parameters, err := router.FindRoute(request)
		if err != nil {
			t.Fatalf("%s: %v", request.URL, err)
		}
		request.Body = io.NopCloser(strings.NewReader(sent))
		isFile := route.Path == "/v1/import" || route.Path == "/v1/document"
		options := &openapi3filter.Options{ExcludeRequestBody: isFile, AuthenticationFunc: openapi3filter.NoopAuthenticationFunc}
		input := &openapi3filter.RequestValidationInput{Request: request, PathParams: parameters, Route: route, Options: options}
		if got.status < http.StatusBadRequest {
			delete(untried, route.Method+" "+route.Path)
			if err := openapi3filter.ValidateRequest(t.Context(), input); err != nil {
				t.Errorf("the request %s: %v", request.URL, err)
			}
			for name := range request.URL.Query() {
				if slices.Concat(route.PathItem.Parameters, route.Operation.Parameters).GetByInAndName("query", name) == nil {
					t.Errorf("%s has no parameter %s", route.Path, name)
				}
			}
		}
		output := &openapi3filter.ResponseValidationInput{RequestValidationInput: input, Status: got.status, Header: got.header}
		if err := openapi3filter.ValidateResponse(t.Context(), output.SetBodyBytes([]byte(got.body))); err != nil {
			t.Errorf("the reply to %s: %v", request.URL, err)
		}
	}
	return untried
}

func TestDescriptionHasTheRoutesAndNoOthers(t *testing.T) {
	store, _ := openMissingStore(t)
	needsKey := map[string]bool{}
	for _, r := range New(store, Options{}).ownRoutes() {
		needsKey[r.pattern] = r.access != public
	}
	described := map[string]bool{}
	for path, item := range loadDescription(t).Paths.Map() {
		for method, operation := range item.Operations() {
			described[method+" "+path] = operation.Security == nil
		}
	}
	if !maps.Equal(needsKey, described) {
		t.Errorf("the routes are\n%v\nand the description has\n%v", needsKey, described)
	}
}

// TestEveryRouteAsDescribed goes from no store to a trained memory.
func TestEveryRouteAsDescribed(t *testing.T) {
	store, _ := openMissingStore(t)
	r := newRig(t, store, Options{})
	untried := holdToDescription(t, r)
	r.expect(200, `"ok"`, "GET /healthz", "")
	r.expect(200, "openapi: 3", "GET /v1/openapi.yaml", "")
	r.expect(200, `"memories":[]`, "GET /v1/info", "")
	r.expect(200, `"hybrid"`, "GET /v1/engines", "")
	r.expect(200, `"idle"`, "GET /v1/train", "")
	r.expect(200, `"idle"`, "GET /v1/progress/none", "")
	r.expect(404, `"no_memory"`, "POST /v1/translate", `{"text": "Hallo"}`)
	r.expect(400, `"direction"`, "POST /v1/examples", `{"source": "Hallo", "target": "Hello"}`)

	const table = "Das Haus ist rot.\tThe house is red.\nDas Haus ist blau.\tThe house is blue.\nDas Auto ist rot.\tThe car is red.\nleer\t\n"
	r.expect(200, `"added":3`, "POST /v1/import?from=de&to=en&name=colours.tsv&job=a", table)
	r.expect(201, `{"id":4}`, "POST /v1/examples", `{"source": "Hallo", "target": "Helo", "origin": "desk", "context": "greeting"}`)
	r.expect(200, `{"id":5}`, "PUT /v1/examples/4", `{"source": "Hallo", "target": "Hello"}`)
	r.expect(404, `"not_found"`, "GET /v1/examples/4", "")
	r.expect(200, `"target":"Hello","origin":"desk","context":"greeting"`, "GET /v1/examples/5", "")
	r.expect(200, `"next":3`, "GET /v1/examples?limit=2", "")
	r.expect(200, `{"examples":[{"id":2,`, "GET /v1/examples?limit=2&before=3&origin=colours.tsv", "")
	r.expect(200, `{"name":"desk","examples":1`, "GET /v1/origins", "")
	r.expect(200, `"op":"substitute"`, "POST /v1/lookup", `{"text": "Das Haus ist alt.", "top": 1, "min_score": 0, "measure": "words"}`)
	r.expect(200, `"matches":[]`, "POST /v1/lookup", `{"text": "nichts", "measure": "semantic"}`)
	r.expect(409, `"untrained"`, "POST /v1/translate", `{"text": "Das Auto ist blau."}`)
	r.expect(200, `"analogy":[1,`, "POST /v1/translate", `{"text": "Das Auto ist blau.", "engines": ["hybrid", "analogy"]}`)

	r.expect(202, `"running"`, "POST /v1/train?tune=false", "")
	if last := r.awaitTraining(); !strings.Contains(last.body, `"pairs":4`) {
		t.Errorf("the training ended as %s", last.body)
	}
	r.expect(200, `"done"`, "DELETE /v1/train", "")
	r.expect(200, `"marks":[{"example":2,"source":[{"start":9,`, "POST /v1/translate", `{"texts": ["Das Auto ist blau.", "", "Das Boot"], "nbest": 2, "effort": "fast"}`)
	r.expect(200, `"target_aligned"`, "POST /v1/search", `{"text": "Haus", "side": "source", "top": 1}`)
	r.expect(200, `"matches":[]`, "POST /v1/search", `{"text": ""}`)
	got := r.expect(200, "Hello\nThe car is blue.\n", "POST /v1/document?name=a.txt&format=lines&job=b&engine=analogy", "Hallo\nDas Auto ist blau.\n")
	if report := got.header.Get("Precedent-Report"); !strings.Contains(report, `"exact":1,"machine":1`) {
		t.Errorf("the report is %s", report)
	}
	got = r.expect(200, "<seg>Hello</seg>", "GET /v1/export?origin=desk", "")
	r.expect(200, `"added":0,"duplicates":1`, "POST /v1/import", got.body)
	got = r.expect(200, "PK", "GET /v1/export?format=xlsx", "")
	r.expect(200, `"added":0,"duplicates":4`, "POST /v1/import?name=all.xlsx", got.body)
	r.expect(200, `{"removed":1}`, "DELETE /v1/examples/5", "")
	r.expect(200, "precedent_examples 3", "GET /metrics", "")
	if len(untried) > 0 {
		t.Errorf("never tried: %v", untried)
	}
}

func TestBadRequestsAreExplained(t *testing.T) {
	r := newRig(t, openSampleStore(t), Options{})
	holdToDescription(t, r)
	long := strings.Repeat("a", maxText+1)
	for _, c := range []struct {
		status           int
		part, line, body string
	}{
		{400, "one JSON object", "POST /v1/translate", ""},
		{400, "one JSON object", "POST /v1/translate", `{"text": "a"} {}`},
		{400, "unknown field", "POST /v1/translate", `{"txet": "a"}`},
		{400, "cannot be a JSON number", "POST /v1/translate", `{"text": 1}`},
		{400, "UTF-8", "POST /v1/translate", "{\"text\": \"\xff\"}"},
		{400, "either", "POST /v1/translate", `{"text": "a", "texts": []}`},
		{400, "choose one of", "POST /v1/translate", `{"text": "a", "engines": ["neural"]}`},
		{400, "twice", "POST /v1/translate", `{"text": "a", "engines": ["phrase", "phrase"]}`},
		{400, `"direction"`, "POST /v1/translate?from=%3F", `{"text": "a"}`},
		{404, "the store has de to en", "POST /v1/lookup?from=fr", `{"text": "a"}`},
		{400, "top must", "POST /v1/lookup", `{"text": "a", "top": 1000}`},
		{400, "side must", "POST /v1/search", `{"text": "a", "side": "left"}`},
		{400, "limit must", "GET /v1/examples?limit=x", ""},
		{400, "the id must", "DELETE /v1/examples/99999999999", ""},
		{404, `"not_found"`, "PUT /v1/examples/9999", `{"source": "a", "target": "b"}`},
		{400, "both a source", "POST /v1/examples", `{"source": "a", "target": " "}`},
		{400, "format must", "GET /v1/export?format=mo", ""},
		{422, "m.tmx, line", "POST /v1/import?name=/some/where/m.tmx", `<tmx version="1.4"><body><tu>`},
		{422, "not known", "POST /v1/document?name=a.exe", "a"},
		{413, "a text may have", "POST /v1/lookup", `{"text": "` + long + `"}`},
		{413, "a text may have", "POST /v1/examples", `{"source": "a", "target": "` + long + `"}`},
		{413, "256 texts", "POST /v1/translate", `{"texts": [""` + strings.Repeat(`, ""`, maxTexts) + `]}`},
	} {
		r.expect(c.status, c.part, c.line, c.body)
	}
}
