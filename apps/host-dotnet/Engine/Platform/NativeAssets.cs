using System.Runtime.InteropServices;

namespace Outrigger.Engine.Platform;

/// <summary>Finds the native libraries in the library's folder.</summary>
internal static class NativeAssets
{
    /// <summary>
    /// Returns the existing files that a P/Invoke import of this name may refer to.
    /// </summary>
    public static IEnumerable<string> Named(string name, string folder)
    {
        var suffix = FileSuffix();
        string[] candidates = [name + suffix, $"lib{name}{suffix}", name];
        return candidates.Select(file => Path.Combine(folder, file)).Where(File.Exists);
    }

    /// <summary>
    /// If the native library exists but does not load, returns the reason. The runtime's own
    /// message tells only of the last place that it searched.
    /// </summary>
    public static string? Explain(DllNotFoundException error)
    {
        if (
            error.Message.Split('\'') is not [_, var name, ..]
            || Named(name, AppContext.BaseDirectory).FirstOrDefault() is not { } path
        )
        {
            return null;
        }

        try
        {
            NativeLibrary.Load(path);
            return null;
        }
        catch (Exception cause) when (cause is DllNotFoundException or BadImageFormatException)
        {
            return $"{Path.GetFileName(path)} does not load: {cause.Message.Trim().Split('\n')[^1].TrimEnd('.')}. "
                + "Install the system libraries that it needs, or use a build for this machine.";
        }
    }

    private static string FileSuffix()
    {
        if (OperatingSystem.IsWindows())
        {
            return ".dll";
        }

        return OperatingSystem.IsMacOS() ? ".dylib" : ".so";
    }
}
