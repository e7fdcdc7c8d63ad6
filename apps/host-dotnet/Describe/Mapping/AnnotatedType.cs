using System.Reflection;
using Outrigger.Describe.Inspection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>The values of the compiler's <c>NullableAttribute</c>.</summary>
internal enum Nullability : byte
{
    Unknown,
    Never,
    Maybe,
}

/// <summary>
/// One use of a type, with the nullable annotations of the type and of its generic arguments or its
/// element. <c>NullabilityInfoContext</c> cannot be used, because it reports every unconstrained
/// <c>T</c> as <c>T?</c>.
/// </summary>
internal sealed record AnnotatedType(Type Type, Nullability Nullability, AnnotatedType[] Arguments)
{
    /// <summary>A use that carries no annotations, and is taken not to be null.</summary>
    public static AnnotatedType Plain(Type type) => Read(type, () => Nullability.Never);

    public static AnnotatedType Of(ParameterInfo parameter) =>
        Unbox(
            Read(parameter.ParameterType, parameter.CustomAttributes, parameter.Member),
            Modifiers.Of(parameter)
        );

    /// <summary>The type of a property, a field or an event.</summary>
    public static AnnotatedType Of(MemberInfo member) =>
        member switch
        {
            PropertyInfo { GetMethod: { } getter } => Of(getter.ReturnParameter)
                .OrNullIf(getter.ReturnParameter.Has("MaybeNullAttribute")),
            PropertyInfo property => Of(property.SetMethod!.GetParameters()[^1]),
            FieldInfo field => Unbox(
                Read(field.FieldType, field.CustomAttributes, field),
                Modifiers.Of(field)
            ),
            _ => Read(((EventInfo)member).EventHandlerType!, member.CustomAttributes, member),
        };

    /// <summary>
    /// For a by-reference type, the type that it refers to. For any other, this one.
    /// </summary>
    public AnnotatedType Referent => Type.IsByRef ? Arguments[0] : this;

    public AnnotatedType OrNullIf(bool nullable) =>
        nullable ? Referent with { Nullability = Nullability.Maybe } : this;

    /// <summary>Puts a generic class's arguments in place of its parameters.</summary>
    public AnnotatedType Substitute(AnnotatedType[] arguments) =>
        Type.IsGenericTypeParameter && arguments.Length > 0
            ? arguments[Type.GenericParameterPosition].OrNullIf(Nullability == Nullability.Maybe)
            : this with
            {
                Arguments = [.. Arguments.Select(argument => argument.Substitute(arguments))],
            };

    private static AnnotatedType Read(
        Type type,
        IEnumerable<CustomAttributeData> attributes,
        MemberInfo context
    )
    {
        var flags = Attributes.Find(attributes, "NullableAttribute")?.ConstructorArguments[0].Value
            ?? DefaultIn(context);
        var position = 0;
        return Read(type, () => flags switch
            {
                IReadOnlyList<CustomAttributeTypedArgument> each when position < each.Count =>
                    (Nullability)(byte)each[position++].Value!,
                byte all => (Nullability)all,
                _ => Nullability.Unknown,
            });
    }

    // The compiler lists flags in prefix order. Value types have none, except generic ones other
    // than Nullable<T>.
    private static AnnotatedType Read(Type type, Func<Nullability> next)
    {
        var flagged =
            !type.IsByRef
            && (
                type.IsGenericParameter
                || !type.IsValueType
                || (type.IsGenericType && type.Key() != "System.Nullable`1")
            );
        var own = flagged ? next() : Nullability.Never;
        Type[] inner = type switch
        {
            { HasElementType: true } => [type.GetElementType()!],
            { IsGenericType: true } => type.GetGenericArguments(),
            _ => [],
        };
        return new AnnotatedType(type, own, [.. inner.Select(argument => Read(argument, next))]);
    }

    /// <summary>
    /// Returns the default annotation that the nearest enclosing declaration sets.
    /// </summary>
    private static object? DefaultIn(MemberInfo? member) =>
        member is null
            ? null
            : Attributes
                .Find(member.CustomAttributes, "NullableContextAttribute")
                ?.ConstructorArguments[0]
                .Value
                ?? DefaultIn(member.DeclaringType);

    // C++/CLI writes `int^` as ValueType, with the real type as a modifier beside IsBoxed.
    private static AnnotatedType Unbox(AnnotatedType use, Type[] modifiers)
    {
        if (
            use.Referent.Type.Key() is not ("System.ValueType" or "System.Enum")
            || !modifiers.Has("IsBoxed")
            || Array.Find(modifiers, modifier => modifier.IsValueType) is not { } value
        )
        {
            return use;
        }

        var nullable = use.Referent.Type.Assembly.GetType("System.Nullable`1", throwOnError: true)!;
        var boxed = Plain(nullable.MakeGenericType(value));
        return use.Type.IsByRef ? use with { Arguments = [boxed] } : boxed;
    }
}
