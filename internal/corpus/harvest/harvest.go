// Package harvest gathers parallel text from news feeds.
//
// The method is that of Fry (2005): a site that publishes translations announces them in
// a feed, and each links to its original, so nothing has to be searched for. The paper
// stops at a list of addresses, and checks it by hand for stale links, wrong links and
// repeats. Here the texts are extracted and their sentences paired, and that finds the
// same faults. Archives are not crawled.
//
// Requests go one at a time, and all that is learned goes to a [Journal] at once, so a
// harvest can be stopped at any moment and run again for as long as the feeds go on.
package harvest

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/precedent-mt/precedent/internal/corpus/pairing"
	"github.com/precedent-mt/precedent/internal/langtag"
)

// Options are the settings of [Run].
type Options struct {
	// Pattern, if not nil, finds the link to an article's original in place of hreflang.
	Pattern *regexp.Regexp
	// Delay is the least time between two requests to a host, and Timeout the most for one.
	Delay, Timeout time.Duration
	// MaxBytes bounds a feed or a page, once it is unpacked.
	MaxBytes int64
	// MaxArticles, if positive, ends the run after so many.
	MaxArticles  int
	AllowPrivate bool
	// Warn is told of each feed and article that gave nothing.
	Warn func(error)
	// Progress is told before each article how many are done, and of how many.
	Progress func(done, total int)
}

// A Report says what one run did.
type Report struct {
	Feeds     int `json:"feeds"`
	DeadFeeds int `json:"dead_feeds"`
	// Articles were paired with their originals. Skipped counts the others by reason.
	Articles int            `json:"articles"`
	Skipped  map[string]int `json:"skipped"`
	// Waiting articles are left for the next run.
	Waiting int `json:"waiting"`
}

// The reasons for which an article is skipped.
const (
	unreachable = "not reached this time"
	private     = "private address"
	forbidden   = "forbidden by robots.txt"
	unreadable  = "unreadable page"
	unlinked    = "no link to an original"
	unrelated   = "no translation of its original"
	repeated    = "repeat"
)

// A fault is why an article gave nothing.
type fault struct {
	reason string
	error
}

func (f fault) Unwrap() error { return f.error }

func faultf(reason, format string, args ...any) error {
	return fault{reason, fmt.Errorf(format, args...)}
}

func reasonOf(err error) string {
	if f, ok := errors.AsType[fault](err); ok {
		return f.reason
	}
	return unreadable
}

type harvester struct {
	Options
	journal *Journal
	client  *client
}

// Run reads the feeds, and then visits each article that the journal has not settled.
// A feed or an article that fails is counted; it is no error.
func Run(ctx context.Context, journal *Journal, feeds []string, o Options) (Report, error) {
	h := harvester{Options: o, journal: journal, client: newClient(o)}
	defer h.client.http.CloseIdleConnections()
	report := Report{Skipped: map[string]int{}}
	for _, feed := range feeds {
		articles, err := h.client.feed(ctx, feed)
		if ctx.Err() != nil {
			return report, ctx.Err()
		} else if err != nil {
			report.DeadFeeds++
			o.Warn(fmt.Errorf("feed %w", err))
			continue
		}
		report.Feeds++
		if err := journal.announce(articles); err != nil {
			return report, err
		}
	}
	due := journal.due(o.rules())
	if o.MaxArticles > 0 && len(due) > o.MaxArticles {
		due, report.Waiting = due[:o.MaxArticles], len(due)-o.MaxArticles
	}
	for i, address := range due {
		o.Progress(i, len(due))
		e, err := h.visit(ctx, address)
		if ctx.Err() != nil {
			return report, ctx.Err()
		}
		if err != nil {
			e = entry{Article: address, Skipped: reasonOf(err), Rules: o.rules()}
			report.Skipped[e.Skipped]++
			o.Warn(err)
		} else {
			report.Articles++
		}
		if errors.Is(err, errResting) {
			continue // it was not asked for, so it has used up no try
		}
		if err := journal.record(e); err != nil {
			return report, err
		}
	}
	return report, nil
}

// rules spells the options that can change what becomes of an article. When they
// change, those that were skipped get another try.
func (o Options) rules() string {
	pattern := ""
	if o.Pattern != nil {
		pattern = o.Pattern.String()
	}
	return fmt.Sprintf("%t %d %s", o.AllowPrivate, o.MaxBytes, pattern)
}

// visit pairs the sentences of an article and its original. A feed may announce the
// originals instead, if its pages say that they are in the source language.
func (h *harvester) visit(ctx context.Context, address string) (entry, error) {
	article, err := h.client.page(ctx, address)
	if err != nil {
		return entry{}, err
	}
	from, to := h.journal.from, h.journal.to
	isOriginal := article.language != "" && langtag.Compatible(article.language, from) && !langtag.Compatible(article.language, to)
	wanted := from
	if isOriginal {
		wanted = to
	}
	link, err := article.counterpart(wanted, h.Pattern)
	if err != nil {
		return entry{}, err
	}
	if earlier, known := h.journal.byText[fingerprint(article.paragraphs)]; known {
		return entry{}, faultf(repeated, "%s: it repeats %s", address, earlier)
	}
	other, err := h.client.page(ctx, link)
	if err != nil {
		return entry{}, fmt.Errorf("%s links to %w", address, err)
	}
	if isOriginal {
		article, other = other, article
	}
	pairs, err := pair(ctx, other.document(from), article.document(to))
	return entry{
		Article: address, Source: other.address.String(), Target: article.address.String(),
		Texts: []string{fingerprint(other.paragraphs), fingerprint(article.paragraphs)}, Pairs: pairs,
	}, err
}

// pair keeps doubtful pairs too, so that the bar can be moved without a new harvest.
func pair(ctx context.Context, source, target *pairing.Document) ([]Pair, error) {
	var all []pairing.Pair
	beads, err := pairing.Align(ctx, source, target)
	if err == nil {
		all, err = pairing.Pairs(source, target, beads, 0)
	}
	if err != nil {
		return nil, fault{unrelated, err}
	}
	var pairs []Pair
	for _, p := range all {
		if p.Skip == "" {
			pairs = append(pairs, Pair{p.SourceText, p.TargetText, math.Floor(p.Confidence*1000) / 1000})
		}
	}
	return pairs, nil
}

func fingerprint(texts []string) string {
	sum := sha256.Sum256([]byte(strings.Join(texts, "\n")))
	return hex.EncodeToString(sum[:16])
}
