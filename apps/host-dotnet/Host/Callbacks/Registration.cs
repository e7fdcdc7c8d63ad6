namespace Outrigger;

/// <summary>What a <see cref="CallbackTable"/> knows of a callback, under its lock, without keeping it alive.</summary>
internal sealed class Registration(uint id)
{
    public uint Id => id;

    public WeakReference<Callback>? Callback { get; set; }

    /// <summary>How many mentions of it are to be given back.</summary>
    public uint Mentions { get; set; }

    /// <summary>The messages in progress that name it.</summary>
    public int Pins { get; set; }

    /// <summary>How many calls it is still owed, as a callback that is called once.</summary>
    public int Owed { get; set; }

    /// <summary>It was passed with no scope that the host can see the end of.</summary>
    public bool Kept { get; set; }

    public bool Dropped { get; set; }
}
