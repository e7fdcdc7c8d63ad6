using System.IO.MemoryMappedFiles;
using Outrigger.Engine.Platform;

namespace Outrigger.Engine.Diagnostics;

/// <summary>
/// Records which calls are running, in a memory-mapped file. After a crash, the parent reads it to
/// learn which calls had started. It does nothing unless the host was launched.
/// </summary>
internal sealed class Journal
{
    private const int Entries = 16384;
    private const long Running = 1;
    private const long Finished = 2;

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
            var file = new FileStream(
                path,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var map = MemoryMappedFile.CreateFromFile(
                file,
                null,
                Entries * sizeof(long),
                MemoryMappedFileAccess.ReadWrite,
                HandleInheritability.None,
                leaveOpen: false
            );
            _view = map.CreateViewAccessor();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StartupException($"Cannot map {path}: {error.Message}");
        }
    }

    public void Begin(uint call) => Write(call, Running);

    public void End(uint call) => Write(call, Finished);

    /// <summary>Unmaps the file on a system where it could not otherwise be deleted.</summary>
    public void Close()
    {
        if (!RuntimeFeatures.CanDeleteMappedFiles)
        {
            _view?.Dispose();
        }
    }

    private void Write(uint call, long state)
    {
        try
        {
            _view?.SafeMemoryMappedViewHandle.Write(
                call % Entries * sizeof(long),
                (state << 32) | call
            );
        }
        catch (ObjectDisposedException)
        {
            // The parent is gone, so nobody will read it.
        }
    }
}
