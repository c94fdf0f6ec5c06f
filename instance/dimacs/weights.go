package dimacs

import (
	"bytes"
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/sharpcsp/sharpcsp/internal/text"
	"github.com/sharpcsp/sharpcsp/weights"
)

// A dialect is a way of writing weights. They differ in what a missing weight is.
type dialect string

const (
	competition dialect = `"c p weight" lines` // 1 − the opposite's, or 1 for both
	wLines      dialect = `"w" lines`          // Cachet: ½ for both; the 2020 competition: 1
	miniC2D     dialect = `a "c weights" line` // none is missing
)

type given struct {
	value *big.Rat
	line  int
}

// A weighing gathers the weights, which may stand before the header.
type weighing struct {
	dialect   dialect
	literals  map[int]given
	byLiteral bool // some "w" line has a closing 0 or a negative literal, which Cachet's never do
	// Whether some line has had a closing 0, whether some has not, and the first that
	// could be either.
	closedWeights, openWeights bool
	bareZeroLine               int
	factors                    []*big.Rat
}

func (p *parser) weigh(d dialect, literal int, value *big.Rat) {
	if p.dialect == "" {
		p.dialect, p.weighing.literals = d, map[int]given{}
	}
	before, repeated := p.weighing.literals[literal]
	switch {
	case d != p.dialect:
		p.failf("the file has weights both as %s and as %s", p.dialect, d)
	case repeated && before.value.Cmp(value) != 0:
		p.failf("literal %d has another weight on line %d", literal, before.line)
	}
	p.weighing.literals[literal] = given{value, p.Line()}
	p.Charge(text.FunctionBytes)
}

// endsLine reports whether a word is nothing, or starts a remark.
func endsLine(word []byte) bool { return len(word) == 0 || string(word) == "c" || word[0] == '#' }

// literalWeight reads "LITERAL WEIGHT", with or without a closing 0.
func (p *parser) literalWeight(d dialect) (literal int, closed bool) {
	word := p.word()
	literal, ok := text.ParseInt(word)
	if !ok || literal == 0 {
		p.failf("expected a literal to weigh, found %s", text.Quote(word))
	}
	word = p.word()
	bareZero := string(word) == "0"
	p.weigh(d, literal, p.Number(word))
	if word = p.word(); string(word) == "0" {
		closed, word = true, p.word()
	}
	switch {
	case closed:
		p.closedWeights = true
	case p.Peek() == text.End && (d == competition || p.closedWeights):
		p.failf("the file ends inside a weight: it is cut off, or the closing 0 is missing")
	case bareZero && d == competition:
		p.bareZeroLine = cmp.Or(p.bareZeroLine, p.Line())
	default:
		p.openWeights = true
	}
	if !endsLine(word) {
		p.failf("expected the end of the weight, found %s (a weight is one real number)", text.Quote(word))
	}
	p.SkipLine()
	return literal, closed
}

func (p *parser) weightLine() {
	literal, closed := p.literalWeight(wLines)
	p.byLiteral = p.byLiteral || closed || literal < 0
}

// weightList reads the weights of 1, −1, 2, −2 and so on, unless the line is prose.
func (p *parser) weightList() {
	if !p.numberFollows() {
		return
	}
	first := bytes.Clone(p.word())
	if c := p.SkipSpaces() | 0x20; c >= 'a' && c <= 'z' {
		p.Warnf(p.Line(), `this line is taken as a comment, since no second number follows "c weights"`)
		return
	}
	for word := first; !endsLine(word); word = p.word() {
		count := len(p.weighing.literals)
		p.weigh(miniC2D, (count/2+1)*(1-count%2*2), p.Number(word))
	}
}

// multiplier reads a number, or 2**k.
func (p *parser) multiplier() {
	if !p.numberFollows() {
		p.Warnf(p.Line(), `this line is taken as a comment, since no number follows "must multiply by"`)
		return
	}
	word := p.word()
	exponent, isPower := bytes.CutPrefix(word, []byte("2**"))
	k, ok := text.ParseInt(exponent)
	switch {
	case !isPower:
		p.factors = append(p.factors, p.Number(word))
	case !ok || k < 0:
		p.failf("expected a number or 2**k, found %s", text.Quote(word))
	case k > p.Limits.Variables:
		p.Fail(p.OverLimit("variables", "the multiplier stands for more than %d variables", p.Limits.Variables))
	default:
		p.factors = append(p.factors, new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(k))))
		p.Charge(text.ValueBytes + int64(k))
	}
	if word = p.word(); string(word) == "0" {
		word = p.word()
	}
	if !endsLine(word) {
		p.failf("found %s after the multiplier, which is one number or 2**k, without spaces", text.Quote(word))
	}
}

func (p *parser) addWeights() {
	n, all := p.in.NumVariables(), p.weighing.literals
	weighted := map[int]bool{}
	for _, l := range slices.Sorted(maps.Keys(all)) {
		if weighted[max(l, -l)] = true; max(l, -l) > n {
			p.Fail(p.ErrorAt(all[l].line, "literal %d has a weight, but the header has only %d variables", l, n))
			return
		}
	}
	cachet := p.dialect == wLines && !p.byLiteral && !p.weightedHeader
	switch {
	case p.bareZeroLine > 0 && !p.openWeights:
		p.Fail(p.ErrorAt(p.bareZeroLine, "the weight is missing, or else the closing 0 is"))
	case p.weightedHeader && len(all) == 0:
		p.Fail(p.ErrorAt(p.headerLine, `a "p wcnf" file without "w" lines may be MaxSAT; for counting, write "p cnf"`))
	case p.dialect == miniC2D && len(all) != 2*n:
		p.Fail(p.ErrorAt(all[1].line, `"c weights" lists %d numbers, but %d variables need %d`, len(all), n, 2*n))
	case p.dialect == wLines && !cachet && !p.weightedHeader && len(all) < 2*n:
		p.Warnf(0, `the "w" lines are on literals, as in the 2020 competition: a literal without one weighs 1`)
	case p.task == "wmc" && len(all) == 0 && n > 0:
		p.Warnf(0, "the task is wmc, but the file has no weights: every literal weighs 1")
	case p.task == "mc" && len(all) > 0:
		p.Warnf(0, "the task is mc, but the file has weights: they are used")
	}
	one, functions := big.NewRat(1, 1), map[[2]*big.Rat]*weights.Function{}
	for _, v := range slices.Sorted(maps.Keys(weighted)) {
		key := [2]*big.Rat{all[-v].value, all[v].value}
		if functions[key] == nil {
			pair := key
			for i, w := range key {
				switch {
				case w != nil:
				case cachet && key[1].Cmp(big.NewRat(-1, 1)) == 0:
					pair = [2]*big.Rat{one, one}
				case cachet || p.dialect == competition:
					pair[i] = new(big.Rat).Sub(one, key[1-i])
				default:
					pair[i] = one
				}
			}
			functions[key], _ = weights.Table(pair[:]...) // two values make a table
		}
		p.in.Add(functions[key], v-1)
	}
	if cachet { // the weight ½ for both values of a variable is a constant
		p.factors = append(p.factors, new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(n-len(weighted)))))
	}
	p.factors = slices.DeleteFunc(p.factors, func(x *big.Rat) bool { return x.Cmp(one) == 0 })
	if p.task == "wmc" && len(all) == 0 { // so that the instance still shows that the task is weighted
		p.factors = append(p.factors, one)
	}
	for _, factor := range p.factors {
		f, _ := weights.Table(factor)
		p.in.Add(f)
	}
}
