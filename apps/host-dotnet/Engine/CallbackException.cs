// Clients see this exception's full name as an error's type, so it is in the root namespace.
namespace Outrigger;

/// <summary>The exception that the library sees when a client's callback fails.</summary>
internal sealed class CallbackException(string message) : Exception(message);
