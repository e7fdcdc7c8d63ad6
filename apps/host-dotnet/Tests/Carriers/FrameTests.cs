using Google.Protobuf;
using Outrigger.Engine.Carriers.SharedMemory;
using Outrigger.Engine.Protocol;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Carriers;

/// <summary>
/// Tests that any frames cross a ring of any size unchanged, however the two sides take turns.
/// </summary>
public sealed class FrameTests
{
    private const int MaxBatchBytes = 1 << 20;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 30)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void WhatTheClientWritesIsReceivedInOrder(int seed)
    {
        var random = new Random(seed);
        var client = new RingClient(16 << (seed % 10));
        var receiver = new RecordingReceiver();
        var reader = new FrameReader(client.Region, receiver, MaxBatchBytes);
        void Send(FrameKind kind, byte[] content)
        {
            var frame = RingClient.Frame(kind, content);
            var sent = 0;
            while (sent < frame.Length)
            {
                var least = sent == 0 ? 8 : 1;
                if (client.Room < least || random.Next(3) == 0)
                {
                    reader.Read();
                }

                var count = random.Next(least, Math.Min(client.Room, frame.Length - sent) + 1);
                client.Write(frame.AsSpan(sent, count));
                sent += count;
            }
        }

        List<ClientMessage> messages = [];
        List<byte[]> blobs = [];
        for (var i = 0; i < 100; i++)
        {
            if (random.Next(3) == 0)
            {
                blobs.Add(SomeBytes(random));
                Send(FrameKind.Blob, blobs[^1]);
                continue;
            }

            var batch = new AttachRequest();
            for (var left = random.Next(1, 4); left > 0; left--)
            {
                var call = new Call { Id = (uint)i, Arguments = { SomeValue(random) } };
                batch.Messages.Add(new ClientMessage { Call = call });
            }

            messages.AddRange(batch.Messages);
            Send(FrameKind.Batch, batch.ToByteArray());
        }

        reader.Read();
        Assert.Equal(messages, receiver.Messages);
        Assert.Equal(blobs, receiver.Blobs.Select(blob => blob.ToArray()));
        Assert.Equal(client[RingClient.ToHostWritten], client[RingClient.ToHostRead]);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void WhatTheHostWritesIsReadInOrder(int seed)
    {
        var random = new Random(seed);
        var client = new RingClient(16 << (seed % 10));
        var writer = new FrameWriter(client.Region);
        List<byte> received = [];
        void ReadSome()
        {
            Assert.True(writer.WaitingBytes == 0 || client[RingClient.HostAwaitsRoom] == 1);
            received.AddRange(client.Read(random.Next(client.Unread + 1)));
            client[RingClient.HostAwaitsRoom] = 0;
            writer.Flush();
        }

        List<byte> expected = [];
        for (var i = 0; i < 100; i++)
        {
            var blob = random.Next(3) == 0 ? SomeBytes(random) : null;
            var result = new Result { Id = (uint)i, Value = SomeValue(random) };
            var batch = new AttachResponse { Messages = { new HostMessage { Result = result } } };
            expected.AddRange(blob is null ? [] : RingClient.Frame(FrameKind.Blob, blob));
            expected.AddRange(RingClient.Frame(FrameKind.Batch, batch.ToByteArray()));
            writer.Write(batch.Messages[0], blob is null ? null : [blob]);
            while (random.Next(4) != 0)
            {
                ReadSome();
            }
        }

        while (writer.WaitingBytes > 0 || client.Unread > 0)
        {
            ReadSome();
        }

        Assert.Equal(expected.ToArray(), received.ToArray());
    }

    [Fact]
    public void TheCountsWrapAroundAtTwoToThe32()
    {
        const int ringBytes = 1 << 20;
        const ulong blobBytes = (1UL << 32) - 20;
        var client = new RingClient(ringBytes);
        var receiver = new CountingReceiver();
        var reader = new FrameReader(client.Region, receiver, MaxBatchBytes);
        client.Write(RingClient.Header(FrameKind.Blob, blobBytes));
        reader.Read();
        while (reader.IsInFrame)
        {
            var missing = blobBytes - receiver.Bytes;
            client[RingClient.ToHostWritten] += (uint)Math.Min(ringBytes, missing);
            reader.Read();
        }

        var message = new ClientMessage { Cancel = uint.MaxValue };
        var batch = new AttachRequest { Messages = { message } };
        client.Write(RingClient.Frame(FrameKind.Batch, batch.ToByteArray()));
        reader.Read();
        Assert.Equal(message, receiver.Last);
        Assert.Equal(4u, client[RingClient.ToHostRead]);
    }

    [Theory]
    [InlineData(FrameKind.Unspecified, 1)]
    [InlineData((FrameKind)3, 1)]
    [InlineData(FrameKind.Blob, 0)]
    [InlineData(FrameKind.Batch, 0)]
    [InlineData(FrameKind.Batch, MaxBatchBytes + 1)]
    public void ABadHeaderEndsTheSession(FrameKind kind, int size)
    {
        var client = new RingClient(64);
        var reader = new FrameReader(client.Region, new RecordingReceiver(), MaxBatchBytes);
        client.Write(RingClient.Header(kind, (ulong)size));
        var error = Assert.Throws<StatusException>(() => reader.Read());
        Assert.Equal(StreamStatus.InvalidArgument, error.Status);
        GC.KeepAlive(client);
    }

    [Fact]
    public void AClientThatReadsMoreThanWasWrittenEndsTheSession()
    {
        var client = new RingClient(16) { [RingClient.ToClientRead] = 1 };
        var writer = new FrameWriter(client.Region);
        Assert.Throws<StatusException>(() => writer.Write(new HostMessage(), [new byte[100]]));
        Assert.Equal(0u, client[RingClient.ToClientWritten]);
    }

    private static byte[] SomeBytes(Random random)
    {
        var bytes = new byte[1 + random.Next(1 << random.Next(15))];
        random.NextBytes(bytes);
        return bytes;
    }

    private static Value SomeValue(Random random) =>
        new() { Bulk = new Bulk { Data = ByteString.CopyFrom(SomeBytes(random)) } };

    /// <summary>Counts a blob's bytes without keeping them.</summary>
    private sealed class CountingReceiver : IMessageReceiver
    {
        public ulong Bytes { get; private set; }

        public ClientMessage? Last { get; private set; }

        public void Receive(ClientMessage message) => Last = message;

        public void BeginBlob(ulong bytes) => Bytes = 0;

        public void ContinueBlob(ReadOnlySpan<byte> part) => Bytes += (ulong)part.Length;
    }
}
