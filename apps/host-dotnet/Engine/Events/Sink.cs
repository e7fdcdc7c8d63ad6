using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Events;

/// <summary>
/// The library's end of a subscription. Each call that the library makes to it becomes an item in
/// the subscription's queue.
/// </summary>
internal sealed class Sink(ICallbackSession session, Open settings)
    : Listener(session.Plans),
        IPinned
{
    private volatile bool _keepAlive;

    // There is a pin for each message in progress that passes the sink, and one for each call that
    // is still expected because it was passed to be called once.
    private int _pins;
    private int _pendingCalls;

    public uint Id => settings.Id;

    public Subscription Subscription { get; } = new(settings);

    /// <summary>Whether a <c>Subscribe</c> stream is reading it.</summary>
    public bool HasReader { get; set; }

    /// <summary>
    /// Whether the client has removed it from the library. Its queue remains until its end is sent.
    /// </summary>
    public bool Removed { get; set; }

    /// <summary>Set if it was opened beyond the limit, and so may not be used.</summary>
    public Failure? LimitFailure { get; set; }

    /// <summary>
    /// Notes that a message passes the sink to the library with this scope. The message must unpin
    /// it.
    /// </summary>
    public void Lend(Scope scope)
    {
        Interlocked.Add(ref _pins, scope == Scope.Once ? 2 : 1);
        Interlocked.Add(ref _pendingCalls, scope == Scope.Once ? 1 : 0);
        _keepAlive = _keepAlive || scope is not (Scope.Call or Scope.Once);
    }

    /// <summary>Releases one pin. The subscription ends when its last scope does.</summary>
    public void Unpin()
    {
        if (Interlocked.Decrement(ref _pins) == 0 && !_keepAlive)
        {
            Subscription.Seal();
        }
    }

    public override object? Receive(CallPlan plan, object?[] arguments)
    {
        if (Subscription.IsSealed)
        {
            return plan.EmptyResult();
        }

        var encoding = new EncodeContext(session.Marshalling, snapshots: true);
        try
        {
            Subscription.Add(Invocation.EncodeArguments(plan, arguments, encoding), encoding);
        }
        catch (Exception error)
        {
            // The library did nothing wrong, so the error goes to the reader and not to the
            // library.
            encoding.Abandon();
            Subscription.Seal(failure: Failures.Of(error));
        }

        if (_pendingCalls > 0 && Interlocked.Decrement(ref _pendingCalls) >= 0)
        {
            Unpin();
        }

        return plan.EmptyResult();
    }
}
