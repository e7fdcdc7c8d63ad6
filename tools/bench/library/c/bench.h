/* The library that every contender serves. Its functions do next to nothing, so that the bridge is what is timed. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

int32_t add(int32_t a, int32_t b);

/** Calls `handler` with each number from 0 up to `count`. */
void raise_events(int32_t count, void (*handler)(int32_t number));

/** Calls `ask` with each number from 0 up to `count`, and adds up its answers. */
int32_t sum_answers(int32_t count, int32_t (*ask)(int32_t number));

/** Hashes the length and every 4093rd byte, which shows a lost or misplaced chunk and takes almost no time. */
uint32_t checksum(const uint8_t* data, size_t length);

/** `length` bytes, each its index modulo 251. The library keeps them until it is asked for another length. */
const uint8_t* pattern(size_t length);

typedef struct box box;

box* box_new(int32_t value);
int32_t box_value(const box* self);
void box_free(box* self);

#ifdef __cplusplus
}
#endif
