using Google.Protobuf;

namespace Outrigger.Engine.Protocol;

/// <summary>
/// Writes protobuf's length-delimited fields, so that a message can be wrapped without an object
/// for the wrapper. Field numbers must be below 16, whose tags take one byte.
/// </summary>
internal static class Fields
{
    /// <summary>Returns the size of a field with this much content.</summary>
    public static int SizeOf(int length) =>
        checked(1 + CodedOutputStream.ComputeLengthSize(length) + length);

    /// <summary>Writes a field's tag and length, and returns the room after them.</summary>
    public static Span<byte> WriteHead(Span<byte> bytes, int field, int length)
    {
        bytes[0] = (byte)((field << 3) | (int)WireFormat.WireType.LengthDelimited);
        var next = 1;
        for (; length >= 0x80; length >>= 7)
        {
            bytes[next++] = (byte)(length | 0x80);
        }

        bytes[next] = (byte)length;
        return bytes[(next + 1)..];
    }
}
