using Outrigger.Describe.Filtering;

namespace Outrigger.Describe.Mapping;

/// <summary>
/// Maps .NET types to indexes in a contract. The mappers of signatures and conversions use it for
/// the types that those are made of.
/// </summary>
internal interface ITypeMapper
{
    TypeTable Table { get; }

    Filter Filter { get; }

    /// <summary>
    /// Maps one use of a type. <paramref name="writable"/> says that the library's changes to an
    /// array or a span are copied back.
    /// </summary>
    uint Map(AnnotatedType use, Direction direction, bool writable = false);

    /// <summary>
    /// Maps the class itself, with its generic arguments, whatever its values travel as.
    /// </summary>
    uint MapClass(AnnotatedType use);

    /// <summary>
    /// Returns the index of a class or an enumeration, or throws if it cannot be bound.
    /// </summary>
    uint Named(Type definition);

    /// <summary>Returns the index of an array of this element type.</summary>
    uint Sequence(uint element, bool writable = false, int rank = 1);

    /// <summary>
    /// Returns a mapper with a table of its own, to try a type without adding it to the contract.
    /// </summary>
    ITypeMapper CreateScratch();
}
