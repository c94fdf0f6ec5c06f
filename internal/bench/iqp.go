package main

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
)

// iqp returns the time of the special-purpose simulator over ours. That program
// has its outcome compiled in, and prints it; it must be on PATH as quera-sim.
func (b *bench) iqp() (float64, error) {
	cases, err := b.cases("structured", "^iqp-48")
	if err != nil {
		return 0, err
	}
	peer, least := b.find("quera-sim"), math.Inf(1)
	b.row("input", "sharpcsp", "quera-sim", "quera-sim / ours")
	for _, c := range cases {
		contestants := []contestant{b.ours("solve", c.Path)}
		if peer != "" {
			contestants = append(contestants, contestant{"quera-sim", []string{peer}, b.dir, regexp.MustCompile(`amplitude=(\S+)`)})
		}
		results := b.race(contestants...)
		if results[0].answer != c.Fields["z"] {
			return 0, fmt.Errorf("%s: we give %q, not %s", c.Fields["file"], results[0].answer, c.Fields["z"])
		}
		if peer == "" {
			b.row(c.Fields["file"], results[0].String(), "-", "-")
			continue
		}
		note := ""
		z, _ := new(big.Rat).SetString(c.Fields["z"])
		outcome := regexp.MustCompile(`\d+\.scsp`).FindString(c.Fields["file"])
		if found := regexp.MustCompile(`string s=(\d+)`).FindSubmatch(results[1].output); found == nil || string(found[1])+".scsp" != outcome {
			note = " (on another outcome)"
		} else if !agree(results[1].answer, z.Quo(z, big.NewRat(1<<48, 1)).String(), 1e-5) {
			return 0, fmt.Errorf("%s: quera-sim gives %s", c.Fields["file"], results[1].answer)
		}
		b.row(c.Fields["file"], results[0].String(), results[1].String()+note, times(results[1].seconds/results[0].seconds))
		least = min(least, results[1].seconds/results[0].seconds)
	}
	if peer == "" {
		return 0, errNoPeer
	}
	return least, nil
}
