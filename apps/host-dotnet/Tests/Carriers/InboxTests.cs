using Google.Protobuf;
using Outrigger.Engine.Carriers.SharedMemory;
using Outrigger.Engine.Platform;
using Outrigger.Engine.Protocol;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Carriers;

/// <summary>Tests the states and the ringing by which neither side misses a message.</summary>
public sealed class InboxTests : IDisposable
{
    private readonly RingClient _client = new(4096);
    private readonly RecordingReceiver _receiver = new();
    private readonly MemoryCarrier _stream = new();
    private readonly List<Exception> _failures = [];
    private readonly CountingPipes _pipes = new();
    private readonly Outbox _outbox;
    private readonly Inbox _inbox;

    public InboxTests()
    {
        var reader = new FrameReader(_client.Region, _receiver, 1 << 20);
        _outbox = new Outbox(_client.Region, _pipes, new SendQueue(_stream), _failures.Add);
        _inbox = new Inbox(_client.Region, reader, _outbox, _failures.Add);
    }

    private HostState State => (HostState)_client[RingClient.HostState];

    public void Dispose() => _pipes.Dispose();

    [Fact]
    public void WhatWasWrittenWhileTheHostWasBusyIsReadWhenItIsNoLonger()
    {
        _inbox.SetBusy(true);
        Assert.Equal(HostState.Busy, State);
        WriteMessage();
        _inbox.SetBusy(false);
        Assert.Equal(HostState.Unspecified, State);
        Assert.Single(_receiver.Messages);
    }

    [Fact]
    public void WhatWasWrittenAtTheVeryEndOfAPollIsRead()
    {
        var waiter = new Waiter(() =>
        {
            Assert.Equal(HostState.Polling, State);
            WriteMessage();
        });
        _inbox.Poll(waiter, new SpinPolicy(processors: 2));
        Assert.Equal(HostState.Unspecified, State);
        Assert.Single(_receiver.Messages);
    }

    [Fact]
    public void AHostThatHasCaughtUpIsNeverBusyAgain()
    {
        _inbox.SetBusy(true);
        WriteMessage();
        _inbox.CatchUp();
        Assert.Single(_receiver.Messages);
        _inbox.SetBusy(true);
        Assert.Equal(HostState.Unspecified, State);
    }

    [Fact]
    public void ASleepingClientIsWokenOnceAndAsItAsked()
    {
        _client[RingClient.ClientState] = (uint)ClientState.AwaitsPipe;
        _outbox.Send(new HostMessage(), null, now: true);
        _outbox.Send(new HostMessage(), null, now: true);
        _client[RingClient.ClientState] = (uint)ClientState.AwaitsStream;
        _outbox.Send(new HostMessage(), null, now: true);
        _outbox.Send(new HostMessage(), null, now: true);

        Assert.Equal(1, _pipes.Rings);
        Assert.Equal(1, _stream.ToClient.Reader.Count);
        Assert.True(_stream.ToClient.Reader.TryRead(out var message) && message.Wake);
    }

    [Fact]
    public void AClientThatWaitsForRoomIsWokenWhenThereIsSome()
    {
        WriteMessage();
        _client[RingClient.ClientAwaitsRoom] = 1;
        _client[RingClient.ClientState] = (uint)ClientState.AwaitsPipe;
        _inbox.Look();
        Assert.Equal(0u, _client[RingClient.ClientAwaitsRoom]);
        Assert.Equal(1, _pipes.Rings);
    }

    [Fact]
    public void NothingIsReadWhileTheClientLeavesMuchUnread()
    {
        _outbox.Send(new HostMessage(), [new byte[SendQueue.BacklogBytes]], now: true);
        WriteMessage();
        _inbox.Look();
        Assert.Empty(_receiver.Messages);
    }

    [Fact]
    public void ABreachIsReportedOnceAndIsNotThrownAtTheReadingThread()
    {
        _client[RingClient.ToHostWritten] = 4097;
        _inbox.Look();
        _client[RingClient.ToHostWritten] = 0;
        WriteMessage();
        _inbox.Look();
        Assert.IsType<StatusException>(Assert.Single(_failures));
        Assert.Empty(_receiver.Messages);
    }

    private void WriteMessage()
    {
        var batch = new AttachRequest { Messages = { new ClientMessage { Cancel = 1 } } };
        _client.Write(RingClient.Frame(FrameKind.Batch, batch.ToByteArray()));
    }

    /// <summary>A waiter that is satisfied at once, and does something when it is asked.</summary>
    private sealed class Waiter(Action asked) : IWaiter
    {
        public bool IsSatisfied
        {
            get
            {
                asked();
                return true;
            }
        }
    }

    private sealed class CountingPipes : IWakePipes
    {
        public int Rings { get; private set; }

        public bool Wait() => false;

        public void RingClient() => Rings++;

        public void HangUp() { }

        public void Dispose() { }
    }
}
