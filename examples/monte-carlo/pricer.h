#include <stdint.h>

/** A European call. Rates are yearly, and continuous. */
typedef struct {
  double spot;
  double strike;
  double years;
  double volatility;
  double rate;
} option;

typedef struct {
  double price;
  double standard_error;
} estimate;

/** Simulates `paths` prices at expiry, and tells `progress` of the estimate after each tenth of them. */
estimate price_call(option terms, int paths, uint32_t seed, void (*progress)(int done, estimate so_far));
