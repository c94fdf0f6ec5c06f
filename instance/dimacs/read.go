// Package dimacs reads and writes CNF formulas for weighted model counting.
//
// It reads plain DIMACS; the weights of the model counting competition, of Cachet
// and of miniC2D; parity lines; and the multiplier that preprocessors leave. It
// refuses a projection, which is another problem. docs/formats.md in the
// repository has the details.
package dimacs

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/internal/text"
	"github.com/sharpcsp/sharpcsp/weights"
)

// ErrProjection is wrapped by the error for a file that asks for a projected count.
var ErrProjection = errors.New("projected counting is not supported")

// Read returns the formula in r, which may be compressed with gzip, xz or bzip2.
// Variable v of the file is variable v − 1 of the instance, and is named v. The
// weights, and nothing else, become functions of [weights.TableForm]. Time and memory
// grow with the length of the input. Errors in the input are [*instance.ParseError].
func Read(ctx context.Context, r io.Reader, options ...instance.FileOption) (*instance.Instance, error) {
	p := &parser{Scanner: text.Open(ctx, r, options...), functions: map[string]*weights.Function{}, shown: map[int]bool{}}
	for c := p.SkipSpaces(); c != text.End && (c != '%' || p.in == nil); c = p.SkipSpaces() {
		if !p.Take('\n') {
			p.line(c)
		}
	}
	p.afterEndMark()
	p.finish()
	if err := p.Err(); err != nil {
		return nil, err
	}
	return p.in, nil
}

type parser struct {
	*text.Scanner
	in             *instance.Instance // nil before the header
	headerLine     int
	announced      string // the number of clauses, which may be any size
	clauses        int
	weightedHeader bool // it is "p wcnf"
	task           string

	functions map[string]*weights.Function
	// The open clause, or parity, and the line on which it began.
	scope    []int
	signs    []byte
	isParity bool
	openedAt int

	weighing
	shown    map[int]bool
	showLine int
	indLine  int

	warnedOfMiss bool
}

func (p *parser) failf(format string, args ...any) { p.Fail(p.Errorf(format, args...)) }

// word returns the next word on the line, or nothing.
func (p *parser) word() []byte {
	p.SkipSpaces()
	return p.Word(text.NonSpace)
}

func (p *parser) keyword() string { return string(bytes.ToLower(p.word())) }

// line reads one line, which starts with c.
func (p *parser) line(c int) {
	switch c {
	case 'c', 'C':
		p.Take(byte(c))
		p.comment()
	case '#':
		p.SkipLine()
	case 'p', 'P':
		p.header()
	case 'w', 'W', 'v', 'V':
		switch word := p.keyword(); word {
		case "w":
			p.weightLine()
		case "vp":
			p.show()
		default:
			p.unexpected([]byte(word))
		}
	case 'x', 'X':
		if p.in == nil {
			p.unexpected(p.word())
		} else if p.Take(byte(c)); p.openedAt > 0 {
			p.failf("a parity line starts before the clause from line %d has its closing 0", p.openedAt)
		}
		p.isParity, p.openedAt = true, p.Line()
		p.literals()
	default:
		p.literals()
	}
}

func (p *parser) unexpected(word []byte) {
	if p.in == nil {
		p.failf(`expected the header "p cnf VARIABLES CLAUSES", found %s (a title or other comment starts with "c")`, text.Quote(word))
	} else {
		p.failf("expected a literal, found %s", text.Quote(word))
	}
}

func (p *parser) header() {
	first := p.keyword()
	if first != "p" {
		p.unexpected([]byte(first))
	}
	kind := p.keyword()
	n, isCount := text.ParseInt(p.word())
	announced := p.word()
	m, isClauses := text.ParseInt(announced)
	p.announced = string(announced[:min(len(announced), 40)])
	p.weightedHeader = kind == "wcnf" || kind == "wpcnf" || kind == "pwcnf"
	switch more := p.keyword(); {
	case p.in != nil:
		p.failf("a second header; the first is on line %d", p.headerLine)
	case kind != "cnf" && kind != "pcnf" && !p.weightedHeader || !isCount || !isClauses || n < 0 || m < 0:
		p.failf(`the header is not "p cnf VARIABLES CLAUSES"`)
	case kind == "wcnf" && more != "":
		p.failf("this is a MaxSAT file, whose weights are on clauses")
	case kind == "cnf" && more != "0" && !endsLine([]byte(more)):
		p.failf("expected the end of the header, found %s", text.Quote([]byte(more)))
	case n > p.Limits.Variables:
		p.Fail(p.OverLimit("variables", "the header announces more than %d variables", p.Limits.Variables))
	default:
		p.in, p.headerLine = instance.NewNumbered(n, 1), p.Line()
	}
	p.SkipLine()
}

// literals reads the rest of a line of clauses.
func (p *parser) literals() {
	for word := p.word(); len(word) > 0; word = p.word() {
		l, ok := text.ParseInt(word)
		switch v := max(l, -l); {
		case p.in != nil && len(word) == 1 && word[0]|0x20 == 'c':
			p.comment()
		case p.in != nil && word[0] == '#':
			p.SkipLine()
		case !ok || p.in == nil:
			p.unexpected(word)
		case v > p.in.NumVariables():
			p.failf("literal %s is beyond the %d variables of the header", text.Quote(word), p.in.NumVariables())
		case len(p.scope) == p.Limits.Arity && l != 0:
			p.Fail(p.OverLimit("arity", "a clause has more than %d literals", p.Limits.Arity))
		case l == 0:
			p.closeClause()
		default:
			if p.openedAt == 0 {
				p.openedAt = p.Line()
			}
			p.scope, p.signs = append(p.scope, v-1), append(p.signs, "-+"[min(1, l+v)])
		}
	}
}

func (p *parser) closeClause() {
	key := p.signs
	if p.isParity { // all that matters of the signs is their parity
		key = append(bytes.Repeat([]byte{'x'}, len(key)), "10"[bytes.Count(key, []byte{'-'})%2])
	}
	f := p.functions[string(key)]
	if f == nil {
		positive := make([]bool, len(p.signs))
		for i, sign := range p.signs {
			positive[i] = sign == '+'
		}
		if f = weights.Clause(positive...); p.isParity {
			f = weights.Parity(len(positive), key[len(key)-1] == '1')
		}
		p.functions[string(key)] = f
		p.Charge(text.FunctionBytes + 10*int64(len(key)))
	}
	p.in.Add(f, p.scope...)
	p.ChargeConstraint(len(p.scope))
	p.scope, p.signs, p.isParity, p.openedAt = p.scope[:0], p.signs[:0], false, 0
	p.clauses++
}

// afterEndMark reads what follows a "%", which should be only the 0 of SATLIB's files.
func (p *parser) afterEndMark() {
	line := p.Line()
	for p.SkipLine(); p.Take('\n'); p.SkipLine() {
		if word := p.word(); len(word) > 0 && string(word) != "0" {
			p.Warnf(p.Line(), `this and all that follows is ignored, as the "%%" on line %d ends the formula`, line)
			return
		}
	}
}

// finish makes the checks that need the whole file, and adds the weights.
func (p *parser) finish() {
	switch {
	case p.Err() != nil:
		return
	case p.in == nil:
		p.Fail(p.ErrorAt(0, `there is no header "p cnf VARIABLES CLAUSES"`))
		return
	case p.openedAt > 0:
		p.Fail(p.ErrorAt(p.openedAt, "the file ends inside a clause: it is cut off, or the closing 0 is missing"))
		return
	}
	n := p.in.NumVariables()
	for v := 1; p.showLine > 0 && v <= n; v++ {
		if !p.shown[v] {
			p.Fail(p.ErrorAt(p.showLine, `%w: the projection ("c p show" or "vp") leaves out variable %d; remove those lines to count over all %d variables`, ErrProjection, v, n))
			return
		}
	}
	if p.showLine > 0 && len(p.shown) > n {
		p.Fail(p.ErrorAt(p.showLine, `"c p show" names a variable beyond the %d of the header`, n))
	}
	if p.addWeights(); strings.TrimLeft(p.announced, "+0") != strings.TrimLeft(strconv.Itoa(p.clauses), "0") {
		p.Warnf(p.headerLine, "the header announces %s clauses, but the file has %d", p.announced, p.clauses)
	}
	if p.indLine > 0 {
		p.Warnf(p.indLine, `"c ind" is taken as an independent support, not as a projection: all variables are counted`)
	}
	if p.showLine == 0 && len(p.task) > 2 && p.task != "wmc" {
		p.Warnf(0, `the task is %s, but there is no "c p show" line: all variables are counted`, p.task)
	}
}
