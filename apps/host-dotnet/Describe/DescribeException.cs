namespace Outrigger.Describe;

/// <summary>A fault in what the user asked for. Its message names the cause and the remedy.</summary>
internal sealed class DescribeException(string message) : Exception(message);
