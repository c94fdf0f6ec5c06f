package eliminate

import (
	"math"

	"github.com/sharpcsp/sharpcsp/internal/engine"
	"github.com/sharpcsp/sharpcsp/internal/run"
)

// unchecked is floats with no guard against overflow or underflow, and no count of roundings.
type unchecked struct{ floats }

func (unchecked) prepare(result, a, b *table[float64], _ int) error {
	result.exponent = a.exponent + b.exponent
	return nil
}

// Uncertified returns log₁₀ of the sum in plain float64, which may be wrong. It is
// the baseline against which the benchmark measures the cost of certified digits.
func (e *Engine) Uncertified(env run.Env) (log10 float64, err error) {
	q := engine.Query{Bits: engine.MachineBits}
	p, err := e.program(env, q, e.costs(env, q))
	if err != nil {
		return 0, err
	}
	var sum float64
	plain := unchecked{floats{vectors{level: env.Kernel}, true}}
	err = runAll(env, p, 8, 1, func(int) arithmetic[float64] { return plain }, func(_ int, cells []cell[float64], _ int) {
		sum += cells[0].value
		log10 = math.Log10(sum) + float64(cells[0].exponent)*math.Log10(2)
	})
	return log10, err
}
