namespace Outrigger.Describe.Inspection;

/// <summary>
/// Says that one declaration cannot be bound. The message is the reason that the contract lists.
/// </summary>
internal sealed class UnbindableException(string reason) : Exception(reason)
{
    /// <summary>The reason why <paramref name="read"/> fails, or null if it does not.</summary>
    public static string? ReasonOf(Action read)
    {
        try
        {
            read();
            return null;
        }
        catch (UnbindableException error)
        {
            return error.Message;
        }
        catch (FileNotFoundException error)
        {
            return $"it needs the assembly {error.FileName}, which was not found";
        }
        catch (Exception error)
            when (error is TypeLoadException or BadImageFormatException or FileLoadException)
        {
            return $"it needs a type that cannot be loaded: {error.Message}";
        }
    }
}
