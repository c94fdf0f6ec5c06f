package check_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sharpcsp/sharpcsp/reduce/check"
	"github.com/sharpcsp/sharpcsp/weights"
)

const valid = `{
	"version": 1,
	"functions": {"f": "table(1, 5, 1, 7, 2, 9, 3, 4)"},
	"constraints": [{"function": "f", "scope": [0, 2, 3]}, {"function": "f", "scope": [1, 2, 3]}],
	"pins": [[3, 0]],
	"ports": [0, 1],
	"matrix": [["2", "5"], ["5", "13"]]
}`

func ExampleVerify() {
	c, err := check.Verify(context.Background(), strings.NewReader(valid))
	fmt.Println(c.Matrix(), err)
	fmt.Println(c.Within(weights.Equality()))
	// Output:
	// table(2, 5, 5, 13) <nil>
	// invalid certificate: its function "f" is not in the language
}

func refused(t *testing.T, certificate, want string) {
	t.Helper()
	kind := check.ErrInvalid
	if want == "over a limit" || want == "too large to sum" {
		kind = check.ErrTooLarge
	}
	if _, err := check.Verify(t.Context(), strings.NewReader(certificate)); !errors.Is(err, kind) || errors.Is(err, check.ErrInvalid) == errors.Is(err, check.ErrTooLarge) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s, for %.400s", err, want, certificate)
	}
}

func TestChangesAreRefused(t *testing.T) {
	for _, c := range [][3]string{
		{`"13"`, `"14"`, "matrix[1][1] is stated as 14, but the gadget sums to 13"},
		{`"13"`, `"1e999999999"`, "over a limit"},
		{`"13"`, `13`, "line 7: number is not allowed"},
		{`, "13"`, ``, "not 2×2"},
		{`[0, 2, 3]`, `[2, 0, 3]`, "but the gadget sums to"},
		{`[0, 2, 3]`, `[0, 2]`, "constraint 0"},
		{`[0, 2, 3]`, `[null, 2, 3]`, "constraint 0"},
		{`[0, 2, 3]`, `[-1, 2, 3]`, "line 4"},
		{`[[3, 0]]`, `[[3, 1]]`, "but the gadget sums to"},
		{`[[3, 0]]`, `[]`, "but the gadget sums to"},
		{`[[3, 0]]`, `[[3, 2]]`, "pin 0"},
		{`[[3, 0]]`, `[[3, 0], [3, 1]]`, "contradicts"},
		{`[[3, 0]]`, `[[3, 0], [0, 1]]`, "fixes a port"},
		{`table(1,`, `table(2,`, "but the gadget sums to"},
		{`table(1,`, `table(`, "not a power of two"},
		{`"f": `, `"g": `, "constraint 0"},
		{`[0, 1],`, `[0, 0],`, "two different ports"},
		{`"version": 1`, `"version": 2`, "version 2 is unknown"},
		{`"version": 1,`, ``, "no version"},
		{"\n}", ``, "cut off"},
		{"\n}", `}{}`, "not JSON"},
	} {
		refused(t, strings.Replace(valid, c[0], c[1], 1), c[2])
	}
}

func TestEasyMatricesAreRefused(t *testing.T) {
	for entries, want := range map[[4]int]string{
		{1, 2, 3, 4}: "not symmetric", {1, 1, 1, -1}: "negative", {1, 0, 0, 2}: "more than one zero",
		{0, 1, 1, 0}: "more than one zero", {1, 2, 2, 4}: "rank 2",
	} {
		refused(t, fmt.Sprintf(`{"version": 1, "functions": {"f": "table(%d, %d, %d, %d)"}, "constraints": [{"function": "f", "scope": [0, 1]}],
			"ports": [0, 1], "matrix": [["%[1]d", "%d"], ["%d", "%d"]]}`, entries[0], entries[1], entries[2], entries[3]), want)
	}
}

func TestLargeGadgetsAreRefused(t *testing.T) {
	for _, c := range []struct {
		function string
		clique   int
	}{{"table(1, 1, 1, 2)", 40}, {"table(1, 1, 1, 2)", 100}, {"table(1e90000, 1e-90000, 3, 7)", 12}} {
		var constraints []string
		for i := range c.clique {
			for j := range i {
				constraints = append(constraints, fmt.Sprintf(`{"function": "f", "scope": [%d, %d]}`, i, j))
			}
		}
		refused(t, fmt.Sprintf(`{"version": 1, "functions": {"f": %q}, "constraints": [%s], "ports": [0, 1], "matrix": [["1", "1"], ["1", "2"]]}`,
			c.function, strings.Join(constraints, ",")), "too large to sum")
	}
}

func TestAFailureToReadIsNoRefusal(t *testing.T) {
	failure := errors.New("the disk failed")
	_, err := check.Verify(t.Context(), io.MultiReader(strings.NewReader(valid[:50]), iotest.ErrReader(failure)))
	if !errors.Is(err, failure) || errors.Is(err, check.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

func TestAnUnverifiedCertificateIsWithinNoLanguage(t *testing.T) {
	if err := new(check.Certificate).Within(weights.Equality()); !errors.Is(err, check.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

func FuzzVerify(f *testing.F) {
	f.Add(valid)
	f.Fuzz(func(t *testing.T, certificate string) {
		c, err := check.Verify(t.Context(), strings.NewReader(certificate))
		if err != nil {
			if !errors.Is(err, check.ErrInvalid) && !errors.Is(err, check.ErrTooLarge) {
				t.Fatalf("an error of another kind: %v", err)
			}
			return
		}
		if m := c.Matrix(); !m.Equal(m.Permute(1, 0)) {
			t.Fatalf("accepted %v", m)
		}
	})
}
