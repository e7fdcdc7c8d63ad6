using Google.Protobuf;

namespace Outrigger;

/// <summary>The bytes of an inbound bulk, in the chunks that they came in.</summary>
internal readonly struct Pieces
{
    private readonly IReadOnlyList<ByteString> _pieces;

    public Pieces(IReadOnlyList<ByteString> pieces)
    {
        _pieces = pieces;
        foreach (var piece in pieces)
        {
            Length += piece.Length;
        }
    }

    public long Length { get; }

    public void CopyTo(Span<byte> target)
    {
        foreach (var piece in _pieces)
        {
            piece.Span.CopyTo(target);
            target = target[piece.Length..];
        }
    }

    public bool Matches(ReadOnlySpan<byte> other)
    {
        foreach (var piece in _pieces)
        {
            if (!other.StartsWith(piece.Span))
            {
                return false;
            }

            other = other[piece.Length..];
        }

        return true;
    }
}
