using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Outrigger;

/// <summary>Which arrays travel as blocks of numbers, and their bytes.</summary>
internal static class Formats
{
    // In the order of Format, from its first member.
    private static readonly Type[] Elements =
    [
        typeof(byte), typeof(sbyte), typeof(ushort), typeof(short), typeof(uint), typeof(int),
        typeof(ulong), typeof(long), typeof(float), typeof(double),
    ];

    public static Type? ElementOf(Format format) => format is >= Format.Uint8 and <= Format.Float64 ? Elements[(int)format - 1] : null;

    /// <summary>Unspecified if the elements travel one by one.</summary>
    public static Format Of(Type element) => (Format)(1 + Array.IndexOf(
        Elements,
        element.IsEnum ? Enum.GetUnderlyingType(element)
        : element == typeof(nint) && Environment.Is64BitProcess ? typeof(long)
        : element == typeof(nuint) && Environment.Is64BitProcess ? typeof(ulong)
        : element));

    public static int SizeOf(Format format) => RuntimeHelpers.SizeOf(ElementOf(format)!.TypeHandle);

    /// <summary>The array's elements must have this format.</summary>
    public static Span<byte> BytesOf(Array array, Format format) =>
        Bytes(ref MemoryMarshal.GetArrayDataReference(array), array.LongLength * SizeOf(format));

    /// <summary>The elements must have a format.</summary>
    public static ReadOnlySpan<byte> BytesOf<T>(ReadOnlySpan<T> numbers) =>
        Bytes(ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(numbers)), (long)numbers.Length * Unsafe.SizeOf<T>());

    private static Span<byte> Bytes(ref byte first, long length) => length <= Array.MaxLength
        ? MemoryMarshal.CreateSpan(ref first, (int)length)
        : throw new Refusal(Failures.Limit("maxValueBytes", Array.MaxLength, length));
}
