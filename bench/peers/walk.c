// Fisher's test with no special functions. The observed table gets an arbitrary weight, and each neighbour follows
// from a ratio. The p-value is the weight of the two tails over the weight of everything.
#include <stdint.h>
#include <stdio.h>

// Small, so that the centre can outweigh it by the whole range of doubles.
#define OBSERVED 1e-200
#define TIED (OBSERVED * (1 + 1e-10))
// Once a weight passes this, the p-value underflows.
#define HOPELESS 1e125
#define NEGLIGIBLE 0x1p-53

void print_version(void) { printf("gcc %s\n", __VERSION__); }

// Adds the weights beyond a table, in the direction in which a and d fall. The division does not wait for the weight,
// so it overlaps the multiplications.
static inline double add_tail(double sum, double weight, double a, double b, double c, double d) {
  for (double enough = sum * NEGLIGIBLE; weight > enough; sum += weight) weight *= (a-- * d--) / (++b * ++c);
  return sum;
}

// For a table whose a is at most its mean.
static inline double from_below(double a, double b, double c, double d) {
  double tails = add_tail(OBSERVED, OBSERVED, a, b, c, d);
  double centre = 0;
  double weight = OBSERVED;
  while ((weight *= (b-- * c--) / (++a * ++d)) > TIED) {
    if (weight > HOPELESS) return 0;
    centre += weight;
  }
  tails = add_tail(tails + weight, weight, b, a, d, c);
  return tails / (tails + centre);
}

double fisher(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  return (uint64_t)a * d <= (uint64_t)b * c ? from_below(a, b, c, d) : from_below(b, a, d, c);
}
