package page_test

import (
	"slices"

	"github.com/go-rod/rod/lib/input"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/server"
)

func concordance(b *tab) {
	b.serveSample()
	b.use(`nav [href="#concordance"]`)
	b.focusIsOn("#phrase")
	b.typeText("frühstück")
	b.see("#hit-count", "examples, newest first")
	b.until(`() => [...hits.querySelectorAll("[lang=de] mark")].every(mark => mark.textContent === "Frühstück")`)
	b.see("#hits [lang=en] mark.aligned", "breakfast")
	b.photograph("concordance")

	b.press(input.Tab)
	b.press(input.End) // English only
	b.see("#hit-count", "No example has this phrase")
	b.seeAll("#hits .pair")
}

func browsing(b *tab) {
	const first, source = "#example-list .pair:first-child ", "Die Fähre ist spät."
	memory, err := b.serveSample().Memory("de", "en")
	check(b.t, err)
	stored := func(want ...string) {
		b.t.Helper()
		got, err := memory.WithSource(source)
		check(b.t, err)
		if !slices.EqualFunc(got, want, func(e precedent.Example, target string) bool { return e.Target == target }) {
			b.t.Errorf("the store has %v, want the targets %q", got, want)
		}
	}
	b.use(`nav [href="#examples"]`)
	b.use("#more-examples")
	b.until(`() => new Set([...document.querySelectorAll("#example-list .origin")].map(e => e.textContent)).size === 100`)

	b.write("#new-source", source)
	b.write("#new-target", "The boat is late.")
	b.press(input.Enter)
	b.see(first, "The boat is late.")
	stored("The boat is late.")

	b.use(first + ".edit")
	b.write(first+"textarea[lang=en]", "The ferry is late.")
	b.photograph("examples")
	b.press(input.ControlLeft, input.Enter)
	b.see(first+"p", "The ferry is late.")
	stored("The ferry is late.")

	b.use(first + ".danger")
	b.press(input.Enter) // the focus is on Keep
	b.focusIsOn(first + ".edit")
	stored("The ferry is late.")
	b.use(first + ".danger")
	b.use(first + "form .danger")
	b.see("#toast", "Example deleted")
	b.focusIsOn(first + ".edit")
	stored()
}

func markup(b *tab) {
	const source, target = `<b>Grüße</b> 😀 &amp; <img src="logo.png"> Tee`, `<i>Greetings</i> 😀 &amp; <img src="logo.png"> tea`
	const noMarkup = `() => !document.querySelector("main :is(img, i, .text b)")`
	store := emptyStore(b.t)
	add(b.t, store, "de", "en", source, target)
	b.serve(store, server.Options{}, nil)
	b.use("#starter-list button")
	b.seeAll("#translation", target)
	b.seeAll("#evidence .pair .text", source, target)
	b.seeAll("#matches .text", source, target)
	b.until(noMarkup)

	b.use(`nav [href="#concordance"]`)
	b.write("#phrase", "tee")
	b.seeAll("#hits mark", "Tee")
	b.seeAll("#hits .text", source, target)
	b.until(noMarkup)
}
