package page_test

import (
	"io"
	"net/http"
	"strings"

	"github.com/precedent-mt/precedent/internal/server"
)

const table = "Das Haus ist klein.\tThe house is small.\n" +
	"Das Haus ist alt.\tThe house is old.\n" +
	"Das Boot ist klein.\tThe boat is small.\n" +
	"Das Boot ist neu.\tThe boat is new.\n" +
	"Das Auto ist alt.\tThe car is old.\n" +
	"Das Auto ist neu.\tThe car is new.\n"

func firstSteps(b *tab) {
	b.serve(emptyStore(b.t), server.Options{}, nil)
	b.see("#empty", "Start with translations you already have")
	b.seeAll(".task h2", "Import a memory")
	b.photograph("empty")

	b.expectRefusal(http.StatusBadRequest)
	b.choose("#import-file", "things.tsv", table)
	b.see("#import-state .failure", "From and To")
	b.photograph("refused")
	b.write("#import-from", "de")
	b.write("#import-to", "en")
	b.drop("#import-task .drop", "things.tsv", table)
	b.see("#import-state", "Added 6 examples from things.tsv.")
	b.seeAll("#direction", "German → English")
	b.see("#untrained", "not trained yet")
	b.photograph("untrained")

	b.use(`nav [href="#translate"]`)
	b.write("#source", "Das Haus ist neu.")
	b.see("#confidence", "Nearest example")
	b.see("#matches .pair", "Das Auto")
	b.use("#train-now")
	b.see("#train-state", "Trained on 6 examples.")
	b.seeAll("#untrained")
	b.use("#train-state a")
	b.seeAll("#translation", "The house is new.")
}

func documents(b *tab) {
	b.serveSample()
	b.use(`nav [href="#files"]`)
	name, content := b.download(func() {
		b.drop("#document-task .drop", "trip.md", "# Wo ist der Bahnhof?\n\n- Wo ist der nächste Bahnhof?\n")
	})
	if want := "# Where is the station?\n\n- Where is the nearest station?\n"; name != "trip.en.md" || content != want {
		b.t.Errorf("got %s with %q, want trip.en.md with %q", name, content, want)
	}
	b.see("#document-state", "2 segments: 1 from the memory; 1 by machine")

	name, content = b.download(func() { b.use("#export-form button") })
	if name != "memory.de-en.tmx" || !strings.Contains(content, "<seg>Where is the station?</seg>") {
		b.t.Errorf("got %s with %.200q", name, content)
	}
	b.photograph("files")

	b.expectRefusal(http.StatusUnprocessableEntity)
	b.choose("#document-file", "broken.json", `{"greeting": `)
	b.see("#document-state .failure", "broken.json")

	// A TMX file states its languages, and the page turns to the direction that it makes.
	b.drop("#import-task .drop", "other.tmx", strings.ReplaceAll(content, `lang="de"`, `lang="de-CH"`))
	b.see("#import-state", "examples from other.tmx")
	b.until(`() => direction.value === "de-CH en"`)
}

// progress stands in for the server in work that would be over before it could be seen.
func progress(b *tab) {
	hungUp, stopped := make(chan struct{}, 1), make(chan struct{}, 1)
	b.serve(sampleStore(b.t), server.Options{}, func(w http.ResponseWriter, r *http.Request) bool {
		switch route := r.Method + " " + r.URL.Path; {
		case route == "POST /v1/document":
			_, _ = io.Copy(io.Discard, r.Body)
			<-r.Context().Done()
			hungUp <- struct{}{}
		case strings.HasPrefix(route, "GET /v1/progress/"):
			_, _ = io.WriteString(w, `{"state": "running", "step": "translating", "done": 1, "total": 4}`)
		case route == "GET /v1/train":
			_, _ = io.WriteString(w, `{"state": "running", "step": "aligning", "done": 1, "total": 2}`)
		case route == "DELETE /v1/train":
			_, _ = io.WriteString(w, `{"state": "cancelled"}`)
			stopped <- struct{}{}
		default:
			return false
		}
		return true
	})
	b.use(`nav [href="#files"]`)
	b.see("#train-state", "Aligning…")
	b.see(`#train-state progress[value="0.5"]`, "")
	b.choose("#document-file", "trip.txt", "Wo ist der Bahnhof?\n")
	b.see("#document-state", "Translating…")
	b.see(`#document-state progress[value="0.25"]`, "")
	b.photograph("progress")

	b.use("#document-state button")
	b.await(hungUp, "the end of the document's request")
	b.seeAll("#document-state", "Stopped.")
	b.use("#train-state button")
	b.await(stopped, "the request to stop training")
	b.seeAll("#train-state", "Stopped.")
}
