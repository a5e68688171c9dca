#include <htslib/hts.h>
#include <htslib/kfunc.h>
#include <stdint.h>
#include <stdio.h>

void print_version(void) { printf("htslib %s\n", hts_version()); }

double fisher(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  double less, greater, two_sided;
  kt_fisher_exact(a, b, c, d, &less, &greater, &two_sided);
  return two_sided;
}
