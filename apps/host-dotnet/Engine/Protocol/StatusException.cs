namespace Outrigger.Engine.Protocol;

/// <summary>
/// The reasons for which the engine ends a stream. The numbers are gRPC's status codes.
/// </summary>
internal enum StreamStatus
{
    InvalidArgument = 3,
    NotFound = 5,
    ResourceExhausted = 8,
    FailedPrecondition = 9,
    Unavailable = 14,
}

/// <summary>
/// Ends a whole stream, not just one call. The server reports the status and the message to the
/// client.
/// </summary>
internal sealed class StatusException(StreamStatus status, string message) : Exception(message)
{
    public StreamStatus Status => status;

    /// <summary>
    /// The exception for a message that breaks the protocol, and that no result can answer.
    /// </summary>
    public static StatusException Violation(string message) =>
        new(StreamStatus.InvalidArgument, message);
}
