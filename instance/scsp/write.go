package scsp

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/sharpcsp/sharpcsp/instance"
	"github.com/sharpcsp/sharpcsp/weights"
)

// lineWidth is where a vars line is broken into another.
const lineWidth = 100

// Write writes in so that [Read] gives back the same variables, functions and
// constraints in the same order. Names that the format does not allow, or that
// clash, are changed. For gzip, pass a gzip.Writer.
func Write(w io.Writer, in *instance.Instance) error {
	var line []byte
	out := bufio.NewWriter(w)
	flush := func() {
		_, _ = out.Write(append(line, '\n')) // a bufio.Writer keeps its error for Flush
		line = line[:0]
	}
	if part, ok := in.Part(); ok {
		line = fmt.Appendf(line, "%v split %s digest %s", part, allowed(part.Split), in.Digest())
		flush()
	}
	functions := in.Functions()
	names := make(map[*weights.Function]string, len(functions))
	for i, name := range FunctionNames(functions) {
		names[functions[i]] = name
		line = fmt.Appendf(line, "%s = %v", name, functions[i])
		flush()
	}
	renamed := renameVariables(in)
	appendVariable := func(v int) {
		if name, ok := renamed[v]; ok {
			line = append(line, name...)
		} else {
			line = append(line, in.Name(v)...)
		}
	}
	line = append(line, "vars"...)
	for v := range in.NumVariables() {
		if len(line) > lineWidth {
			flush()
			line = append(line, "vars"...)
		}
		line = append(line, ' ')
		appendVariable(v)
	}
	flush()
	for c := range in.Constraints() {
		line = append(append(line, names[c.Function]...), '(')
		for i, v := range c.Scope {
			if i > 0 {
				line = append(line, ", "...)
			}
			appendVariable(v)
		}
		line = append(line, ')')
		flush()
	}
	return out.Flush()
}

// FunctionNames returns the distinct names under which [Write] defines the
// functions: their own where possible, and otherwise names such as f3.
func FunctionNames(functions []*weights.Function) []string {
	names, taken := make([]string, len(functions)), map[string]bool{}
	for i, f := range functions {
		if name := f.Name(); isName([]byte(name)) && !taken[name] {
			names[i], taken[name] = name, true
		}
	}
	for i, f := range functions {
		if names[i] == "" {
			name := allowed(cmp.Or(f.Name(), "f")) + strconv.Itoa(i+1)
			for taken[name] {
				name += "_"
			}
			names[i], taken[name] = name, true
		}
	}
	return names
}

// allowed replaces the characters that cannot stand in a name.
func allowed(name string) string {
	return strings.Map(func(r rune) rune {
		if isNameRune(r) {
			return r
		}
		return '_'
	}, cmp.Or(name, "_"))
}

// renameVariables finds new names for the variables whose own are not allowed.
func renameVariables(in *instance.Instance) map[int]string {
	renamed, taken := map[int]string{}, map[string]bool{}
	for v := range in.NumVariables() {
		if name := in.Name(v); !isName([]byte(name)) {
			name = allowed(name) + "_" + strconv.Itoa(v)
			for _, exists := in.Lookup(name); exists || taken[name]; _, exists = in.Lookup(name) {
				name += "_"
			}
			renamed[v], taken[name] = name, true
		}
	}
	return renamed
}
