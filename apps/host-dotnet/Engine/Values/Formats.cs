using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Outrigger.V1;

namespace Outrigger.Engine.Values;

/// <summary>
/// Says which arrays travel as blocks of numbers, and gives access to their bytes.
/// </summary>
internal static class Formats
{
    // These are in the order of the Format enumeration, starting at Uint8.
    private static readonly Type[] Elements =
    [
        typeof(byte),
        typeof(sbyte),
        typeof(ushort),
        typeof(short),
        typeof(uint),
        typeof(int),
        typeof(ulong),
        typeof(long),
        typeof(float),
        typeof(double),
    ];

    public static Type? ElementOf(Format format) =>
        format is >= Format.Uint8 and <= Format.Float64 ? Elements[(int)format - 1] : null;

    /// <summary>
    /// Returns the format for an element type, or Unspecified if such elements travel one by one.
    /// </summary>
    public static Format Of(Type element)
    {
        var stored = element switch
        {
            { IsEnum: true } => Enum.GetUnderlyingType(element),
            _ when element == typeof(nint) && Environment.Is64BitProcess => typeof(long),
            _ when element == typeof(nuint) && Environment.Is64BitProcess => typeof(ulong),
            _ => element,
        };
        return (Format)(1 + Array.IndexOf(Elements, stored));
    }

    public static int SizeOf(Format format) => RuntimeHelpers.SizeOf(ElementOf(format)!.TypeHandle);

    /// <summary>Returns the bytes of an array, whose elements must have this format.</summary>
    public static Span<byte> BytesOf(Array array, Format format) =>
        Bytes(ref MemoryMarshal.GetArrayDataReference(array), array.LongLength * SizeOf(format));

    /// <summary>Returns the bytes of a span, whose element type must have a format.</summary>
    public static ReadOnlySpan<byte> BytesOf<T>(ReadOnlySpan<T> numbers) =>
        Bytes(
            ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(numbers)),
            (long)numbers.Length * Unsafe.SizeOf<T>()
        );

    private static Span<byte> Bytes(ref byte first, long length) =>
        length <= Array.MaxLength
            ? MemoryMarshal.CreateSpan(ref first, (int)length)
            : throw new FailureException(Failures.Limit("maxValueBytes", Array.MaxLength, length));
}
