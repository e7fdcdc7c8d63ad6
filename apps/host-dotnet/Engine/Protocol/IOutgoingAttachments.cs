namespace Outrigger.Engine.Protocol;

/// <summary>
/// The blobs, handles and callbacks that the values of one outgoing message refer to.
/// </summary>
internal interface IOutgoingAttachments
{
    /// <summary>The large values, which are sent in chunks ahead of the message.</summary>
    List<ReadOnlyMemory<byte>>? Blobs { get; }

    /// <summary>About how many bytes the values take in the message itself.</summary>
    int InlineSize { get; }

    /// <summary>
    /// Whether there is any attachment. If so, this must be held until the message is sent.
    /// </summary>
    bool HoldsAnything { get; }

    /// <summary>Takes back the handles of a message that will not be sent.</summary>
    void Abandon();
}
