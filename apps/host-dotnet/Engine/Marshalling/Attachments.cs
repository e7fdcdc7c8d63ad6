using Outrigger.Engine.Objects;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The blobs, callbacks and handles that the values of an incoming call or answer refer to. They
/// are held from the message's arrival until its values have been decoded.
/// </summary>
internal sealed class Attachments(
    MarshallingContext marshalling,
    ReleaseQueue releases,
    BlobAssembler? blobs,
    IPinned[] callbacks,
    Failure? callbackFailure
)
{
    // Keeps the client's later releases from removing a handle that this message names.
    private readonly LinkedListNode<Dictionary<ulong, uint>?> _hold = releases.Hold();
    private DecodeContext? _decoding;

    /// <summary>Set if the message exceeded a limit, and so must be refused.</summary>
    public Failure? LimitFailure { get; } = callbackFailure ?? blobs?.LimitFailure;

    public ulong BlobBytes => blobs?.Size ?? 0;

    /// <summary>
    /// Returns the context for decoding the message's values, or throws its limit failure.
    /// </summary>
    public DecodeContext BeginDecoding()
    {
        if (LimitFailure is not null)
        {
            throw new FailureException(LimitFailure);
        }

        return _decoding = new DecodeContext(marshalling, blobs);
    }

    /// <summary>Says that the message's handles have been looked up, or never will be.</summary>
    public void EndDecoding()
    {
        if (_hold.List is not null)
        {
            releases.Resume(_hold);
        }
    }

    /// <summary>
    /// Lets the blobs that were passed as spans be used again. Call this at most once, when the
    /// call's result has been encoded.
    /// </summary>
    public void RecycleLentBlobs() =>
        _decoding?.LentBlobs?.ForEach(blob => Buffers.Recycle(blob));

    /// <summary>
    /// Says that the message has been dealt with. Its callbacks and sinks then live on only if
    /// their scope says so. Call this once.
    /// </summary>
    public void Finish()
    {
        EndDecoding();
        _decoding?.Sinks?.ForEach(sink => sink.Unpin());
        foreach (var callback in callbacks)
        {
            callback.Unpin();
        }

        if (blobs is not null)
        {
            Buffers.NoteUse((long)blobs.Size);
        }
    }
}
