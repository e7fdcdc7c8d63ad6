#include "bench.h"

#include <stdlib.h>

int32_t add(int32_t a, int32_t b) { return a + b; }

void raise_events(int32_t count, void (*handler)(int32_t number)) {
  for (int32_t number = 0; number < count; number++) handler(number);
}

int32_t sum_answers(int32_t count, int32_t (*ask)(int32_t number)) {
  int32_t sum = 0;
  for (int32_t number = 0; number < count; number++) sum += ask(number);
  return sum;
}

uint32_t checksum(const uint8_t* data, size_t length) {
  uint32_t hash = (uint32_t)length;
  for (size_t index = 0; index < length; index += 4093) hash = hash * 31 + data[index];
  return hash;
}

const uint8_t* pattern(size_t length) {
  static uint8_t* bytes = NULL;
  static size_t held = 0;
  if (length == held) return bytes;
  free(bytes);
  bytes = malloc(length);
  held = bytes ? length : 0;
  for (size_t index = 0; index < held; index++) bytes[index] = (uint8_t)(index % 251);
  return bytes;
}

struct box {
  int32_t value;
};

box* box_new(int32_t value) {
  box* self = malloc(sizeof *self);
  if (self) self->value = value;
  return self;
}

int32_t box_value(const box* self) { return self->value; }

void box_free(box* self) { free(self); }
