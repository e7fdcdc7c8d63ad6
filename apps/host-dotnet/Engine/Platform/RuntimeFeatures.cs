using System.Runtime.ExceptionServices;
using System.Security.Cryptography.X509Certificates;

namespace Outrigger.Engine.Platform;

/// <summary>The features of .NET that only some runtimes or operating systems have.</summary>
internal static class RuntimeFeatures
{
    /// <summary>Whether threads can join a COM apartment. Only Windows has apartments.</summary>
    public static bool HasApartments => OperatingSystem.IsWindows();

    /// <summary>Whether a file can be deleted while it is mapped into memory.</summary>
    public static bool CanDeleteMappedFiles => !OperatingSystem.IsWindows();

    /// <summary>Puts a thread that has not started into a single-threaded apartment.</summary>
    public static void UseSingleThreadedApartment(Thread thread)
    {
        if (OperatingSystem.IsWindows())
        {
            thread.SetApartmentState(ApartmentState.STA);
        }
    }

    /// <summary>
    /// Lets the process survive each unhandled exception for which the filter returns true.
    /// </summary>
    public static void FilterUnhandledExceptions(Func<Exception, bool> filter) =>
        ExceptionHandling.SetUnhandledExceptionHandler(filter);

    /// <summary>
    /// Collects all garbage, and returns as much memory as possible to the system.
    /// </summary>
    public static void ReleaseUnusedMemory() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    /// <summary>
    /// Returns a form of the certificate that this system can use for TLS. Windows cannot use a key
    /// that was only ever in memory, so there it is exported and loaded again.
    /// </summary>
    public static X509Certificate2 PrepareForTls(X509Certificate2 identity) =>
        OperatingSystem.IsWindows()
            ? X509CertificateLoader.LoadPkcs12(identity.Export(X509ContentType.Pkcs12), null)
            : identity;
}
