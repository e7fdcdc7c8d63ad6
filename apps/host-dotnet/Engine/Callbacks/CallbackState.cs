namespace Outrigger.Engine.Callbacks;

/// <summary>
/// What the callback table knows about a callback. It is guarded by the table's lock, and does not
/// keep the callback alive.
/// </summary>
internal sealed class CallbackState(uint id)
{
    public uint Id => id;

    /// <summary>The id of the last call that passed the callback.</summary>
    public uint PassedBy { get; set; }

    /// <summary>
    /// How many times the client has named the callback. The drop message reports this count.
    /// </summary>
    public uint Mentions { get; set; }

    /// <summary>
    /// How many messages in progress name the callback. It is not dropped while any does.
    /// </summary>
    public int Pins { get; set; }

    /// <summary>
    /// How many calls are still expected, one for each time that it was passed to be called once.
    /// </summary>
    public int PendingCalls { get; set; }

    /// <summary>
    /// Whether it was passed with a scope whose end the host cannot see. It then lives until it is
    /// collected.
    /// </summary>
    public bool KeepAlive { get; set; }

    public bool Dropped { get; set; }
}
