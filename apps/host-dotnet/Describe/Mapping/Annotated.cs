using System.Reflection;

namespace Outrigger.Describe.Mapping;

/// <summary>The values of the compiler's <c>NullableAttribute</c>.</summary>
internal enum Nullability : byte
{
    Unknown,
    Never,
    Maybe,
}

/// <summary>
/// One use of a type, with the nullable annotations of it and of its generic arguments or its element.
/// <c>NullabilityInfoContext</c> is no use here: it takes every unconstrained <c>T</c> for <c>T?</c>.
/// </summary>
internal sealed record Annotated(Type Type, Nullability Nullability, Annotated[] Arguments)
{
    /// <summary>A use that carries no annotations, and is taken not to be null.</summary>
    public static Annotated Plain(Type type) => Read(type, () => Nullability.Never);

    public static Annotated Of(ParameterInfo parameter) =>
        Unbox(Read(parameter.ParameterType, parameter.CustomAttributes, parameter.Member), Modifiers.Of(parameter));

    /// <summary>The type of a property, a field or an event.</summary>
    public static Annotated Of(MemberInfo member) => member switch
    {
        PropertyInfo { GetMethod: { } getter } => Of(getter.ReturnParameter).OrNullIf(getter.ReturnParameter.Has("MaybeNullAttribute")),
        PropertyInfo property => Of(property.SetMethod!.GetParameters()[^1]),
        FieldInfo field => Unbox(Read(field.FieldType, field.CustomAttributes, field), Modifiers.Of(field)),
        _ => Read(((EventInfo)member).EventHandlerType!, member.CustomAttributes, member),
    };

    /// <summary>What a reference refers to; otherwise itself.</summary>
    public Annotated Referent => Type.IsByRef ? Arguments[0] : this;

    public Annotated OrNullIf(bool nullable) => nullable ? Referent with { Nullability = Nullability.Maybe } : this;

    /// <summary>Puts a generic class's arguments in place of its parameters.</summary>
    public Annotated Substitute(Annotated[] arguments) => Type.IsGenericTypeParameter && arguments.Length > 0
        ? arguments[Type.GenericParameterPosition].OrNullIf(Nullability == Nullability.Maybe)
        : this with { Arguments = [.. Arguments.Select(argument => argument.Substitute(arguments))] };

    private static Annotated Read(Type type, IEnumerable<CustomAttributeData> attributes, MemberInfo context)
    {
        var flags = Attributes.Find(attributes, "NullableAttribute")?.ConstructorArguments[0].Value ?? DefaultIn(context);
        var position = 0;
        return Read(type, () => flags switch
        {
            IReadOnlyList<CustomAttributeTypedArgument> each when position < each.Count => (Nullability)(byte)each[position++].Value!,
            byte all => (Nullability)all,
            _ => Nullability.Unknown,
        });
    }

    // The compiler lists flags in prefix order. Value types have none, except generic ones other than Nullable<T>.
    private static Annotated Read(Type type, Func<Nullability> next)
    {
        var flagged = !type.IsByRef && (type.IsGenericParameter || !type.IsValueType || (type.IsGenericType && type.Key() != "System.Nullable`1"));
        var own = flagged ? next() : Nullability.Never;
        Type[] inner = type.HasElementType ? [type.GetElementType()!] : type.IsGenericType ? type.GetGenericArguments() : [];
        return new Annotated(type, own, [.. inner.Select(argument => Read(argument, next))]);
    }

    private static object? DefaultIn(MemberInfo? member) => member is null
        ? null
        : Attributes.Find(member.CustomAttributes, "NullableContextAttribute")?.ConstructorArguments[0].Value ?? DefaultIn(member.DeclaringType);

    // C++/CLI writes `int^` as ValueType, with the real type as a modifier beside IsBoxed.
    private static Annotated Unbox(Annotated use, Type[] modifiers)
    {
        if (use.Referent.Type.Key() is not ("System.ValueType" or "System.Enum") || !modifiers.Has("IsBoxed")
            || Array.Find(modifiers, modifier => modifier.IsValueType) is not { } value)
        {
            return use;
        }

        var nullable = use.Referent.Type.Assembly.GetType("System.Nullable`1", throwOnError: true)!;
        var boxed = Plain(nullable.MakeGenericType(value));
        return use.Type.IsByRef ? use with { Arguments = [boxed] } : boxed;
    }
}
