using System.Runtime.InteropServices;

namespace Outrigger.Engine.Platform;

/// <summary>
/// Lets a thread in a single-threaded apartment dispatch window messages while it waits for calls.
/// It works only on Windows.
/// </summary>
internal sealed unsafe partial class MessagePump
{
    private const uint Forever = uint.MaxValue;
    private const uint AllInput = 0x04FF;
    private const uint InputAvailable = 0x0004;
    private const uint Remove = 0x0001;

    // An auto-reset event, which lives as long as the process.
    private readonly nint _wake = CreateEventW(0, 0, 0, 0);

    /// <summary>Dispatches all the messages that are waiting for this thread.</summary>
    public static void DispatchPending()
    {
        // This is room for a MSG structure in a 32-bit or a 64-bit process. Only Windows reads it.
        var message = stackalloc long[8];
        while (PeekMessageW(message, 0, 0, 0, Remove) != 0)
        {
            TranslateMessage(message);
            DispatchMessageW(message);
        }
    }

    public void Wake() => SetEvent(_wake);

    /// <summary>Returns when there is a message, or after <see cref="Wake"/>.</summary>
    public void Wait()
    {
        var wake = _wake;
        MsgWaitForMultipleObjectsEx(1, &wake, Forever, AllInput, InputAvailable);
    }

    [LibraryImport("kernel32")]
    private static partial nint CreateEventW(
        nint attributes,
        int manualReset,
        int signalled,
        nint name
    );

    [LibraryImport("kernel32")]
    private static partial void SetEvent(nint handle);

    [LibraryImport("user32")]
    private static partial void MsgWaitForMultipleObjectsEx(
        uint count,
        nint* handles,
        uint milliseconds,
        uint mask,
        uint flags
    );

    [LibraryImport("user32")]
    private static partial int PeekMessageW(
        void* message,
        nint window,
        uint first,
        uint last,
        uint remove
    );

    [LibraryImport("user32")]
    private static partial void TranslateMessage(void* message);

    [LibraryImport("user32")]
    private static partial void DispatchMessageW(void* message);
}
