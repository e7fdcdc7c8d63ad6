using System.IO.MemoryMappedFiles;

namespace Outrigger;

/// <summary>A launched host's record of the calls that are running, which the parent reads after a crash.</summary>
internal sealed class Journal
{
    private const int Entries = 16384;
    private const long Running = 1;
    private const long Over = 2;

    private readonly MemoryMappedViewAccessor? _view;

    public Journal(string? folder)
    {
        if (folder is null)
        {
            return;
        }

        var path = Path.Combine(folder, "journal");
        try
        {
            var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
            using var map = MemoryMappedFile.CreateFromFile(
                file, null, Entries * sizeof(long), MemoryMappedFileAccess.ReadWrite, HandleInheritability.None, leaveOpen: false);
            _view = map.CreateViewAccessor();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StartupException($"Cannot map {path}: {error.Message}");
        }
    }

    public void Begin(uint call) => Write(call, Running);

    public void End(uint call) => Write(call, Over);

    /// <summary>Windows does not delete a file that is mapped.</summary>
    public void Close()
    {
        if (OperatingSystem.IsWindows())
        {
            _view?.Dispose();
        }
    }

    private void Write(uint call, long state)
    {
        try
        {
            _view?.SafeMemoryMappedViewHandle.Write(call % Entries * sizeof(long), (state << 32) | call);
        }
        catch (ObjectDisposedException)
        {
            // The parent is gone, so nobody will read it.
        }
    }
}
