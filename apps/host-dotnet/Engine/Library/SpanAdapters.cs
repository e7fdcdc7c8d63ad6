using System.Reflection;
using System.Reflection.Emit;
using Outrigger.Engine.Values;

namespace Outrigger.Engine.Library;

/// <summary>
/// Values pass between the host and the library as objects. A span cannot be boxed, so an array or
/// a string stands in for it. This class is public because emitted code calls it.
/// </summary>
public static class SpanAdapters
{
    public static T? Unbox<T>(object? value) => value is null ? default : (T)value;

    /// <summary>
    /// Returns a reference to a new copy of the value, for a callback that returns by reference.
    /// </summary>
    public static ref T? ToReference<T>(object? value) => ref new[] { Unbox<T>(value) }[0];

    public static Span<T> ToSpan<T>(object? array) => (T[]?)array;

    public static ReadOnlySpan<T> ToReadOnlySpan<T>(object? array) => (T[]?)array;

    public static ReadOnlySpan<char> ToCharacters(object? text) => (string?)text;

    public static object FromSpan<T>(Span<T> span) => span.ToArray();

    public static object FromReadOnlySpan<T>(ReadOnlySpan<T> span) => span.ToArray();

    public static object FromCharacters(ReadOnlySpan<char> span) => span.ToString();

    public static void Refill<T>(Span<T> span, object array) => ((T[])array).CopyTo(span);

    /// <summary>
    /// Returns the type of the object that stands for a parameter or a result of this type.
    /// </summary>
    internal static Type BoxedTypeOf(Type type) =>
        type switch
        {
            { IsByRef: true } => BoxedTypeOf(type.GetElementType()!),
            _ when type == typeof(ReadOnlySpan<char>) => typeof(string),
            _ when IsSpan(type) => type.GenericTypeArguments[0].MakeArrayType(),
            _ when CannotBeBoxed(type) => typeof(object),
            _ => type,
        };

    /// <summary>Whether the parameter is a reference that the callee may write through.</summary>
    internal static bool IsCell(ParameterInfo parameter) =>
        parameter.ParameterType.IsByRef
        && !parameter.CustomAttributes.Any(each =>
            each.AttributeType.Name is "IsReadOnlyAttribute" or "RequiresLocationAttribute"
        )
        && !parameter.GetOptionalCustomModifiers().Any(modifier => modifier.Name == "IsConst");

    internal static bool IsWritable(Type type) =>
        RuntimeTypes.Definition(type) == typeof(Span<>)
        || RuntimeTypes.Definition(type) == typeof(Memory<>);

    /// <summary>Emits code that turns the value on the stack into an object.</summary>
    internal static void EmitPack(ILGenerator il, Type type)
    {
        if (IsSpan(type))
        {
            il.Emit(
                OpCodes.Call,
                SpanMethod(type, nameof(FromCharacters), nameof(FromSpan), nameof(FromReadOnlySpan))
            );
        }
        else if (type.IsValueType || type.IsGenericParameter)
        {
            il.Emit(OpCodes.Box, type);
        }
    }

    /// <summary>Emits code that turns the object on the stack into a value of this type.</summary>
    internal static void EmitUnpack(ILGenerator il, Type type, bool mayBeNull = false)
    {
        if (IsSpan(type))
        {
            il.Emit(
                OpCodes.Call,
                SpanMethod(type, nameof(ToCharacters), nameof(ToSpan), nameof(ToReadOnlySpan))
            );
        }
        else if (CannotBeBoxed(type))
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

    internal static MethodInfo Method(string name, Type argument) =>
        typeof(SpanAdapters).GetMethod(name)!.MakeGenericMethod(argument);

    // The contract lists such a parameter only if it is optional, and then it gets its zero value.
    private static bool CannotBeBoxed(Type type) =>
        type.IsPointer || type.IsFunctionPointer || (!type.IsGenericParameter && type.IsByRefLike);

    internal static bool IsSpan(Type type) =>
        RuntimeTypes.Definition(type) is var definition
        && (definition == typeof(Span<>) || definition == typeof(ReadOnlySpan<>));

    private static MethodInfo SpanMethod(
        Type type,
        string characters,
        string writable,
        string readOnly
    )
    {
        if (type == typeof(ReadOnlySpan<char>))
        {
            return typeof(SpanAdapters).GetMethod(characters)!;
        }

        return Method(IsWritable(type) ? writable : readOnly, type.GenericTypeArguments[0]);
    }
}
