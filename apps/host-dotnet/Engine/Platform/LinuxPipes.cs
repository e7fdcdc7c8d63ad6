using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Outrigger.Engine.Platform;

/// <summary>The wake-up pipes on Linux, which are FIFOs.</summary>
internal sealed unsafe partial class LinuxPipes : IWakePipes
{
    private const int Interrupted = 4;
    private const int TryAgain = 11;
    private const short Readable = 0x1;

    private readonly SafeFileHandle _toHost;
    private readonly SafeFileHandle _toClient;

    public LinuxPipes(string toHost, string toClient)
    {
        // The host can write to its own pipe too, which is how it wakes its reader at the end.
        _toHost = LinuxFiles.OpenFifo(toHost, LinuxFiles.ReadWrite | LinuxFiles.NonBlocking);
        try
        {
            _toClient = LinuxFiles.OpenFifo(
                toClient,
                LinuxFiles.WriteOnly | LinuxFiles.NonBlocking
            );
        }
        catch (IOException)
        {
            _toHost.Dispose();
            throw;
        }
    }

    public bool Wait()
    {
        const int bufferBytes = 64;
        const int forever = -1;
        var ignored = stackalloc byte[bufferBytes];
        var request = new PollRequest((int)_toHost.DangerousGetHandle(), Readable);
        _ = Poll(&request, 1, forever);
        return Read(_toHost, ignored, bufferBytes) > 0
            || Marshal.GetLastWin32Error() is Interrupted or TryAgain;
    }

    public void RingClient() => Ring(_toClient);

    public void HangUp()
    {
        _toClient.Dispose();
        Ring(_toHost);
    }

    public void Dispose()
    {
        _toClient.Dispose();
        _toHost.Dispose();
    }

    private static void Ring(SafeFileHandle pipe)
    {
        try
        {
            byte any = 1;
            _ = Write(pipe, &any, 1);
        }
        catch (ObjectDisposedException)
        {
            // The session is over, so nobody is left to wake.
        }
    }

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(PollRequest* requests, nuint count, int milliseconds);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint Read(SafeFileHandle file, byte* buffer, nint length);

    [LibraryImport("libc", EntryPoint = "write")]
    private static partial nint Write(SafeFileHandle file, byte* buffer, nint length);

    /// <summary>The C library's <c>pollfd</c>.</summary>
    private readonly record struct PollRequest(int Descriptor, short Wanted, short Found = 0);
}
