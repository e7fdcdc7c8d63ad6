using System.Threading.Channels;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Tests.Support;

/// <summary>A carrier made of two channels, with one message in each incoming batch.</summary>
internal sealed class MemoryCarrier : ICarrier
{
    public Channel<ClientMessage> ToHost { get; } = Channel.CreateUnbounded<ClientMessage>();

    public Channel<HostMessage> ToClient { get; } = Channel.CreateUnbounded<HostMessage>();

    public RequestBatch Received { get; private set; } = new([]);

    public CancellationToken Disconnected => CancellationToken.None;

    public async Task<bool> Receive()
    {
        if (!await ToHost.Reader.WaitToReadAsync())
        {
            return false;
        }

        Received = new RequestBatch([await ToHost.Reader.ReadAsync()]);
        return true;
    }

    public async Task Send(AttachResponse batch)
    {
        foreach (var message in batch.Messages)
        {
            await ToClient.Writer.WriteAsync(message);
        }
    }

    public void Abort() => ToHost.Writer.TryComplete();
}
