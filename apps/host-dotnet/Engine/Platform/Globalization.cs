using System.Runtime.InteropServices;

namespace Outrigger.Engine.Platform;

/// <summary>
/// Lets the host start on a Linux system that has no ICU, where the runtime would abort.
/// </summary>
internal static class Globalization
{
    private const int OldestIcu = 60;
    private const int NewestIcu = 110;

    /// <summary>
    /// Must run before anything uses a culture, because the runtime decides only once.
    /// </summary>
    public static void FallBackWithoutIcu()
    {
        if (
            !OperatingSystem.IsLinux()
            || Environment.GetEnvironmentVariable("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT")
                is not null
            || Environment.GetEnvironmentVariable("DOTNET_SYSTEM_GLOBALIZATION_APPLOCALICU")
                is not null
        )
        {
            return;
        }

        for (uint version = OldestIcu; version <= NewestIcu; version++)
        {
            if (NativeLibrary.TryLoad("libicuuc.so." + version, out _))
            {
                return;
            }
        }

        AppContext.SetSwitch("System.Globalization.Invariant", true);
        AppContext.SetSwitch("System.Globalization.PredefinedCulturesOnly", false);
    }
}
