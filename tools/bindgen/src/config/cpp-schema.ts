import { z } from 'zod';

/** The keys of a native binding that concern its generated shim. */
export const shimKeys = {
  /**
   * C++ templates to bind, beyond those that the library's signatures and typedefs use: classes
   * (`'geo::Point<float>'`) and functions (`'geo::clamp<int>'`, or with argument types,
   * `'geo::Table::get<int>(std::string)'`). As an object, its keys are the names to bind them
   * under.
   */
  instantiations: z.union([z.array(z.string().min(1)), z.record(z.string().min(1), z.string().min(1))]).optional(),
  /**
   * The compiler that builds the shim. Default: `$CXX` or `c++` for C++, and `$CC` or `cc` for C.
   */
  compiler: z.string().min(1).optional(),
  /** The C++ standard that the headers are read and compiled as. Default: `gnu++17`. */
  standard: z.enum(['c++17', 'gnu++17', 'c++20', 'gnu++20', 'c++2b', 'gnu++2b']).optional(),
};
