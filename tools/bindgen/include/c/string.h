#pragma once

#include <stddef.h>

void* memcpy(void* to, const void* from, size_t size);
void* memset(void* memory, int value, size_t size);
int memcmp(const void* first, const void* second, size_t size);
size_t strlen(const char* text);
int strcmp(const char* first, const char* second);
char* strcpy(char* to, const char* from);
