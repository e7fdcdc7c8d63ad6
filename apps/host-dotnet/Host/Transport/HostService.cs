using Google.Protobuf;
using Grpc.Core;

namespace Outrigger;

/// <summary>The three RPCs of host.proto.</summary>
internal sealed class HostService(Task<Library> loading, Sessions sessions)
{
    private const uint ProtocolVersion = 1;

    public bool IsServing => loading.IsCompletedSuccessfully && !sessions.IsDraining && !sessions.Scheduler.IsStuck;

    public async Task<DescribeResponse> Describe() => new()
    {
        ProtocolVersion = ProtocolVersion,
        Contract = (await Loaded()).Catalog.Whole(),
        Host = "dotnet",
        Limits = sessions.Limits,
    };

    public async Task Attach(
        IAsyncStreamReader<RequestBatch> requestStream, IServerStreamWriter<AttachResponse> responseStream, ServerCallContext context)
    {
        var library = await Loaded();
        var first = await ReadGreeting(requestStream, library.Catalog);
        var outbox = new Outbox(responseStream);
        var session = sessions.Open(library, outbox);
        try
        {
            var reading = Read(requestStream, first, session);
            if (await Task.WhenAny(reading, session.Released) != reading)
            {
                throw Fail(StatusCode.Unavailable, "The host is shutting down.");
            }

            await reading;
            session.End();
            await session.Released.WaitAsync(context.CancellationToken);
        }
        finally
        {
            session.End();
            await outbox.Close(context.GetHttpContext().Abort);
        }
    }

    public async Task Subscribe(SubscribeRequest request, IServerStreamWriter<ItemBatch> responseStream, ServerCallContext context)
    {
        var session = sessions.Find(request.Session) ?? throw Fail(StatusCode.NotFound, "The host has no such session.");
        var sink = await session.Subscriptions.Claim(request.Subscription, context.CancellationToken)
            ?? throw Fail(StatusCode.NotFound, "The session has ended, or the subscription has a reader already.");
        try
        {
            while (true)
            {
                var response = await sink.Subscription.Take(context.CancellationToken);
                foreach (var chunk in response.Blobs?.SelectMany(Blobs.Split) ?? [])
                {
                    await responseStream.WriteAsync(new ItemBatch { Rest = { Chunk = chunk } });
                }

                await responseStream.WriteAsync(response);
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

    private static async Task Read(IAsyncStreamReader<RequestBatch> requests, RequestBatch first, Session session)
    {
        var inbox = new Inbox(session);
        inbox.Receive(first);
        try
        {
            while (await requests.MoveNext(CancellationToken.None))
            {
                inbox.Receive(requests.Current);
                await session.Outbox.HasRoom();
            }
        }
        catch (InvalidProtocolBufferException error)
        {
            throw Malformed(error);
        }
    }

    /// <summary>Returns what came after the hello, in its batch.</summary>
    private static async Task<RequestBatch> ReadGreeting(IAsyncStreamReader<RequestBatch> requests, Catalog contract)
    {
        try
        {
            while (await requests.MoveNext(CancellationToken.None))
            {
                var batch = requests.Current;
                if (batch.Messages.Count > 0)
                {
                    Check(batch.Messages[0].Hello, contract);
                    batch.Messages.RemoveAt(0);
                    return batch;
                }
            }
        }
        catch (InvalidProtocolBufferException error)
        {
            throw Malformed(error);
        }

        throw Fail(StatusCode.InvalidArgument, "The stream ended before its hello.");
    }

    private static void Check(Hello? hello, Catalog contract)
    {
        if (hello is null)
        {
            throw Fail(StatusCode.InvalidArgument, "The first message must be a hello.");
        }

        if (hello.ProtocolVersion != ProtocolVersion)
        {
            throw Fail(
                StatusCode.FailedPrecondition,
                $"The client speaks protocol version {hello.ProtocolVersion}, and the host {ProtocolVersion}. "
                + "Use the same release of Outrigger for both.");
        }

        if (hello.Digest != contract.Digest)
        {
            throw Fail(
                StatusCode.FailedPrecondition,
                $"The host serves another contract: {contract.Name}, with digest {contract.Digest}. "
                + "Use the same binding for the client and the host.");
        }
    }

    private async Task<Library> Loaded()
    {
        try
        {
            // Never resumes on the library thread, which completes the task.
            return await loading;
        }
        catch (StartupException error)
        {
            throw Fail(StatusCode.Unavailable, error.Message);
        }
    }

    private static RpcException Malformed(Exception error) => Fail(StatusCode.InvalidArgument, $"A message is malformed: {error.Message}");

    private static RpcException Fail(StatusCode code, string details) => new(new Status(code, details));
}
