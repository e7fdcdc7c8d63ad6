using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Outrigger.Engine.Platform;

/// <summary>
/// The wake-up pipes of a Windows program. They are named pipes or, under Wine with a Linux client,
/// FIFOs.
/// </summary>
internal sealed partial class WindowsPipes : IWakePipes
{
    private const uint NoWait = 0x1;
    private const int CancelTries = 50;

    private readonly FileStream _toHost;
    private readonly FileStream _toClient;
    private readonly SafeFileHandle _reading;
    private readonly SafeFileHandle _writing;
    private volatile bool _hungUp;

    public unsafe WindowsPipes(string toHost, string toClient)
    {
        _toHost = OpenPipe(toHost, FileAccess.Read);
        try
        {
            _toClient = OpenPipe(toClient, FileAccess.Write);
        }
        catch
        {
            _toHost.Dispose();
            throw;
        }

        _reading = _toHost.SafeFileHandle;
        _writing = _toClient.SafeFileHandle;

        // A write to a full named pipe then returns at once. Wine has no such mode for a FIFO.
        var mode = NoWait;
        _ = SetNamedPipeHandleState(_writing, &mode, 0, 0);
    }

    /// <summary>Opens a file without a buffer, and lets others write and delete it.</summary>
    public static FileStream OpenShared(string path, FileAccess access) =>
        new(path, FileMode.Open, access, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1);

    public unsafe bool Wait()
    {
        byte ignored;
        return !_hungUp && ReadFile(_reading, &ignored, 1, out var count, 0) != 0 && count > 0;
    }

    public unsafe void RingClient()
    {
        try
        {
            byte any = 1;
            _ = WriteFile(_writing, &any, 1, out _, 0);
        }
        catch (ObjectDisposedException)
        {
            // The session is over, so nobody is left to wake.
        }
    }

    public void HangUp()
    {
        _hungUp = true;
        _toClient.Dispose();
        _ = CancelWait();
    }

    public void Dispose()
    {
        _toClient.Dispose();
        _toHost.Dispose();
    }

    private static FileStream OpenPipe(string path, FileAccess access)
    {
        var pipe = OpenShared(path, access);
        if (pipe.CanSeek)
        {
            pipe.Dispose();
            throw new IOException($"{path} is not a pipe.");
        }

        return pipe;
    }

    /// <summary>
    /// Ends the read. One that is just about to start cannot be cancelled, so this tries again.
    /// Under Wine, a read of a FIFO ends only when the client closes it.
    /// </summary>
    private async Task CancelWait()
    {
        try
        {
            for (var tries = 0; tries < CancelTries && CancelIoEx(_reading, 0) == 0; tries++)
            {
                await Task.Delay(tries).ConfigureAwait(false);
            }
        }
        catch (ObjectDisposedException)
        {
            // The reader has ended.
        }
    }

    [LibraryImport("kernel32")]
    private static unsafe partial int SetNamedPipeHandleState(
        SafeFileHandle pipe,
        uint* mode,
        nint collectionCount,
        nint collectionTimeout
    );

    [LibraryImport("kernel32")]
    private static unsafe partial int ReadFile(
        SafeFileHandle file,
        byte* buffer,
        int length,
        out int count,
        nint overlapped
    );

    [LibraryImport("kernel32")]
    private static unsafe partial int WriteFile(
        SafeFileHandle file,
        byte* buffer,
        int length,
        out int count,
        nint overlapped
    );

    [LibraryImport("kernel32")]
    private static partial int CancelIoEx(SafeFileHandle file, nint overlapped);
}
