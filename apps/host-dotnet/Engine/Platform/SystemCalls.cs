using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Outrigger.Engine.Platform;

/// <summary>The operating-system calls that the host needs and .NET does not offer.</summary>
internal static partial class SystemCalls
{
    private const int StandardInputHandle = -10;
    private const int HugePagesAdvice = 14;

    /// <summary>
    /// Makes standard input empty for the library. A stream opened before this keeps the real one.
    /// </summary>
    public static void HideStandardInput()
    {
        if (OperatingSystem.IsWindows())
        {
            var empty = File.OpenHandle(@"\\.\NUL");
            SetStdHandle(StandardInputHandle, empty.DangerousGetHandle());
            empty.SetHandleAsInvalid();
        }
        else
        {
            using var empty = File.OpenHandle("/dev/null");
            _ = Duplicate((int)empty.DangerousGetHandle(), 0);
        }
    }

    /// <summary>Removes an environment variable, for native code and child processes too.</summary>
    public static void RemoveVariable(string name)
    {
        Environment.SetEnvironmentVariable(name, null);
        if (!OperatingSystem.IsWindows())
        {
            // .NET changes only its own copy of the environment.
            _ = UnsetVariable(name);
        }
    }

    /// <summary>
    /// Asks for huge pages in a range of memory. It is only a hint, so a failure is ignored.
    /// </summary>
    public static void PreferHugePages(nint start, nint length)
    {
        if (OperatingSystem.IsLinux())
        {
            _ = Advise(start, length, HugePagesAdvice);
        }
    }

    /// <summary>Ends the process without running any exit handler.</summary>
    public static void Terminate(int code)
    {
        if (OperatingSystem.IsWindows())
        {
            TerminateProcess(Process.GetCurrentProcess().Handle, code);
        }
        else
        {
            ExitAtOnce(code);
        }
    }

    [LibraryImport("kernel32")]
    private static partial void SetStdHandle(int which, nint handle);

    [LibraryImport("kernel32")]
    private static partial void TerminateProcess(nint process, int code);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Duplicate(int from, int to);

    [LibraryImport("libc", EntryPoint = "unsetenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int UnsetVariable(string name);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);

    [LibraryImport("libc", EntryPoint = "_exit")]
    private static partial void ExitAtOnce(int code);
}
