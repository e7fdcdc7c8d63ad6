using Grpc.Core;
using MessageKind = Outrigger.V1.ClientMessage.KindOneofCase;

namespace Outrigger;

/// <summary>Hands each of a client's messages, with its blobs, to the part of the session that it is for.</summary>
internal sealed class Inbox(Session session)
{
    private Blobs? _blobs;

    /// <summary>Runs on a gRPC thread, so it neither blocks nor runs library code.</summary>
    public void Receive(RequestBatch batch)
    {
        using var received = batch;
        // Answers to a batch go out together, even if the library thread keeps up with this one.
        var messages = batch.Messages;
        using var held = messages.Count > 1 ? session.Outbox.Hold() : default;
        for (var i = 0; i < messages.Count; i++)
        {
            Receive(messages[i]);
        }
    }

    private void Receive(ClientMessage message)
    {
        if (message.KindCase == MessageKind.Chunk)
        {
            (_blobs ??= new Blobs(session.Limits, session.Calls.QueuedBytes)).Add(message.Chunk);
            return;
        }

        var blobs = _blobs;
        _blobs = null;
        blobs?.RequireComplete();
        switch (message.KindCase)
        {
            case MessageKind.Call:
                session.Calls.Accept(message.Call, blobs);
                break;
            case MessageKind.Answer:
                session.Invocations.Answer(message.Answer, blobs);
                break;
            case MessageKind.Release:
                session.Releases.Add(message.Release);
                break;
            case MessageKind.Cancel:
                session.Calls.Cancel(message.Cancel);
                break;
            case MessageKind.Pull:
                session.Subscriptions.Find(message.Pull)?.Subscription.Pull();
                break;
            case MessageKind.Open:
                session.Subscriptions.Open(message.Open);
                break;
            case MessageKind.Seal:
                session.Subscriptions.Find(message.Seal.Id)?.Subscription.Seal(message.Seal.Discard);
                break;
            default:
                throw Violation(message.KindCase == MessageKind.Hello
                    ? "A second hello came."
                    : "A message has no kind that the host knows.");
        }
    }

    /// <summary>Ends the stream, for a message that no result can answer.</summary>
    public static RpcException Violation(string details) => new(new Status(StatusCode.InvalidArgument, details));
}
