using Outrigger.Engine.Platform;

namespace Outrigger.Engine.Diagnostics;

/// <summary>
/// Sends the finished results before a crash or an exit that the host can see coming. The runtime
/// itself prints the stack trace.
/// </summary>
internal static class CrashReporter
{
    /// <summary>
    /// Installs the process-wide handlers. <paramref name="flushResults"/> runs before the process
    /// ends.
    /// </summary>
    public static void Install(Action flushResults, Log log)
    {
        // A client's failed callback, thrown on a thread of the library's, must not end the host
        // for every client.
        RuntimeFeatures.FilterUnhandledExceptions(error =>
        {
            if (error.GetBaseException() is not CallbackException failed)
            {
                return false;
            }

            log.Warn($"The library did not catch a callback's failure: {failed.Message}");
            return true;
        });
        AppDomain.CurrentDomain.UnhandledException += (_, _) => flushResults();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => flushResults();
    }
}
