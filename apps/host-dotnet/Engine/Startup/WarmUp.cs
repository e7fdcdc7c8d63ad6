using System.Buffers;
using Google.Protobuf;
using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Scheduling;
using Outrigger.Engine.Session;
using Outrigger.Metadata;
using Outrigger.V1;

namespace Outrigger.Engine.Startup;

/// <summary>
/// Runs the code of a session and of a call once, on a spare processor, while the server starts.
/// The runtime has then loaded and compiled it when the first client comes. No library code runs.
/// </summary>
internal static class WarmUp
{
    public static void Run(ServedLibrary library, Limits limits, Scheduler scheduler)
    {
        // The session has a table of its own, so it is no client of the host's. It is never ended,
        // since it owns nothing.
        var sessions = new SessionTable(limits, scheduler, new Journal(null), null, new Log("off"));
        var carrier = new ScriptedCarrier(Script(library.Contract.Digest));
        _ = new RpcHandler(Task.FromResult(library), sessions).Attach(carrier);
        CallOwnMethod(library, sessions.Open(library, carrier, memoryName: "").Marshalling);
    }

    private static AttachRequest Script(string digest)
    {
        var hello = new Hello { ProtocolVersion = RpcHandler.ProtocolVersion, Digest = digest };
        var call = new Call
        {
            Id = 1,
            Operation = Operation.Stats,
            Arguments = { new Value { Int32 = 1 } },
        };
        return new AttachRequest
        {
            Messages = { new ClientMessage { Hello = hello }, new ClientMessage { Call = call } },
        };
    }

    /// <summary>Finds, plans and calls a method, as the first call of a member does.</summary>
    private static void CallOwnMethod(ServedLibrary library, MarshallingContext marshalling)
    {
        var declared = new Member
        {
            Symbol = Symbols.Of(new Func<int, int>(Identity).Method),
            Signature = new Signature { Parameters = { new Parameter() } },
        };
        var symbol = Member.Parser.ParseFrom(declared.ToByteArray()).Symbol;
        var plan = library.Marshaller.Plans.For(Symbols.Find(typeof(WarmUp), symbol)!);
        var decoding = new DecodeContext(marshalling, blobs: null);
        var argument = plan.Parameters[0].Codec.Decode(new Value { Int32 = 1 }, decoding);
        plan.Result!.Encode(plan.Invoke(null, [argument]), new EncodeContext(marshalling));
    }

    private static int Identity(int number) => number;

    /// <summary>Brings one batch and then nothing more, and discards what is sent.</summary>
    private sealed class ScriptedCarrier(AttachRequest script) : ICarrier
    {
        private bool _played;

        public RequestBatch Received { get; } =
            RequestBatch.Read(new ReadOnlySequence<byte>(script.ToByteArray()));

        public CancellationToken Disconnected => CancellationToken.None;

        public Task<bool> Receive()
        {
            var next = _played ? new TaskCompletionSource<bool>().Task : Task.FromResult(true);
            _played = true;
            return next;
        }

        public Task Send(AttachResponse batch) => Task.FromResult(batch.ToByteArray());

        public void Abort() { }
    }
}
