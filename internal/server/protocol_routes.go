package server

import (
	"errors"
	"net/http"

	"github.com/precedent-mt/precedent"
)

// protocolRoutes are those of the protocols that translation tools already speak.
func (s *Server) protocolRoutes() []route {
	libre := &libreTranslate{store: s.store}
	return []route{
		// No client of LibreTranslate sends its key for the list of languages.
		{pattern: "GET /languages", access: public, refuse: refusePlainly, handle: libre.languages},
		{pattern: "POST /languages", access: public, refuse: refusePlainly, handle: libre.languages},
		{pattern: "POST /translate", access: reads, work: translating, key: libreKey, refuse: refuseLibre, handle: libre.translate},
		{pattern: "POST /detect", access: reads, work: translating, key: libreKey, refuse: refuseLibre, handle: libre.detect},

		{pattern: "GET /translate", access: reads, work: translating, key: queryKey, refuse: refuseApertium, handle: s.apertiumTranslate},
		{pattern: "GET /listPairs", access: reads, key: queryKey, refuse: refuseApertium, handle: s.apertiumPairs},

		{pattern: "GET /tmserver/", prefix: true, access: reads, refuse: refusePlainly, handle: s.tmserverGet},
		{pattern: "PUT /tmserver/", prefix: true, access: writes, work: editing, refuse: refusePlainly, handle: s.tmserverStore},
		{pattern: "POST /tmserver/", prefix: true, access: writes, work: editing, refuse: refusePlainly, handle: s.tmserverStore},
		{pattern: "DELETE /tmserver/", prefix: true, access: writes, refuse: refusePlainly, handle: tmserverForget},
	}
}

// statusOverloaded stands in for 429. After that, or 503, Weblate asks nothing for half an
// hour, though a lane is full only for a moment.
const statusOverloaded = 529

// refusePlainly writes {"error": "..."}, which is the form of LibreTranslate and amaGama,
// and one that Weblate shows to its user.
func refusePlainly(w http.ResponseWriter, p *problem) {
	_ = writeJSON(w, toolStatus(p), map[string]string{"error": p.message}) // a client that has gone cannot be told
}

func toolStatus(p *problem) int {
	if p.status == http.StatusTooManyRequests {
		return statusOverloaded
	}
	return p.status
}

// probeText is what Weblate translates before it accepts a server's settings.
const probeText = "test"

// failedProbe reports Weblate's probe where the store cannot answer it, so that it is given
// its text back. It is from English to German whatever the server lists, but for Apertium,
// where it is of the first pair, which may be untrained.
func failedProbe(err error, from, to string, texts ...string) bool {
	lacking := errors.Is(err, precedent.ErrNoMemory) || errors.Is(err, precedent.ErrDirection)
	return len(texts) == 1 && texts[0] == probeText && (errors.Is(err, precedent.ErrUntrained) || lacking && from == "en" && to == "de")
}
