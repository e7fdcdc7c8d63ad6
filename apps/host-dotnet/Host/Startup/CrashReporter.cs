using System.Runtime.ExceptionServices;

namespace Outrigger;

/// <summary>Gets finished results out before a death that the host can see coming. The runtime prints the stack.</summary>
internal static class CrashReporter
{
    public static void Install(Sessions sessions, Log log)
    {
        // A client's failed callback, thrown on a thread of the library's, must not end the host for every client.
        ExceptionHandling.SetUnhandledExceptionHandler(error =>
        {
            if (error.GetBaseException() is not CallbackException failed)
            {
                return false;
            }

            log.Warn($"The library did not catch a callback's failure: {failed.Message}");
            return true;
        });
        AppDomain.CurrentDomain.UnhandledException += (_, _) => sessions.AwaitSent();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => sessions.AwaitSent();
    }
}
