package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

var (
	exactCount   = regexp.MustCompile(`(?m)^c (?:s|o) exact arb (?:int|frac) (\S+)`)
	roundedCount = regexp.MustCompile(`(?m)^c s exact arb (?:int|float) (\S+)`)
)

// A counter makes the contestant for a formula.
type counter func(path string, weighted bool) contestant

// counters returns us, and then the model counters that are on PATH.
func (b *bench) counters() []counter {
	counters := []counter{func(path string, _ bool) contestant { return b.ours("solve", path) }}
	add := func(name string, answer *regexp.Regexp, always, unweighted, weighted []string) {
		program := b.find(name)
		if program == "" {
			return
		}
		counters = append(counters, func(path string, isWeighted bool) contestant {
			mode := unweighted
			if isWeighted {
				mode = weighted
			}
			// SharpSAT-TD looks for its tree decomposer in the working folder.
			return contestant{name, slices.Concat([]string{program}, always, mode, []string{path}), filepath.Dir(program), answer}
		})
	}
	add("ganak", exactCount, []string{"--verb", "0", "--prob", "0"}, nil, []string{"--mode", "1"})
	add("gpmc", exactCount, []string{"--frac"}, []string{"--mode", "mc"}, []string{"--mode", "wmc"})
	add("sharpSAT", roundedCount, []string{"-decot", "1", "-decow", "100", "-cs", "3500", "-tmpdir", b.dir}, nil, []string{"-WE", "-prec", "20"})
	return counters
}

func (b *bench) header(first string, counters []counter, last ...string) {
	cells := []string{first}
	for _, c := range counters {
		cells = append(cells, c("", false).name)
	}
	b.row(append(cells, last...)...)
}

// count races the counters on one formula, and checks each answer against want, or
// against ours if that is "".
func (b *bench) count(counters []counter, path, want string) ([]measurement, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	weighted := bytes.HasPrefix(text, []byte("c t wmc"))
	var contestants []contestant
	for _, c := range counters {
		contestants = append(contestants, c(path, weighted))
	}
	results := b.race(contestants...)
	for i, m := range results {
		tolerance := 0.0
		if weighted && contestants[i].answer == roundedCount {
			tolerance = 1e-9
		}
		if m.solved() && want == "" {
			want = m.answer
		}
		if m.solved() && !agree(m.answer, want, tolerance) {
			return nil, fmt.Errorf("%s gives %.50s, not %.50s", contestants[i].name, m.answer, want)
		}
	}
	return results, nil
}

// countFolder prints a row for each formula, and returns all the measurements.
func (b *bench) countFolder(folder string) (all [][]measurement, counters []counter, err error) {
	cases, err := b.cases(folder, `\.cnf`)
	if err != nil {
		return nil, nil, err
	}
	counters = b.counters()
	b.notef("The weighted answers of sharpSAT are rounded; all others are exact.")
	b.header("input", counters, "best peer / ours")
	for _, c := range cases {
		path, err := b.convert(c, "dimacs", ".cnf")
		if err != nil {
			return nil, nil, err
		}
		results, err := b.count(counters, path, c.Fields["z"])
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", c.Fields["file"], err)
		}
		cells := []string{c.Fields["file"]}
		for _, m := range results {
			cells = append(cells, m.String())
		}
		b.row(append(cells, times(bestPeer(results)/results[0].seconds))...)
		all = append(all, results)
	}
	if len(counters) == 1 {
		err = errNoPeer
	}
	return all, counters, err
}

func bestPeer(results []measurement) float64 {
	best := math.Inf(1)
	for _, m := range results[1:] {
		best = min(best, m.seconds)
	}
	return best
}

// cnf returns the best peer's PAR-2 score over ours.
func (b *bench) cnf() (float64, error) {
	all, counters, err := b.countFolder("cnf")
	if err != nil {
		return 0, err
	}
	scores, scoreRow, solvedRow := make([]float64, len(counters)), []string{"PAR-2"}, []string{"solved"}
	for i := range counters {
		solved := 0
		for _, results := range all {
			if scores[i] += results[i].seconds; results[i].solved() {
				solved++
			} else {
				scores[i] += b.limit.Seconds()
			}
		}
		scoreRow, solvedRow = append(scoreRow, fmt.Sprintf("%.2f s", scores[i])), append(solvedRow, fmt.Sprintf("%d of %d", solved, len(all)))
	}
	b.row(append(solvedRow, "")...)
	b.row(append(scoreRow, "")...)
	return slices.Min(scores[1:]) / scores[0], nil
}

// structured returns the least ratio where the best peer takes over two seconds.
func (b *bench) structured() (float64, error) {
	all, _, err := b.countFolder("structured")
	least := math.Inf(1)
	for _, results := range all {
		if bestPeer(results) > 2 {
			least = min(least, bestPeer(results)/results[0].seconds)
		}
	}
	return least, err
}
