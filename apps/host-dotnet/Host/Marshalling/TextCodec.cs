using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace Outrigger;

/// <summary>Strings. Protobuf's own must be valid Unicode, so one with a lone surrogate travels as UTF-16.</summary>
internal sealed class TextCodec() : Codec(typeof(string))
{
    public override string Expected => "a string";

    protected override object? Decode(Value value, Inbound inbound)
    {
        if (value.Bulk is not { Format: Format.Utf8 or Format.Utf16 } bulk)
        {
            return value.HasText ? value.Text : null;
        }

        var content = inbound.ContentOf(bulk);
        if (bulk.Format == Format.Utf16)
        {
            return content.Length % sizeof(char) != 0 ? null : string.Create(
                content.Length / sizeof(char), content, static (units, source) => source.Span.CopyTo(MemoryMarshal.AsBytes(units)));
        }

        return System.Text.Unicode.Utf8.IsValid(content.Span) ? Encoding.UTF8.GetString(content.Span) : null;
    }

    protected override Value Encode(object value, Outbound outbound)
    {
        var text = (string)value;
        if (text.Length > Blobs.InlineBytes || !IsWellFormed(text))
        {
            return Ascii.IsValid(text)
                ? outbound.Bulk(Format.Utf8, Encoding.ASCII.GetBytes(text))
                : outbound.Bulk(Format.Utf16, MemoryMarshal.AsBytes(text.AsSpan()));
        }

        outbound.Measure(text.Length);
        return new Value { Text = text };
    }

    private static bool IsWellFormed(ReadOnlySpan<char> text)
    {
        while (text.IndexOfAnyInRange('\uD800', '\uDFFF') is >= 0 and var next)
        {
            if (Rune.DecodeFromUtf16(text[next..], out _, out var units) != OperationStatus.Done)
            {
                return false;
            }

            text = text[(next + units)..];
        }

        return true;
    }
}
