// Times a two-sided Fisher test, which another file defines, over a workload. See harness/peers.ts.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void print_version(void);
double fisher(uint32_t a, uint32_t b, uint32_t c, uint32_t d);

static void check(int is_done, const char *path) {
  if (is_done) return;
  fprintf(stderr, "Could not read or write %s\n", path);
  exit(1);
}

static uint32_t *read_column(const char *folder, char name, size_t rows) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%c.u32", folder, name);
  uint32_t *column = malloc(rows * sizeof *column);
  FILE *file = fopen(path, "rb");
  check(column && file && fread(column, sizeof *column, rows, file) == rows, path);
  fclose(file);
  return column;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  if (argc < 6) {
    print_version();
    return 0;
  }
  size_t rows = atol(argv[3]);
  uint32_t *cells[4];
  for (int j = 0; j < 4; j++) cells[j] = read_column(argv[2], 'a' + j, rows);
  double *p = NULL;
  for (int run = atoi(argv[4]); run > 0; run--) {
    free(p);
    double start = now();
    p = malloc(rows * sizeof *p);
    for (size_t i = 0; i < rows; i++) p[i] = fisher(cells[0][i], cells[1][i], cells[2][i], cells[3][i]);
    printf("%.9f\n", now() - start);
  }
  FILE *answer = fopen(argv[5], "wb");
  check(answer && fwrite(p, sizeof *p, rows, answer) == rows && fclose(answer) == 0, argv[5]);
  return 0;
}
