namespace Outrigger;

/// <summary>What the library gets when a client's callback fails.</summary>
internal sealed class CallbackException(string message) : Exception(message);
