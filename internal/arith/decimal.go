package arith

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// PowerOfTen returns 10^n.
func PowerOfTen(n int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

// ParseDigits returns the value of a string of decimal digits, in less than
// the quadratic time of SetString.
func ParseDigits(digits string) *big.Int {
	const short = 2000
	if len(digits) <= short {
		x, _ := new(big.Int).SetString("0"+digits, 10)
		return x
	}
	cut := len(digits) / 2
	x := ParseDigits(digits[:cut])
	return x.Add(x.Mul(x, PowerOfTen(len(digits)-cut)), ParseDigits(digits[cut:]))
}

// Decimal returns x as a decimal that ends, if it is one, and otherwise as p/q.
func Decimal(x *big.Rat) (text string, ends bool) {
	if places, exact := x.FloatPrec(); exact {
		return x.FloatString(places), true
	}
	return x.String(), false
}

// DigitBits returns the number of bits that hold the given decimal digits.
func DigitBits(digits int) int { return int(math.Ceil(float64(digits) * math.Log2(10))) }

// Scientific returns decimals such as 1.2345e+1962, with the given number of
// significant digits, between which v lies.
func (v Value) Scientific(digits int) (lower, upper string) {
	if v.IsExact() {
		return v.round(digits, false), v.round(digits, true)
	}
	return Between(v.lower, v.lower).round(digits, false), Between(v.upper, v.upper).round(digits, true)
}

// exactScaling is the greatest decimal exponent that is scaled away exactly, so
// that a short decimal prints as itself. Past it, the power of ten is enclosed.
const exactScaling = 400

// round returns a decimal at or above the single point v, or at or below it.
func (v Value) round(digits int, upwards bool) string {
	if v.IsZero() {
		return "0"
	}
	sign := ""
	if v.Sign() < 0 {
		v, sign, upwards = v.Neg(), "-", !upwards
	}
	if v.IsExact() && v.Rat().Num().BitLen()+v.Rat().Denom().BitLen() > 4*(exactScaling+digits) {
		bounds := v.Enclose(uint(DigitBits(digits) + 64))
		if v = Between(bounds.lower, bounds.lower); upwards {
			v = Between(bounds.upper, bounds.upper)
		}
	}
	// The estimate of the exponent may be one out either way, so keep spare digits.
	scale := digits + 1 - int(math.Floor(v.Log10()))
	text := v.timesPowerOfTen(scale, uint(DigitBits(digits)+128), upwards).String()
	exponent := len(text) - 1 - scale
	kept := ParseDigits(text[:digits])
	if upwards && strings.Trim(text[digits:], "0") != "" {
		kept.Add(kept, big.NewInt(1))
	}
	text = kept.String()
	exponent += len(text) - digits
	return fmt.Sprintf("%s%se%+03d", sign, strings.TrimSuffix(text[:1]+"."+text[1:digits], "."), exponent)
}

// timesPowerOfTen returns an integer next to v·10^scale, on the given side, for a positive point v.
func (v Value) timesPowerOfTen(scale int, precision uint, upwards bool) *big.Int {
	size := max(scale, -scale)
	ten := Integer(Small(10)).Enclose(precision).pow(int64(size))
	if size <= exactScaling {
		ten = Integer(FromBig(PowerOfTen(size)))
		if !v.IsExact() {
			point, _ := v.lower.Rat(nil)
			v = Exact(point)
		}
	}
	if scale < 0 {
		v = v.Quo(ten)
	} else {
		v = v.Mul(ten)
	}
	if !v.IsExact() {
		bound := v.lower
		if upwards {
			bound = v.upper
		}
		point, _ := bound.Rat(nil)
		v = Exact(point)
	}
	whole := new(big.Int).Quo(v.Rat().Num(), v.Rat().Denom())
	if upwards && !v.Rat().IsInt() {
		whole.Add(whole, big.NewInt(1))
	}
	return whole
}

var scientific = regexp.MustCompile(`^(-?)(\d+)(?:\.(\d+))?(?:e([-+]\d{1,9}))?$`)

// mostExponent is above that of any result, and well inside the range of a big.Float.
const mostExponent = 4e8

// ParseScientific returns close bounds on a decimal that Scientific wrote.
func ParseScientific(text string) (v Value, ok bool) {
	parts := scientific.FindStringSubmatch(text)
	if parts == nil {
		return Value{}, false
	}
	exponent, _ := strconv.Atoi(parts[4]) // 0 if there is none
	if max(exponent, -exponent)+len(text) > mostExponent {
		return Value{}, false
	}
	var p Product
	p.MulInt(FromBig(ParseDigits(parts[2]+parts[3])), 1)
	p.MulInt(Small(10), int64(exponent-len(parts[3])))
	if v = p.Enclose(uint(DigitBits(len(text)))); parts[1] == "-" {
		v = v.Neg()
	}
	return v, true
}
