using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Outrigger.Engine.Platform;

/// <summary>
/// The library's own load context. It sees its folder and the shared frameworks, as an application
/// would, and none of the host's packages.
/// </summary>
internal sealed class LibraryLoadContext : AssemblyLoadContext
{
    private static readonly string[] HostOnly =
    [
        "Google.Protobuf",
        "Grpc.",
        "System.Reflection.MetadataLoadContext",
    ];

    private readonly string _folder;
    private readonly bool _mixedMode;
    private readonly Dictionary<string, string> _files = new(StringComparer.OrdinalIgnoreCase);

    public LibraryLoadContext(string folder, bool mixedMode)
        : base("library")
    {
        _folder = folder;
        _mixedMode = mixedMode;
        // A binding of framework types alone has an empty folder, which version control does not
        // keep.
        foreach (var path in Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
        {
            if (Path.GetExtension(path.AsSpan()) is ".dll" or ".exe" or ".DLL")
            {
                _files[Path.GetFileNameWithoutExtension(path)] = path;
            }
        }

        // C++/CLI's start-up code loads its assembly in the default context, so a second copy here
        // would split its types.
        Context = mixedMode ? Default : this;

        // Libraries look for their content files here, and framework code looks for their types in
        // the default context.
        AppContext.SetData(
            "APP_CONTEXT_BASE_DIRECTORY",
            Path.TrimEndingDirectorySeparator(folder) + Path.DirectorySeparatorChar
        );
        Default.Resolving += (_, name) =>
            FileOf(name) is { } path ? Context.LoadFromAssemblyPath(path) : null;
    }

    /// <summary>The context that the library's assemblies are loaded into.</summary>
    private AssemblyLoadContext Context { get; }

    /// <summary>
    /// Loads one of the bound assemblies, or the framework's copy if that takes precedence.
    /// </summary>
    public Assembly LoadBound(string path)
    {
        var useFramework =
            !_mixedMode && PrefersFrameworkCopy(Path.GetFileNameWithoutExtension(path), path);
        return useFramework
            ? Default.LoadFromAssemblyName(AssemblyName.GetAssemblyName(path))
            : Context.LoadFromAssemblyPath(path);
    }

    /// <summary>Finds an assembly by its name, as the library's own code would.</summary>
    public Assembly Resolve(string name) => Context.LoadFromAssemblyName(new AssemblyName(name));

    /// <summary>
    /// Makes emitted code resolve names as the library does, until the result is disposed.
    /// </summary>
    public IDisposable EnterReflectionScope() => Context.EnterContextualReflection();

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        var name = assemblyName.Name ?? "";
        var hostOnly = Array.Exists(HostOnly, prefix =>
            name.StartsWith(prefix, StringComparison.Ordinal)
        );
        if (FileOf(assemblyName) is { } path)
        {
            return hostOnly || !PrefersFrameworkCopy(name, path)
                ? LoadFromAssemblyPath(path)
                : null;
        }

        return hostOnly ? throw new FileNotFoundException(null, assemblyName.FullName) : null;
    }

    // The runtime looks beside the assembly by itself, unless the assembly restricts its search
    // paths.
    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        foreach (var path in NativeAssets.Named(unmanagedDllName, _folder))
        {
            if (NativeLibrary.TryLoad(path, out var handle))
            {
                return handle;
            }
        }

        return 0;
    }

    /// <summary>
    /// Whether the framework's copy of an assembly is used instead of the library's. As in an
    /// application, the newer one is used, and the framework's if they are equal.
    /// </summary>
    private static bool PrefersFrameworkCopy(string name, string path)
    {
        var platform = (string?)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") ?? "";
        var ending = $"{Path.DirectorySeparatorChar}{name}.dll";
        var shared = Array.Find(platform.Split(Path.PathSeparator), file =>
            file.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
        );
        return shared is not null
            && AssemblyName.GetAssemblyName(shared).Version
                >= AssemblyName.GetAssemblyName(path).Version;
    }

    // A satellite assembly is left to the runtime, which looks in the culture's folder.
    private string? FileOf(AssemblyName name) =>
        string.IsNullOrEmpty(name.CultureName) ? _files.GetValueOrDefault(name.Name ?? "") : null;
}
