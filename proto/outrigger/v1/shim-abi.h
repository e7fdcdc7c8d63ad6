/*
 * What the native host and a generated shim export to each other, beside the members' own symbols.
 *
 * A shim function has the C signature that the contract gives its member. It never lets an exception
 * out: it records it for its thread and returns zero. Memory that an outbound value points to
 * (counted text and sequences, optionals, choices, the new content of cells) belongs to the shim,
 * and lives until the host leaves the frame that was open on that thread. For a callback's
 * arguments, it lives until the callback returns.
 */
#ifndef OUTRIGGER_SHIM_ABI_H
#define OUTRIGGER_SHIM_ABI_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each may be called on any thread. */
struct outrigger_host_api {
  /*
   * The library holds a callback's function pointer, or no longer does: this drives SCOPE_LIBRARY.
   * An implementation holds each of its functions. A pointer that is not a callback is ignored.
   */
  void (*retain_callback)(void *function);
  void (*release_callback)(void *function);
  /*
   * Why the callback that last returned on this thread failed, or null if it did not. Asking clears
   * it. The text lives until this thread's next callback.
   */
  const char *(*take_callback_failure)(void);
};

struct outrigger_exception {
  const char *type;
  const char *message;
  /* The exception nested in this one, or null. */
  const struct outrigger_exception *cause;
};

struct outrigger_shim_api {
  /* The host opens a frame around each use of a shim function, and its results. Frames nest. */
  size_t (*enter)(void);
  void (*leave)(size_t frame);
  /* What the last shim function on this thread threw, or null. Asking clears it. It lives in the frame. */
  const struct outrigger_exception *(*take_exception)(void);
  /* Destroys the holder of an OWNERSHIP_SHARED pointer. */
  void (*release_holder)(void *holder);
};

/* Called once, after loading. A shim that only wraps C does not export it. */
const struct outrigger_shim_api *outrigger_shim_open_v1(const struct outrigger_host_api *host);

#ifdef __cplusplus
}
#endif

#endif
