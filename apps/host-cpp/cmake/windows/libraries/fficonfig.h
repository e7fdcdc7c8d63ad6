/* libffi's settings for MinGW on x86 and x64. Its configure script takes longer to find them than the library takes to
   compile. */
#define STDC_HEADERS 1
#define HAVE_MEMCPY 1
#define HAVE_STDINT_H 1
#define HAVE_LONG_DOUBLE 1
#define HAVE_AS_CFI_PSEUDO_OP 1
#define HAVE_AS_X86_PCREL 1
#define EH_FRAME_FLAGS "a"
#define FFI_NO_RAW_API 1

/* Windows has no symbol visibility. */
#ifdef LIBFFI_ASM
#define FFI_HIDDEN(name)
#else
#define FFI_HIDDEN
#endif
