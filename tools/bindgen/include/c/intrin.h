// System headers include this for the processor's intrinsic functions, which are never bound.
