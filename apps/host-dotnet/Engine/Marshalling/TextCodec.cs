using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of strings. A protobuf string must be valid Unicode, so a string with a lone surrogate
/// travels as a block of UTF-16. A long string also travels as a block.
/// </summary>
internal sealed class TextCodec() : Codec(typeof(string))
{
    public override string Expected => "a string";

    protected override object? DecodeCore(Value value, DecodeContext decoding)
    {
        if (value.Bulk is not { Format: Format.Utf8 or Format.Utf16 } bulk)
        {
            return value.HasText ? value.Text : null;
        }

        var content = decoding.ContentOf(bulk);
        if (bulk.Format == Format.Utf16)
        {
            return content.Length % sizeof(char) != 0
                ? null
                : string.Create(content.Length / sizeof(char), content, static (units, source) =>
                    source.Span.CopyTo(MemoryMarshal.AsBytes(units))
                );
        }

        return System.Text.Unicode.Utf8.IsValid(content.Span)
            ? Encoding.UTF8.GetString(content.Span)
            : null;
    }

    protected override Value EncodeCore(object value, EncodeContext encoding)
    {
        var text = (string)value;
        if (text.Length > BlobAssembler.InlineBytes || !IsWellFormed(text))
        {
            return Ascii.IsValid(text)
                ? encoding.Bulk(Format.Utf8, Encoding.ASCII.GetBytes(text))
                : encoding.Bulk(Format.Utf16, MemoryMarshal.AsBytes(text.AsSpan()));
        }

        encoding.Measure(text.Length);
        return new Value { Text = text };
    }

    /// <summary>Whether every surrogate in the text is part of a pair.</summary>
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
