using Google.Protobuf;
using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Library;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// Implements the three RPCs of host.proto for any server. A server turns the
/// <see cref="StatusException"/> that ends one into its own kind of status.
/// </summary>
internal sealed class RpcHandler(Task<ServedLibrary> loading, SessionTable sessions)
{
    public const uint ProtocolVersion = 1;

    /// <summary>Whether the health service should report the host as serving.</summary>
    public bool IsServing =>
        loading.IsCompletedSuccessfully && !sessions.IsDraining && !sessions.Scheduler.IsStuck;

    /// <summary>Returns the contract and the host's limits.</summary>
    public async Task<DescribeResponse> Describe() =>
        new()
        {
            ProtocolVersion = ProtocolVersion,
            Contract = (await WhenLoaded()).Contract.Whole(),
            Host = "dotnet",
            Limits = sessions.Limits,
        };

    /// <summary>
    /// Runs one client's session over the carrier, from its hello until it has been released.
    /// </summary>
    public async Task Attach(ICarrier carrier)
    {
        var library = await WhenLoaded();
        var first = await ReadHello(carrier, library.Contract);
        var memoryName = first.Messages[0].Hello.MemoryName;
        first.Messages.RemoveAt(0);
        var session = sessions.Open(library, carrier, memoryName);
        try
        {
            var reading = session.Carriers.ReceiveAll(first);
            if (await Task.WhenAny(reading, session.Released) != reading)
            {
                throw Fail(StreamStatus.Unavailable, "The host is shutting down.");
            }

            try
            {
                await reading;
            }
            catch (InvalidProtocolBufferException error)
            {
                throw Malformed(error);
            }

            session.End();
            await session.Released.WaitAsync(carrier.Disconnected);
        }
        finally
        {
            session.End();
            await session.Carriers.Close();
        }
    }

    /// <summary>Sends a subscription's items until it ends.</summary>
    public async Task Subscribe(
        SubscribeRequest request,
        Func<ItemBatch, Task> send,
        CancellationToken cancellation
    )
    {
        var session = sessions.Find(request.Session)
            ?? throw Fail(StreamStatus.NotFound, "The host has no such session.");
        var sink = await session.Subscriptions.AcquireForReading(request.Subscription, cancellation)
            ?? throw Fail(
                StreamStatus.NotFound,
                "The session has ended, or the subscription has a reader already."
            );
        try
        {
            while (true)
            {
                var response = await sink.Subscription.Take(cancellation);
                foreach (var chunk in response.Blobs?.SelectMany(BlobAssembler.Split) ?? [])
                {
                    await send(new ItemBatch { Rest = { Chunk = chunk } });
                }

                await send(response);
                if (response.Rest.End is not null)
                {
                    return;
                }
            }
        }
        finally
        {
            session.Subscriptions.Finish(sink);
        }
    }

    /// <summary>Reads and checks the hello. Returns the batch that starts with it.</summary>
    private static async Task<RequestBatch> ReadHello(ICarrier carrier, ContractIndex contract)
    {
        try
        {
            while (await carrier.Receive())
            {
                var batch = carrier.Received;
                if (batch.Messages.Count > 0)
                {
                    CheckHello(batch.Messages[0].Hello, contract);
                    return batch;
                }
            }
        }
        catch (InvalidProtocolBufferException error)
        {
            throw Malformed(error);
        }

        throw Fail(StreamStatus.InvalidArgument, "The stream ended before its hello.");
    }

    /// <summary>Refuses a client of another protocol version or another contract.</summary>
    private static void CheckHello(Hello? hello, ContractIndex contract)
    {
        if (hello is null)
        {
            throw Fail(StreamStatus.InvalidArgument, "The first message must be a hello.");
        }

        if (hello.ProtocolVersion != ProtocolVersion)
        {
            throw Fail(
                StreamStatus.FailedPrecondition,
                $"The client speaks protocol version {hello.ProtocolVersion}, "
                    + $"and the host {ProtocolVersion}. "
                    + "Use the same release of Outrigger for both."
            );
        }

        if (hello.Digest != contract.Digest)
        {
            throw Fail(
                StreamStatus.FailedPrecondition,
                $"The host serves another contract: {contract.Name}, with digest {contract.Digest}. "
                    + "Use the same binding for the client and the host."
            );
        }
    }

    /// <summary>Waits for the library, since the server starts while it is still loading.</summary>
    private async Task<ServedLibrary> WhenLoaded()
    {
        try
        {
            // The library thread completes this task, but the code after it runs on another thread.
            return await loading;
        }
        catch (StartupException error)
        {
            throw Fail(StreamStatus.Unavailable, error.Message);
        }
    }

    private static StatusException Malformed(Exception error) =>
        Fail(StreamStatus.InvalidArgument, $"A message is malformed: {error.Message}");

    private static StatusException Fail(StreamStatus code, string details) => new(code, details);
}
