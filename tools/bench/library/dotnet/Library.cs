namespace Bench;

/// <summary>The functions of bench.h, in C#.</summary>
public static class Library
{
    private static byte[] _pattern = [];

    public static int Add(int a, int b) => a + b;

    public static void RaiseEvents(int count, Action<int> handler)
    {
        for (var number = 0; number < count; number++)
        {
            handler(number);
        }
    }

    public static int SumAnswers(int count, Func<int, int> ask)
    {
        var sum = 0;
        for (var number = 0; number < count; number++)
        {
            sum += ask(number);
        }

        return sum;
    }

    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var hash = (uint)bytes.Length;
        for (var index = 0; index < bytes.Length; index += 4093)
        {
            hash = (hash * 31) + bytes[index];
        }

        return hash;
    }

    /// <summary>For node-api-dotnet, which passes this type without a copy and cannot pass a span.</summary>
    public static uint ChecksumOfMemory(Memory<byte> bytes) => Checksum(bytes.Span);

    public static Memory<byte> Pattern(int length)
    {
        if (length != _pattern.Length)
        {
            _pattern = new byte[length];
            for (var index = 0; index < length; index++)
            {
                _pattern[index] = (byte)(index % 251);
            }
        }

        return _pattern;
    }
}
