namespace Outrigger.Engine.Diagnostics;

/// <summary>The host cannot start. The message gives the cause and the remedy.</summary>
internal sealed class StartupException(string message) : Exception(message);
