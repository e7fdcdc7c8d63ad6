using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// Gives a call's cancellation token, which is created only if the member takes one.
/// </summary>
internal interface ICancellable
{
    CancellationToken Token { get; }
}

/// <summary>
/// One call as an operation sees it: the request, its attachments and the context for encoding its
/// result.
/// </summary>
internal readonly record struct CallContext(
    ICancellable Cancellation,
    Call Call,
    Attachments Attachments,
    EncodeContext Encoding
)
{
    public Value OnlyArgument =>
        Call.Arguments is [var only]
            ? only
            : throw Failures.Invalid("The operation takes one argument.");
}
