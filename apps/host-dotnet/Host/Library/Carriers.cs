using System.Reflection;
using System.Reflection.Emit;

namespace Outrigger;

/// <summary>
/// Values cross between the host and the library as objects. A span cannot be one, so an array or a string carries
/// it. This is public because emitted code calls it.
/// </summary>
public static class Carriers
{
    public static T? Unbox<T>(object? value) => value is null ? default : (T)value;

    public static ref T? ToReference<T>(object? value) => ref new[] { Unbox<T>(value) }[0];

    public static Span<T> ToSpan<T>(object? array) => (T[]?)array;

    public static ReadOnlySpan<T> ToReadOnlySpan<T>(object? array) => (T[]?)array;

    public static ReadOnlySpan<char> ToCharacters(object? text) => (string?)text;

    public static object FromSpan<T>(Span<T> span) => span.ToArray();

    public static object FromReadOnlySpan<T>(ReadOnlySpan<T> span) => span.ToArray();

    public static object FromCharacters(ReadOnlySpan<char> span) => span.ToString();

    public static void Refill<T>(Span<T> span, object array) => ((T[])array).CopyTo(span);

    /// <summary>The type of the object that carries a parameter or a result of this type.</summary>
    internal static Type Of(Type type) =>
        type.IsByRef ? Of(type.GetElementType()!)
        : type == typeof(ReadOnlySpan<char>) ? typeof(string)
        : IsSpan(type) ? type.GenericTypeArguments[0].MakeArrayType()
        : HasNoCarrier(type) ? typeof(object)
        : type;

    internal static bool IsCell(ParameterInfo parameter) => parameter.ParameterType.IsByRef
        && !parameter.CustomAttributes.Any(each => each.AttributeType.Name is "IsReadOnlyAttribute" or "RequiresLocationAttribute")
        && !parameter.GetOptionalCustomModifiers().Any(modifier => modifier.Name == "IsConst");

    internal static bool IsWritable(Type type) =>
        Ancestry.Definition(type) == typeof(Span<>) || Ancestry.Definition(type) == typeof(Memory<>);

    /// <summary>Turns the value on the stack into its carrier.</summary>
    internal static void EmitPack(ILGenerator il, Type type)
    {
        if (IsSpan(type))
        {
            il.Emit(OpCodes.Call, SpanMethod(type, nameof(FromCharacters), nameof(FromSpan), nameof(FromReadOnlySpan)));
        }
        else if (type.IsValueType || type.IsGenericParameter)
        {
            il.Emit(OpCodes.Box, type);
        }
    }

    /// <summary>Turns the carrier on the stack into its value.</summary>
    internal static void EmitUnpack(ILGenerator il, Type type, bool mayBeNull = false)
    {
        if (IsSpan(type))
        {
            il.Emit(OpCodes.Call, SpanMethod(type, nameof(ToCharacters), nameof(ToSpan), nameof(ToReadOnlySpan)));
        }
        else if (HasNoCarrier(type))
        {
            il.Emit(OpCodes.Pop);
            il.Emit(OpCodes.Ldloc, il.DeclareLocal(type));
        }
        else if (mayBeNull)
        {
            il.Emit(OpCodes.Call, Method(nameof(Unbox), type));
        }
        else
        {
            il.Emit(OpCodes.Unbox_Any, type);
        }
    }

    internal static MethodInfo Method(string name, Type argument) => typeof(Carriers).GetMethod(name)!.MakeGenericMethod(argument);

    // The contract lists such a parameter only if it is optional, and then it gets its zero value.
    private static bool HasNoCarrier(Type type) =>
        type.IsPointer || type.IsFunctionPointer || (!type.IsGenericParameter && type.IsByRefLike);

    private static bool IsSpan(Type type) => Ancestry.Definition(type) is var definition
        && (definition == typeof(Span<>) || definition == typeof(ReadOnlySpan<>));

    private static MethodInfo SpanMethod(Type type, string characters, string writable, string readOnly) =>
        type == typeof(ReadOnlySpan<char>)
            ? typeof(Carriers).GetMethod(characters)!
            : Method(IsWritable(type) ? writable : readOnly, type.GenericTypeArguments[0]);
}
