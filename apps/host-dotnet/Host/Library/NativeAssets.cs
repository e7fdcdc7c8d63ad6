namespace Outrigger;

/// <summary>The native libraries in the library's folder.</summary>
internal static class NativeAssets
{
    /// <summary>The files that an import of this name may mean.</summary>
    public static IEnumerable<string> Named(string name, string folder)
    {
        var suffix = OperatingSystem.IsWindows() ? ".dll" : OperatingSystem.IsMacOS() ? ".dylib" : ".so";
        return ((string[])[name + suffix, $"lib{name}{suffix}", name]).Select(file => Path.Combine(folder, file)).Where(File.Exists);
    }

    /// <summary>Why a file that is there did not load, if so. The runtime reports only the last place that it looked in.</summary>
    public static string? Explain(DllNotFoundException error)
    {
        if (error.Message.Split('\'') is not [_, var name, ..] || Named(name, AppContext.BaseDirectory).FirstOrDefault() is not { } path)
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
}
