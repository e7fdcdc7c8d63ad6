using Outrigger.Describe.Selection;

namespace Outrigger.Describe.Mapping;

/// <summary>Which way a value goes. Only an inbound one takes conversions.</summary>
internal enum Flow
{
    In,
    Out,
}

/// <summary>Turns a use of a .NET type into an index in the contract, or throws <see cref="UnbindableException"/>.</summary>
internal sealed class TypeMapper(TypeTable table, Filter filter)
{
    private readonly HashSet<Type> expanding = [];

    public TypeTable Table => table;

    public Filter Filter => filter;

    /// <summary>Whether the type's values are copied, so that there is never a handle to call its members on.</summary>
    public static bool IsCopied(Type type) =>
        type.Key() is not "System.Object" && (Primitives.ByName.ContainsKey(type.Key()) || IsTuple(type) || IsBuffer(type)
            || type.Key() is "System.String" or "System.Nullable`1");

    public static bool IsBuffer(Type type) =>
        type.Key() is "System.Span`1" or "System.ReadOnlySpan`1" or "System.Memory`1" or "System.ReadOnlyMemory`1";

    /// <summary><paramref name="writable"/> says that the library's changes to an array or a span are copied back.</summary>
    public uint Map(Annotated use, Flow flow, bool writable = false)
    {
        use = use.Referent;
        if (use.Type.Key() == "System.Nullable`1")
        {
            return Optional(Map(use.Arguments[0], flow));
        }

        // Without annotations, null is accepted but not promised, as in C#.
        var nullable = use.Type.IsGenericParameter
            ? use.Nullability == Nullability.Maybe
            : !use.Type.IsValueType && (use.Nullability == Nullability.Maybe || (use.Nullability == Nullability.Unknown && flow == Flow.In));
        if (use.Type.IsDelegate())
        {
            return MapDelegate(use, flow, nullable);
        }

        var index = MapValue(use, flow, writable);
        return nullable ? Optional(index) : index;
    }

    /// <summary>The class itself, with its generic arguments, whatever its values travel as.</summary>
    public uint MapClass(Annotated use)
    {
        var definition = Named(use.Type.Definition());
        return use.Arguments.Length == 0 ? definition : table.Add(new V1.Type
        {
            Instance = new V1.InstanceType { Definition = definition, Arguments = { use.Arguments.Select(argument => Map(argument, Flow.Out)) } },
        });
    }

    public uint Named(Type definition)
    {
        if (filter.RefusalOf(definition) is { } reason)
        {
            throw new UnbindableException(reason);
        }

        // This throws if a base class or an interface is in a missing assembly, and then the runtime would too.
        _ = definition.GetInterfaces();
        return table.IndexOf(definition);
    }

    public uint Sequence(uint element, bool writable = false, int rank = 1) => table.Add(new V1.Type
    {
        Sequence = new V1.SequenceType { Element = element, Writable = writable, Rank = rank > 1 ? (uint)rank : 0 },
    });

    public uint Text() => table.Add(new V1.Type { Text = new V1.TextType() });

    private static bool IsTuple(Type type) => type.IsGenericType && !type.IsNested
        && type.Key().Split('`')[0] is "System.ValueTuple" or "System.Tuple" or "System.Collections.Generic.KeyValuePair";

    // From the eighth on, a tuple's elements are in a tuple of their own.
    private static IEnumerable<Annotated> ElementsOf(Annotated tuple) =>
        tuple.Arguments is [.. { Length: 7 } first, var rest] && IsTuple(rest.Type) ? first.Concat(ElementsOf(rest)) : tuple.Arguments;

    private uint Optional(uint value) => table.Types[(int)value] is { Primitive: V1.Primitive.Any } or { Optional: not null }
        ? value
        : table.Add(new V1.Type { Optional = new V1.OptionalType { Value = value } });

    private uint MapValue(Annotated use, Flow flow, bool writable)
    {
        var type = use.Type;
        var key = type.Key();
        return type switch
        {
            { IsPointer: true } or { IsFunctionPointer: true } => throw new UnbindableException("it uses a native pointer"),
            { IsGenericParameter: true } => table.Add(new V1.Type
            {
                Variable = new V1.VariableType { Index = (uint)type.GenericParameterPosition, OfMember = type.IsGenericMethodParameter },
            }),
            { IsArray: true } => Sequence(Map(use.Arguments[0], flow), writable, type.GetArrayRank()),
            _ when key == "System.String" => Text(),
            _ when Primitives.ByName.TryGetValue(key, out var primitive) => table.Add(primitive.Kind),
            _ when IsBuffer(type) => MapBuffer(use.Arguments[0], flow, type.Name.StartsWith("ReadOnly", StringComparison.Ordinal), writable),
            _ when IsTuple(type) => table.Add(new V1.Type
            {
                Tuple = new V1.TupleType { Elements = { ElementsOf(use).Select(element => Map(element, flow)) } },
            }),
            { IsByRefLike: true } => throw new UnbindableException($"it uses {type.Definition().DottedName()}, a ref struct, which cannot outlive a call"),
            _ => flow == Flow.In ? Conversions.Widen(this, use) : MapClass(use),
        };
    }

    private uint MapBuffer(Annotated element, Flow flow, bool readOnly, bool writable) =>
        readOnly && element.Type.Key() == "System.Char" ? Text() : Sequence(Map(element, flow), writable && !readOnly);

    private uint MapDelegate(Annotated use, Flow flow, bool nullable)
    {
        var definition = use.Type.Definition();
        Named(definition);
        // A delegate that takes or returns itself has no finite function type, so its class stands for the inner use.
        if (!expanding.Add(use.Type))
        {
            return MapClass(use);
        }

        try
        {
            var signature = new SignatureMapper(this).OfDelegate(use, flow);
            signature.Nullable = nullable;
            return table.Add(new V1.Type { Function = signature });
        }
        finally
        {
            expanding.Remove(use.Type);
        }
    }
}
