package solve

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/internal/arith"
	"github.com/sharpcsp/sharpcsp/internal/run"
	"github.com/sharpcsp/sharpcsp/internal/text"
)

// resultVersion is the version of the stored form, which docs/formats.md defines.
const resultVersion = 1

type storedPart struct {
	Split  string `json:"split"`
	Number int    `json:"number"`
	Of     int    `json:"of"`
}

type storedMarginal struct {
	Name       string `json:"name"`
	Weight     string `json:"weight,omitempty"`
	Share      string `json:"share,omitempty"`
	Lower      string `json:"lower,omitempty"`
	Upper      string `json:"upper,omitempty"`
	ShareLower string `json:"share_lower,omitempty"`
	ShareUpper string `json:"share_upper,omitempty"`
}

type storedResult struct {
	Version   int              `json:"version"`
	Z         string           `json:"z,omitempty"`
	Lower     string           `json:"lower,omitempty"`
	Upper     string           `json:"upper,omitempty"`
	Digits    int              `json:"digits,omitempty"`
	Method    string           `json:"method"`
	Part      *storedPart      `json:"part,omitempty"`
	Check     string           `json:"check,omitempty"`
	Marginals []storedMarginal `json:"marginals,omitzero"`
}

// check ties the numbers of a result to its part, so that damage to either shows.
func (s *storedResult) check() string {
	if s.Part == nil {
		return ""
	}
	sum := sha256.Sum256(fmt.Appendln(nil, s.Part.Split, s.Part.Number, s.Part.Of, s.Z, s.Lower, s.Upper))
	return hex.EncodeToString(sum[:8])
}

// texts returns either the exact number or its bounds.
func (v Value) texts() (exact, lower, upper string) {
	if v.digits == 0 {
		return v.String(), "", ""
	}
	lower, upper = v.Bounds(v.digits + guardDigits)
	return "", lower, upper
}

// MarshalJSON writes the result, with its marginals, as the command's --output json does.
func (r *Result) MarshalJSON() ([]byte, error) {
	s := storedResult{Version: resultVersion, Digits: r.digits, Method: r.method.String(), Part: (*storedPart)(r.part)}
	s.Z, s.Lower, s.Upper = r.Z().texts()
	if s.Check = s.check(); r.variables != nil {
		s.Marginals = make([]storedMarginal, len(r.answer.Parts))
	}
	for v := range s.Marginals {
		m := &s.Marginals[v]
		m.Name = r.variables.Name(v)
		m.Weight, m.Lower, m.Upper = r.Marginal(v, true).texts()
		if share, ok := r.Share(v, true); ok {
			m.Share, m.ShareLower, m.ShareUpper = share.texts()
		}
	}
	return json.Marshal(s)
}

// maxResultBytes holds the longest answer that can be computed.
const maxResultBytes = 200 << 20

// UnmarshalJSON sets r to what [ReadResult] makes of data.
func (r *Result) UnmarshalJSON(data []byte) error {
	read, err := ReadResult(context.Background(), bytes.NewReader(data))
	if err == nil {
		*r = *read
	}
	return err
}

// ReadResult reads what [Result.MarshalJSON] wrote, in this or an earlier release,
// for [Combine]. It leaves out any marginals.
func ReadResult(ctx context.Context, from io.Reader) (*Result, error) {
	var s storedResult
	if err := text.ReadJSON(from, maxResultBytes, &s); err != nil {
		return nil, fmt.Errorf("not a result: %w", err)
	}
	r := &Result{digits: s.Digits, part: (*instance.Part)(s.Part)}
	if r.method.UnmarshalText([]byte(s.Method)) != nil {
		r.method = Auto // one that a later release added
	}
	var err error
	switch {
	case s.Version != resultVersion:
		err = fmt.Errorf("its version is %d, and this release reads version %d", s.Version, resultVersion)
	case s.Part != nil && (s.Part.Number < 1 || s.Part.Number > s.Part.Of || s.Part.Of > MaxParts):
		err = fmt.Errorf("there is no %v", r.part)
	case s.Check != s.check():
		err = fmt.Errorf("it was damaged or changed: %v does not match its check", r.part)
	case s.Digits < 0 || s.Digits > MaxDigits:
		err = fmt.Errorf("it claims %d digits", s.Digits)
	case s.Digits == 0:
		if r.answer.Z, err = run.Detach(ctx, func() (arith.Value, error) { return parseExact(s.Z) }); ctx.Err() != nil {
			return nil, &StoppedError{Err: ctx.Err()}
		}
	default:
		r.answer.Z, err = parseBounds(s.Lower, s.Upper)
	}
	if err != nil {
		return nil, fmt.Errorf("not a result: %w", err)
	}
	return r, nil
}

func parseExact(z string) (arith.Value, error) {
	if strings.Trim(z, "-/0123456789") != "" {
		return arith.Value{}, errors.New("z is not an integer or p/q")
	}
	x, err := text.ParseNumber([]byte(z), maxResultBytes)
	if err != nil {
		return arith.Value{}, fmt.Errorf("z: %w", err)
	}
	return arith.Exact(x), nil
}

func parseBounds(lower, upper string) (arith.Value, error) {
	a, isLower := arith.ParseScientific(lower)
	b, isUpper := arith.ParseScientific(upper)
	low, _ := a.Bounds(64)
	_, high := b.Bounds(64)
	if !isLower || !isUpper || low.Cmp(high) > 0 {
		return arith.Value{}, errors.New("lower and upper are not two decimals in order")
	}
	return arith.Between(low, high), nil
}
