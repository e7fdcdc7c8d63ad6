using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Tests.Support;

/// <summary>Keeps what it receives, and checks that each blob gets exactly its size.</summary>
internal sealed class RecordingReceiver : IMessageReceiver
{
    private ulong _missing;

    public List<ClientMessage> Messages { get; } = [];

    public List<List<byte>> Blobs { get; } = [];

    public void Receive(ClientMessage message)
    {
        Assert.Equal(0UL, _missing);
        Messages.Add(message);
    }

    public void BeginBlob(ulong bytes)
    {
        Assert.Equal(0UL, _missing);
        _missing = bytes;
        Blobs.Add([]);
    }

    public void ContinueBlob(ReadOnlySpan<byte> part)
    {
        Assert.InRange((ulong)part.Length, 1UL, _missing);
        _missing -= (ulong)part.Length;
        Blobs[^1].AddRange(part);
    }
}
