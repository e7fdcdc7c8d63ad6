namespace Outrigger.Describe.Requests;

/// <summary>
/// An error in what the user asked for. Its message gives the cause and the remedy.
/// </summary>
internal sealed class DescribeException(string message) : Exception(message);
