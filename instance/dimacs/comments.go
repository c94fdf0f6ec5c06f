package dimacs

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sharpcsp/sharpcsp/internal/text"
)

// comment reads the rest of a line after its "c", and heeds what has a meaning.
func (p *parser) comment() {
	defer p.SkipLine()
	attached := p.Peek() != ' '
	if c := p.SkipSpaces() | 0x20; c != 't' && c != 'p' && c != 'i' && c != 'w' && c != 'm' && c != 's' {
		return // no word below starts so
	}
	word := p.commentWord()
	if attached && word != "p" { // a word such as "count", not a "c" with its space missing
		return
	}
	switch word {
	case "t":
		if task := p.commentWord(); slices.Contains([]string{"mc", "wmc", "pmc", "pwmc", "wpmc"}, task) {
			p.task = task
		}
	case "p":
		p.directive()
	case "ind":
		if _, ok := text.ParseInt([]byte(p.commentWord())); ok && p.indLine == 0 {
			p.indLine = p.Line()
		}
	case "weights", "weights:":
		p.weightList()
	case "weight", "w", "pweight", "show", "pshow":
		p.nearMiss()
	case "must":
		if first := p.commentWord(); first == "multiply" && strings.TrimSuffix(p.commentWord(), ":") == "by" {
			p.multiplier()
		}
	}
}

// directive reads the rest of a line after "c p".
func (p *parser) directive() {
	word := p.commentWord()
	switch word {
	case "weight", "weights":
		p.literalWeight(competition)
		return
	case "show":
		p.show()
		return
	}
	for _, keyword := range []string{"weight", "show"} {
		if word != "" && strings.HasPrefix(keyword, word) && p.Peek() == text.End {
			p.failf(`the file is cut off inside "c p %s"`, keyword)
		} else if strings.HasPrefix(word, keyword) && strings.ContainsAny(word, ":0123456789") {
			p.failf("expected %q and then a space, found %q", keyword, word)
		}
	}
	// Generators leave other headers and parameters here, as in "c p edge 125 301".
	if strings.HasPrefix(word, "w") && !strings.HasSuffix(word, "cnf") || strings.HasPrefix(word, "sh") {
		p.nearMiss()
	}
}

// nearMiss warns, once, of a comment that goes on as a weight or a projection would.
func (p *parser) nearMiss() {
	if _, ok := text.ParseInt([]byte(p.commentWord())); ok && !p.warnedOfMiss {
		p.warnedOfMiss = true
		p.Warnf(p.Line(), `this line, and any like it, is taken as a comment; a weight starts with "c p weight", and a projection with "c p show"`)
	}
}

// longestKeyword is how far a word of a comment is looked at.
const longestKeyword = 32

var keywordBytes = text.ClassOf(func(c byte) bool { return c != ' ' && c < 0x80 })

// commentWord is keyword, but stops where text in another script may run on without
// spaces, and gives "" for a word that is too long to mean anything.
func (p *parser) commentWord() string {
	p.SkipSpaces()
	if head := p.Head(longestKeyword); len(head) >= longestKeyword && !slices.ContainsFunc(head[:longestKeyword], func(c byte) bool { return !keywordBytes[c] }) {
		return ""
	}
	return string(bytes.ToLower(p.Word(keywordBytes)))
}

// numberFollows reports whether the next word of a comment starts as a number does,
// or as a slip for one, and not as prose.
func (p *parser) numberFollows() bool {
	p.SkipSpaces()
	head := p.Head(6)
	rest := bytes.TrimLeft(head[:min(len(head), 6)], "+-.,( ")
	return len(rest) > 0 && rest[0] >= '0' && rest[0] <= '9'
}

func (p *parser) show() {
	if p.showLine == 0 {
		p.showLine = p.Line()
	}
	for word := p.word(); len(word) > 0; word = p.word() {
		v, ok := text.ParseInt(word)
		if !ok || v < 0 {
			p.failf("expected a variable to show, found %s", text.Quote(word))
		} else if v > 0 && !p.shown[v] {
			p.shown[v] = true
			p.Charge(24)
		}
	}
}
