using Outrigger.Describe.Filtering;
using Outrigger.Describe.Inspection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>
/// Turns a use of a .NET type into an index in the contract, or throws
/// <see cref="UnbindableException"/>.
/// </summary>
internal sealed class TypeMapper(TypeTable table, Filter filter) : ITypeMapper
{
    private readonly HashSet<Type> expanding = [];

    public TypeTable Table => table;

    public Filter Filter => filter;

    public ITypeMapper CreateScratch() => new TypeMapper(new TypeTable(), filter);

    public uint Map(AnnotatedType use, Direction direction, bool writable = false)
    {
        use = use.Referent;
        if (use.Type.Key() == "System.Nullable`1")
        {
            return Optional(Map(use.Arguments[0], direction));
        }

        // Without annotations, an input may be null but an output is not typed as nullable, as in
        // C#.
        var nullable = use.Type.IsGenericParameter
            ? use.Nullability == Nullability.Maybe
            : !use.Type.IsValueType
                && (
                    use.Nullability == Nullability.Maybe
                    || (use.Nullability == Nullability.Unknown && direction == Direction.In)
                );
        if (use.Type.IsDelegate())
        {
            return MapDelegate(use, direction, nullable);
        }

        var index = MapValue(use, direction, writable);
        return nullable ? Optional(index) : index;
    }

    public uint MapClass(AnnotatedType use)
    {
        var definition = Named(use.Type.Definition());
        return use.Arguments.Length == 0
            ? definition
            : table.Add(
                new V1.Type
                {
                    Instance = new V1.InstanceType
                    {
                        Definition = definition,
                        Arguments =
                        {
                            use.Arguments.Select(argument => Map(argument, Direction.Out)),
                        },
                    },
                }
            );
    }

    public uint Named(Type definition)
    {
        if (filter.ReasonToReject(definition) is { } reason)
        {
            throw new UnbindableException(reason);
        }

        // This throws if a base class or an interface is in a missing assembly, and then the
        // runtime would too.
        _ = definition.GetInterfaces();
        return table.IndexOf(definition);
    }

    public uint Sequence(uint element, bool writable = false, int rank = 1) =>
        table.Add(
            new V1.Type
            {
                Sequence = new V1.SequenceType
                {
                    Element = element,
                    Writable = writable,
                    Rank = rank > 1 ? (uint)rank : 0,
                },
            }
        );

    public uint Text() => table.Add(new V1.Type { Text = new V1.TextType() });

    // A tuple holds seven elements directly. Any further ones are in a nested tuple.
    private static IEnumerable<AnnotatedType> ElementsOf(AnnotatedType tuple) =>
        tuple.Arguments is [.. { Length: 7 } first, var rest] && CopiedTypes.IsTuple(rest.Type)
            ? first.Concat(ElementsOf(rest))
            : tuple.Arguments;

    private uint Optional(uint value) =>
        table.Types[(int)value] is { Primitive: V1.Primitive.Any } or { Optional: not null }
            ? value
            : table.Add(new V1.Type { Optional = new V1.OptionalType { Value = value } });

    /// <summary>Maps a type that is not a delegate, without its nullability.</summary>
    private uint MapValue(AnnotatedType use, Direction direction, bool writable)
    {
        var type = use.Type;
        var key = type.Key();
        return type switch
        {
            { IsPointer: true } or { IsFunctionPointer: true } => throw new UnbindableException(
                "it uses a native pointer"
            ),
            { IsGenericParameter: true } => table.Add(
                new V1.Type
                {
                    Variable = new V1.VariableType
                    {
                        Index = (uint)type.GenericParameterPosition,
                        OfMember = type.IsGenericMethodParameter,
                    },
                }
            ),
            { IsArray: true } => Sequence(
                Map(use.Arguments[0], direction),
                writable,
                type.GetArrayRank()
            ),
            _ when key == "System.String" => Text(),
            _ when Primitives.ByName.TryGetValue(key, out var primitive) => table.Add(
                primitive.Kind
            ),
            _ when CopiedTypes.IsBuffer(type) => MapBuffer(
                use.Arguments[0],
                direction,
                type.Name.StartsWith("ReadOnly", StringComparison.Ordinal),
                writable
            ),
            _ when CopiedTypes.IsTuple(type) => table.Add(
                new V1.Type
                {
                    Tuple = new V1.TupleType
                    {
                        Elements = { ElementsOf(use).Select(element => Map(element, direction)) },
                    },
                }
            ),
            { IsByRefLike: true } => throw new UnbindableException(
                $"it uses {type.Definition().DottedName()}, a ref struct, which cannot outlive a call"
            ),
            _ => direction == Direction.In ? Conversions.Widen(this, use) : MapClass(use),
        };
    }

    /// <summary>Maps a span or a memory. One of read-only characters is text.</summary>
    private uint MapBuffer(
        AnnotatedType element,
        Direction direction,
        bool readOnly,
        bool writable
    ) =>
        readOnly && element.Type.Key() == "System.Char"
            ? Text()
            : Sequence(Map(element, direction), writable && !readOnly);

    /// <summary>Maps a delegate to a function type.</summary>
    private uint MapDelegate(AnnotatedType use, Direction direction, bool nullable)
    {
        var definition = use.Type.Definition();
        Named(definition);
        // A delegate that takes or returns itself has no finite function type, so its class stands
        // for the inner use.
        if (!expanding.Add(use.Type))
        {
            return MapClass(use);
        }

        try
        {
            var signature = new SignatureMapper(this).OfDelegate(use, direction);
            signature.Nullable = nullable;
            return table.Add(new V1.Type { Function = signature });
        }
        finally
        {
            expanding.Remove(use.Type);
        }
    }
}
