/* Times both echelon routines of M4RI on one matrix, for the dense suite.
 * Usage: m4ri N FILE, where FILE holds N rows of N bits, N a multiple of 64. */
#include <m4ri/m4ri.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec + t.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
	if (argc != 3) return 2;
	int n = atoi(argv[1]);
	FILE *file = fopen(argv[2], "rb");
	if (!file) return 1;
	mzd_t *first = mzd_init(n, n);
	for (int i = 0; i < n; i++)
		if (fread(mzd_row(first, i), 8, n / 64, file) != (size_t)n / 64) return 1;
	mzd_t *second = mzd_copy(NULL, first);

	double start = now();
	int rank = mzd_echelonize_m4ri(first, 0, 0);
	double middle = now();
	if (mzd_echelonize_pluq(second, 0) != rank) return 1;
	double russians = middle - start, pluq = now() - middle;
	printf("result %d %f\n", rank, russians < pluq ? russians : pluq);
	return 0;
}
