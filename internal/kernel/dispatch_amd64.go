//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var best = detect()

// detect relies on x/sys/cpu to check that the system saves the wide registers.
func detect() Level {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasFMA:
		return Portable
	case !x.HasAVX512F || !x.HasAVX512DQ || !x.HasAVX512BW:
		return AVX2
	case !x.HasAVX512GFNI:
		return AVX512
	}
	return GFNI
}

func (l Level) xorPickedVector(dst, src []Line, picks []uint16) {
	if l == AVX2 {
		xorPickedAVX2(&dst[0][0], len(dst), &src[0][0], &picks[0], len(picks)/len(dst))
	} else {
		xorPickedAVX512(&dst[0][0], len(dst), &src[0][0], &picks[0], len(picks)/len(dst))
	}
}

func packBlocks(dst *Packed, p *Panel) {
	if dst.left == nil {
		dst.left, dst.right = make([]Line, Depth), make([]Line, Depth)
	}
	packGFNI(&dst.left[0][0], &dst.right[0][0], &p[0][0])
}

func addBlocks(dst []Line, first int, left, right *Packed) {
	addProductGFNI(&dst[0][0], first/RowGroup, (first+len(dst))/RowGroup, &left.left[0][0], &right.right[0][0])
}
