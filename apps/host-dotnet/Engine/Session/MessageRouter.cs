using Google.Protobuf.Collections;
using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Events;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Objects;
using Outrigger.Engine.Protocol;
using Outrigger.V1;
using MessageKind = Outrigger.V1.ClientMessage.KindOneofCase;

namespace Outrigger.Engine.Session;

/// <summary>
/// Hands each of a client's messages, with its blobs, to the part of the session that it is for.
/// </summary>
internal sealed class MessageRouter(
    MarshallingContext marshalling,
    SendQueue sendQueue,
    CallTable calls,
    CallbackTable callbacks,
    InvocationTable invocations,
    SubscriptionTable subscriptions
) : IMessageReceiver
{
    private readonly ReleaseQueue _releases = new(marshalling.Handles);

    // The blobs that have arrived for the next message.
    private BlobAssembler? _blobs;

    private BlobAssembler Blobs =>
        _blobs ??= new BlobAssembler(marshalling.Limits, calls.QueuedBytes);

    /// <summary>
    /// Routes a batch. It runs on the carrier's thread, so it never blocks or runs library code.
    /// </summary>
    public void Receive(RequestBatch batch)
    {
        using var received = batch;
        // The results of a batch are sent together, even if the library thread keeps up with this
        // one.
        var messages = batch.Messages;
        using var held = messages.Count > 1 ? sendQueue.Hold() : default;
        for (var i = 0; i < messages.Count; i++)
        {
            Receive(messages[i]);
        }
    }

    public void BeginBlob(ulong bytes) => Blobs.Begin(bytes);

    public void ContinueBlob(ReadOnlySpan<byte> part) => Blobs.Continue(part);

    public void Receive(ClientMessage message)
    {
        if (message.KindCase == MessageKind.Chunk)
        {
            Blobs.Add(message.Chunk);
            return;
        }

        var blobs = _blobs;
        _blobs = null;
        blobs?.RequireComplete();
        switch (message.KindCase)
        {
            case MessageKind.Call:
                calls.Accept(message.Call, Attach(blobs, message.Call.Callbacks, message.Call.Id));
                break;
            case MessageKind.Answer:
                invocations.Answer(
                    message.Answer,
                    Attach(blobs, message.Answer.Callbacks, callId: 0)
                );
                break;
            case MessageKind.Release:
                _releases.Add(message.Release);
                break;
            case MessageKind.Cancel:
                calls.Cancel(message.Cancel);
                break;
            case MessageKind.Pull:
                subscriptions.Find(message.Pull)?.Subscription.Pull();
                break;
            case MessageKind.Open:
                subscriptions.Open(message.Open);
                break;
            case MessageKind.Seal:
                subscriptions.Find(message.Seal.Id)?.Subscription.Seal(message.Seal.Discard);
                break;
            case MessageKind.Hello:
                throw StatusException.Violation("A second hello came.");
            case MessageKind.Share:
                throw StatusException.Violation(
                    "Memory must be offered right after the hello, in a batch of its own."
                );
            default:
                throw StatusException.Violation("A message has no kind that the host knows.");
        }
    }

    /// <summary>
    /// Holds everything that a message's values refer to, until they have been decoded.
    /// </summary>
    private Attachments Attach(BlobAssembler? blobs, RepeatedField<uint> callbackIds, uint callId)
    {
        Failure? limitFailure = null;
        var pinned =
            callbackIds.Count == 0 ? [] : callbacks.Mention(callbackIds, callId, out limitFailure);
        return new Attachments(marshalling, _releases, blobs, pinned, limitFailure);
    }
}
