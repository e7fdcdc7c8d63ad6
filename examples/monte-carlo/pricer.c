#include "pricer.h"

#include <math.h>
#include <stdlib.h>

/* A standard normal number, by the Box-Muller transform. */
static double normal(unsigned short state[3]) {
  const double radius = sqrt(-2 * log(1 - erand48(state)));
  return radius * cos(2 * M_PI * erand48(state));
}

static estimate summarize(double sum, double squares, int count) {
  const double mean = sum / count;
  return (estimate){mean, sqrt((squares / count - mean * mean) / count)};
}

estimate price_call(option terms, int paths, uint32_t seed, void (*progress)(int done, estimate so_far)) {
  unsigned short state[3] = {1, seed & 0xFFFF, seed >> 16};
  const double spread = terms.volatility * sqrt(terms.years);
  const double drift = terms.rate * terms.years - spread * spread / 2;
  const double discount = exp(-terms.rate * terms.years);
  const int step = paths < 10 ? 1 : paths / 10;
  double sum = 0, squares = 0;
  for (int done = 1; done <= paths; done++) {
    const double payoff = discount * fmax(terms.spot * exp(drift + spread * normal(state)) - terms.strike, 0);
    sum += payoff;
    squares += payoff * payoff;
    if (progress && done % step == 0) progress(done, summarize(sum, squares, done));
  }
  return summarize(sum, squares, paths);
}
