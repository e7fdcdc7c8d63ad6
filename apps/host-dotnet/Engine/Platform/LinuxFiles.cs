using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Outrigger.Engine.Platform;

/// <summary>
/// Opens files that a client has made. .NET's own way would lock them, would follow any link, and
/// could block on a FIFO.
/// </summary>
internal static partial class LinuxFiles
{
    public const int WriteOnly = 0x1;
    public const int ReadWrite = 0x2;
    public const int NonBlocking = 0x800;

    private const int NoTerminal = 0x100;
    private const int CloseOnExec = 0x80000;
    private const int GetPipeSize = 1032;

    // This is the only flag here whose number depends on the processor.
    private static int NoFollow =>
        RuntimeInformation.ProcessArchitecture
            is Architecture.Arm
                or Architecture.Arm64
                or Architecture.Ppc64le
            ? 0x8000
            : 0x20000;

    /// <summary>Opens a file to be mapped. The path may be a link.</summary>
    public static SafeFileHandle OpenMemory(string path) => Open(path, ReadWrite | NonBlocking);

    /// <summary>Opens a FIFO, and refuses a link or any other kind of file.</summary>
    public static SafeFileHandle OpenFifo(string path, int flags)
    {
        var fifo = Open(path, flags | NoFollow);
        if (Control(fifo, GetPipeSize) < 0)
        {
            fifo.Dispose();
            throw new IOException($"{path} is not a FIFO.");
        }

        return fifo;
    }

    private static SafeFileHandle Open(string path, int flags)
    {
        var descriptor = OpenPath(path, flags | NoTerminal | CloseOnExec);
        if (descriptor < 0)
        {
            var cause = new Win32Exception(Marshal.GetLastWin32Error()).Message;
            throw new IOException($"Cannot open {path}: {cause}.");
        }

        return new SafeFileHandle(descriptor, ownsHandle: true);
    }

    [LibraryImport(
        "libc",
        EntryPoint = "open",
        StringMarshalling = StringMarshalling.Utf8,
        SetLastError = true
    )]
    private static partial int OpenPath(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(SafeFileHandle file, int command);
}
