namespace Outrigger.Engine.Platform;

/// <summary>Chooses the wake-up pipes of this system.</summary>
internal static class WakePipes
{
    /// <summary>Whether the host has them for this system. If not, it shares no memory.</summary>
    public static bool AreSupported => OperatingSystem.IsLinux() || OperatingSystem.IsWindows();

    /// <summary>Opens the pipes that a client has made at these paths.</summary>
    public static IWakePipes Open(string toHost, string toClient) =>
        OperatingSystem.IsWindows()
            ? new WindowsPipes(toHost, toClient)
            : new LinuxPipes(toHost, toClient);
}
