// MinGW's `int_fast16_t` is narrower than Microsoft's, so its header is not used.
#include "../c/stdint.h"
