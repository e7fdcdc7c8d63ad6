using System.IO.MemoryMappedFiles;

namespace Outrigger.Engine.Platform;

/// <summary>Memory that another process has made, mapped into this one.</summary>
internal sealed class MappedMemory : IDisposable
{
    private readonly MemoryMappedViewAccessor _view;

    private MappedMemory(MemoryMappedFile map, long bytes)
    {
        using (map)
        {
            _view = map.CreateViewAccessor(0, bytes);
        }
    }

    /// <summary>The address of the first byte. It is valid until this is disposed.</summary>
    public nint Start => _view.SafeMemoryMappedViewHandle.DangerousGetHandle();

    /// <summary>Maps a file, or a link to one, which must have exactly this size.</summary>
    public static MappedMemory OfFile(string path, long bytes)
    {
        using var file = OperatingSystem.IsWindows()
            ? WindowsPipes.OpenShared(path, FileAccess.ReadWrite)
            : new FileStream(LinuxFiles.OpenMemory(path), FileAccess.ReadWrite, bufferSize: 0);
        if (!file.CanSeek || file.Length != bytes)
        {
            throw new IOException($"{path} is not a regular file of {bytes} bytes.");
        }

        var map = MemoryMappedFile.CreateFromFile(
            file,
            mapName: null,
            bytes,
            MemoryMappedFileAccess.ReadWrite,
            HandleInheritability.None,
            leaveOpen: true
        );
        return new MappedMemory(map, bytes);
    }

    /// <summary>Maps a named section, which only Windows has.</summary>
    public static MappedMemory OfSection(string name, long bytes) =>
        OperatingSystem.IsWindows()
            ? new MappedMemory(MemoryMappedFile.OpenExisting(name), bytes)
            : throw new IOException("Only a host on Windows can open Windows' named objects.");

    public void Dispose() => _view.Dispose();
}
