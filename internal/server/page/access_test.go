package page_test

import (
	"net/http"

	"github.com/go-rod/rod/lib/input"

	"github.com/precedent-mt/precedent/internal/server"
)

func directions(b *tab) {
	store := sampleStore(b.t)
	add(b.t, store, "ar", "he", "أين محطة القطار القريبة؟", "איפה תחנת הרכבת הקרובה?")
	add(b.t, store, "ar", "he", "أين محطة الحافلات الجديدة؟", "איפה תחנת האוטובוס החדשה?")
	b.serve(store, server.Options{}, nil)
	b.see("#source[lang=de][dir=ltr]", "")
	check(b.t, b.element("#direction").Focus())
	b.press(input.ArrowDown)
	b.seeAll(".desk .eyebrow", "Arabic", "Hebrew")
	b.write("#source[lang=ar][dir=rtl]", "أين محطة القطار الجديدة؟")
	b.see("#translation[lang=he][dir=rtl]", "איפה תחנת")
	b.see("#matches [lang=ar][dir=rtl] del", "القريبة")
	b.see("#matches [lang=ar][dir=rtl] ins", "الجديدة")
	b.photograph("right-to-left")

	check(b.t, b.page.Timeout(patience).Reload())
	b.see("#source[lang=ar]", "")

	// A direction that is made elsewhere appears when the user comes back to the window.
	add(b.t, store, "fr", "it", "Bonjour.", "Buongiorno.")
	b.until(`() => dispatchEvent(new Event("focus"))`)
	b.see("#direction", "French → Italian")
	b.see("#source[lang=ar]", "")
}

func keys(b *tab) {
	b.expectRefusal(http.StatusUnauthorized)
	b.serve(sampleStore(b.t), server.Options{Key: "the-key-that-writes", ReadKey: "the-key-that-reads"}, nil)
	enter := func(key string) {
		b.focusIsOn("#key")
		b.write("#key", key)
		b.press(input.Enter)
	}
	enter("a-mistyped-key")
	b.see("#error", "does not accept this key")
	b.photograph("key")

	enter("the-key-that-reads")
	b.see("#read-only", "read-only")
	b.write("#source", "Wo ist der Bahnhof?")
	b.seeAll("#translation", "Where is the station?")
	b.seeAll("#verdict button", "Copy")
	b.use(`nav [href="#examples"]`)
	b.see("#example-list .pair", "")
	b.seeAll("#view-examples button", "Show more")
	b.use(`nav [href="#files"]`)
	b.seeAll(".task h2", "Translate a document", "Export")

	b.use("#change-key")
	enter("the-key-that-writes")
	b.seeAll("#read-only")
	b.choose("#import-file", "things.tsv", table)
	b.see("#import-state", "Added 6 examples")
}

func narrowAndDark(b *tab) {
	const fits = `() => document.documentElement.scrollWidth <= 360`
	const labelled = `() => [...document.querySelectorAll("input, select, textarea")].every(e => e.labels.length > 0 || e.ariaLabel)`
	const paperIs = `dark => getComputedStyle(document.documentElement).backgroundColor.match(/\d+/)[0] < 128 === dark`
	b.prefer("dark")
	b.serveSample()
	b.until(paperIs, true)
	b.typeText("Wo ist der nächste Bahnhof?")
	b.use("#engines-box summary")
	b.see("#engines .card", "")
	b.see("#analogy .card", "")
	b.pointAt("nearest")
	b.photograph("dark")

	b.prefer("light")
	b.until(paperIs, false)
	b.resize(360, 740)
	b.until(fits)
	b.photograph("narrow")
	for _, view := range []struct{ name, content string }{{"concordance", "#phrase"}, {"examples", ".pair"}, {"files", ".task"}} {
		b.use(`nav [href="#` + view.name + `"]`)
		b.see("#view-"+view.name+" "+view.content, "")
		b.until(fits)
		b.photograph("narrow-" + view.name)
	}
	b.until(labelled)
}
