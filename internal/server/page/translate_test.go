package page_test

import (
	"bytes"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"github.com/precedent-mt/precedent/internal/server"
)

// The umlauts make offsets in bytes differ from those in characters.
const sentence = "Wir möchten ein Zimmer mit Balkon für drei Nächte."

// pointAt moves the mouse to the part of the translation that has a word.
func (b *tab) pointAt(word string) {
	b.t.Helper()
	b.until(`word => [...document.querySelectorAll(".part")].some(e => e.textContent.includes(word) && (e.id = "at-" + word))`, word)
	b.point("#at-" + word)
}

func evidence(b *tab) {
	b.serveSample()
	b.see("#starter-list button", "")
	b.photograph("start")
	b.focusIsOn("#source")
	b.typeText(sentence)
	b.seeAll("#translation", "We would like a room with a balcony for three nights.")
	b.see("#confidence", "% confidence")

	b.pointAt("nights")
	b.see("#source-mirror mark", "Nächte")
	b.until(`() => /^(für )?(drei )?Nächte\.?$/.test(document.querySelector("#source-mirror mark").textContent)`)
	b.see("#evidence .pair [lang=de] mark", "Nächte")
	b.see("#evidence .pair [lang=en] mark", "nights")
	b.see("#matches [lang=de]", "Wir möchten ein Zimmer mit Balkon für fünfdrei Nächte.")
	b.pointAt("room")
	b.see("#evidence .pair [lang=de] mark", "Zimmer")
	b.see("#evidence .pair [lang=en] mark", "room")
	b.photograph("evidence")

	b.press(input.Tab)
	b.focusIsOn(".part:first-child[aria-current]")
	b.see("#source-mirror mark", "Wir")
	b.press(input.ArrowRight)
	b.focusIsOn(".part:nth-child(2)[aria-current]")

	b.pointAt("balcony")
	check(b.t, b.page.Mouse.Click(proto.InputMouseButtonLeft, 1))
	b.pointAt("nights") // passing over it does not undo the click
	b.see("#source-mirror mark", "Balkon")

	b.write("#source", "Wo ist der Zeppelin?")
	b.seeAll("#unknown .text", "Zeppelin")
	b.pointAt("Zeppelin")
	b.see("#evidence", "No example stands behind this part")
	b.use("#evidence button")
	b.see("#hit-count", "No example has this phrase")
	b.until(`() => phrase.value.includes("Zeppelin")`)
}

func findings(b *tab) {
	b.serveSample()
	b.typeText("Ich möchte ein Zimmer für zwölf Nächte.")
	b.see("#matches .pair:has(del) .score", "%")
	b.see("#matches del", "zwei")
	b.see("#matches ins", "zwölf")
	b.see("#matches [lang=de]", "Ich möchte ein Zimmer für zweizwölf Nächte.")

	b.write("#source", "Wo ist der nächste Bahnhof?")
	b.see("#analogy .solved", "Where is the nearest station?")
	b.seeAll("#analogy b", "A", "B", "C", "D")
	b.see("#analogy .solved mark", "")
	b.see("#matches .pair:first-child ins", "Bahnhof")
	b.pointAt("nearest")
	b.see("#evidence mark", "nächste")
	b.photograph("page")
	b.use("#engines-box summary")
	b.see("[data-engine=phrase]", "station?")
	b.see("[data-engine=analogy]", "Where is the nearest station?")
	b.photograph("findings")

	b.use("#matches .pair button")
	b.focusIsOn("#correction")
	b.until(`() => correction.value === document.querySelector("#matches [lang=en]").textContent`)

	b.write("#source", "Wo ist der Bahnhof?")
	b.see("#confidence", "Exact match")
	b.seeAll("#analogy")
	b.see("[data-engine=memory]", "Where is the station?")
}

func correcting(b *tab) {
	b.serveSample()
	b.typeText("Wo ist der Leuchtturm?")
	b.seeAll("#translation", "Where is the Leuchtturm?")
	b.press(input.ControlLeft, input.Enter)
	b.focusIsOn("#correction")
	b.press(input.Escape)
	b.focusIsOn("#correct")
	b.press(input.Enter)
	b.write("#correction", "Where is the lighthouse?")
	b.photograph("correcting")
	b.press(input.ControlLeft, input.Enter)
	b.see("#toast", "Saved")
	b.see("#confidence", "Exact match")

	b.focusIsOn("#source")
	b.typeText("Der Leuchtturm ist hier.")
	b.seeAll("#translation", "The lighthouse is here.")
	b.pointAt("lighthouse")
	b.see("#evidence .pair", "Wo ist der Leuchtturm?")
}

// await fails the test unless something arrives.
func (b *tab) await(event <-chan struct{}, what string) {
	b.t.Helper()
	select {
	case <-event:
	case <-time.After(patience):
		b.t.Fatalf("waited in vain for %s", what)
	}
}

func staleRequests(b *tab) {
	arrived, aborted := make(chan struct{}, 1), make(chan struct{}, 1)
	var translations atomic.Int32
	b.serve(sampleStore(b.t), server.Options{}, func(_ http.ResponseWriter, r *http.Request) bool {
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		if !bytes.Contains(body, []byte(`"hybrid"`)) || translations.Add(1) > 1 {
			return false
		}
		arrived <- struct{}{}
		<-r.Context().Done()
		aborted <- struct{}{}
		return true
	})
	b.typeText("Guten Morgen!")
	b.await(arrived, "the first request")
	// Typed within one turn of the event loop, so that no slowness can make a pause of it.
	b.until(`text => (source.select(), [...text].every(letter => document.execCommand("insertText", false, letter)))`, "Wo ist der Bahnhof?")
	b.await(aborted, "the end of the first request")
	b.seeAll("#translation", "Where is the station?")
	if n := translations.Load(); n != 2 {
		b.t.Errorf("two sentences took %d requests", n)
	}
}

func failures(b *tab) {
	var down atomic.Bool
	b.serve(sampleStore(b.t), server.Options{}, func(w http.ResponseWriter, _ *http.Request) bool {
		if !down.Load() {
			return false
		}
		http.Error(w, "<h1>Bad Gateway</h1>", http.StatusBadGateway)
		return true
	})
	b.expectRefusal(http.StatusRequestEntityTooLarge)
	b.typeText(strings.Repeat("Hotel ", 3000))
	b.see("#translation [role=alert]", "send it in parts")

	b.write("#source", "Wo ist der Bahnhof?")
	b.seeAll("#translation", "Where is the station?")
	b.use("#correct")
	b.write("#correction", "Where is the railway station?")
	b.expectRefusal(http.StatusBadGateway)
	down.Store(true)
	b.use("#save-correction")
	b.see("#error", "Could not save the translation: the server answered with status 502.")
	down.Store(false)
	b.use("#save-correction")
	b.seeAll("#translation", "Where is the railway station?")
	b.seeAll("#error span")
}
