namespace Outrigger.Engine.Platform;

/// <summary>
/// The two pipes through which a host and a client that share memory wake each other. The thread
/// that waits on them disposes them.
/// </summary>
internal interface IWakePipes : IDisposable
{
    /// <summary>Sleeps until the client rings. Returns false if it never can again.</summary>
    bool Wait();

    /// <summary>Writes a byte for the client. A pipe that is full or closed is no error.</summary>
    void RingClient();

    /// <summary>Closes the pipe to the client, and makes <see cref="Wait"/> return.</summary>
    void HangUp();
}
