package solve

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"strings"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/internal/arith"
	"github.com/sharpcsp/sharpcsp/internal/run"
	"github.com/sharpcsp/sharpcsp/weights"
)

// MaxParts is the most parts that [Split] makes.
const MaxParts = 1 << 20

// Split cuts in into at most n instances, whose partition functions add up to its
// own. Each is in with a few variables pinned, and is labelled as a part. The
// variables are those that the method for the dearest component would branch on,
// so the parts are of like cost and their number is a power of two. A tractable
// instance gains nothing from this, and is left as one part. A part may be split
// again: combining the results of its parts gives its own result.
//
// It costs a [NewPlan] with the same options. Each part is built as it is yielded,
// and belongs to the caller.
func Split(ctx context.Context, in *instance.Instance, n int, options ...Option) (iter.Seq[*instance.Instance], error) {
	if n < 1 {
		return nil, fmt.Errorf("an instance cannot be split into %d parts", n)
	}
	p, err := NewPlan(ctx, in, options...)
	if err != nil {
		return nil, err
	}
	vars := p.plan.Cut(p.settings.env(ctx), bits.Len(uint(min(n, MaxParts)))-1)
	whole, pins := in.Clone(), [2]*weights.Function{weights.Delta(false), weights.Delta(true)}
	digest := sha256.Sum256(fmt.Append(nil, in.Digest(), vars))
	name := hex.EncodeToString(digest[:16])
	if parent, ok := in.Part(); ok {
		name += fmt.Sprintf("_%d_%d_%s", parent.Number, parent.Of, parent.Split)
	}
	return func(yield func(*instance.Instance) bool) {
		for values := range 1 << len(vars) {
			part := whole.Clone()
			for j, v := range vars {
				part.Add(pins[values>>j&1], v)
			}
			part.SetPart(instance.Part{Split: name, Number: values + 1, Of: 1 << len(vars)})
			if !yield(part) {
				return
			}
		}
	}, nil
}

// A CombineError says why some results are not those of one split, each once.
type CombineError struct {
	Of       int   // the number of parts in the split that most of the results belong to, or 0
	Missing  []int // the numbers of the parts without a result: those to run again
	Repeated []int // the numbers of the parts with several
	Foreign  []int // the positions, from 0, of the results that answer no part of that split
}

func (e *CombineError) Error() string {
	if e.Of == 0 {
		return "there is no result of a part of a split"
	}
	var faults []string
	if len(e.Foreign) > 0 {
		faults = append(faults, fmt.Sprintf("%d of the results belong to something else", len(e.Foreign)))
	}
	if len(e.Repeated) > 0 {
		faults = append(faults, "given more than once: part "+ranges(e.Repeated))
	}
	if len(e.Missing) > 0 {
		faults = append(faults, "missing, so run again: part "+ranges(e.Missing))
	}
	return fmt.Sprintf("the results are not those of the %d parts; %s", e.Of, strings.Join(faults, "; "))
}

// ranges writes increasing numbers as a Slurm array does: "1,4-6".
func ranges(numbers []int) string {
	var runs []string
	for start, i := 0, 0; i < len(numbers); i++ {
		if i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			continue
		}
		if runs = append(runs, fmt.Sprint(numbers[start])); i > start {
			runs[len(runs)-1] += fmt.Sprint("-", numbers[i])
		}
		start = i + 1
	}
	return strings.Join(runs, ",")
}

// Combine adds the results of all the parts of one split, in any order, or returns
// a [*CombineError]. The sum is exact if they all are, and has no marginals.
// Otherwise it is bounds, and its Digits are those that the bounds still prove, or 1
// at the least: parts of opposite signs cancel.
func Combine(ctx context.Context, results ...*Result) (*Result, error) {
	if err := checkParts(results); err != nil {
		return nil, err
	}
	sum := &Result{method: Combination, part: parentOf(results[0].part.Split)}
	for _, r := range results {
		before := sum.answer.Z
		after, err := run.Detach(ctx, func() (arith.Value, error) { return before.Add(r.answer.Z), ctx.Err() })
		if err != nil {
			return nil, &StoppedError{Err: err}
		}
		if sum.answer.Z = after; r.digits > 0 && (sum.digits == 0 || r.digits < sum.digits) {
			sum.digits = r.digits
		}
	}
	if proved := 1 + math.Floor(float64(sum.answer.Z.Accuracy())/math.Log2(10)-0.02); sum.digits > 0 {
		sum.digits = int(max(1, min(float64(sum.digits), proved)))
	}
	return sum, nil
}

// parentOf returns the part that was split, if the name of the split holds one.
func parentOf(split string) *instance.Part {
	_, label, _ := strings.Cut(split, "_")
	var p instance.Part
	if _, err := fmt.Sscanf(strings.Replace(label, "_", " ", 2), "%d %d %s", &p.Number, &p.Of, &p.Split); err != nil {
		return nil
	}
	return &p
}

func checkParts(results []*Result) error {
	votes, chosen := map[instance.Part]int{}, instance.Part{}
	splitOf := func(r *Result) instance.Part {
		part, _ := r.Part()
		return instance.Part{Split: part.Split, Of: part.Of}
	}
	for _, r := range results {
		if split := splitOf(r); split.Of > 0 && split.Of <= MaxParts {
			if votes[split]++; votes[split] > votes[chosen] {
				chosen = split
			}
		}
	}
	e, counts := &CombineError{Of: chosen.Of}, map[int]int{}
	for i, r := range results {
		if r.part == nil || splitOf(r) != chosen || r.part.Number < 1 || r.part.Number > e.Of {
			e.Foreign = append(e.Foreign, i)
		} else {
			counts[r.part.Number]++
		}
	}
	for number := 1; number <= e.Of; number++ {
		if counts[number] == 0 {
			e.Missing = append(e.Missing, number)
		} else if counts[number] > 1 {
			e.Repeated = append(e.Repeated, number)
		}
	}
	if e.Of == 0 || len(e.Missing)+len(e.Repeated)+len(e.Foreign) > 0 {
		return e
	}
	return nil
}
