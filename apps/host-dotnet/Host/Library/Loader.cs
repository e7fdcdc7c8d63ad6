using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Outrigger.Describe;

namespace Outrigger;

/// <summary>
/// The library's own load context. It sees its folder and the shared frameworks, as an application would, and none
/// of the host's packages.
/// </summary>
internal sealed class Loader : AssemblyLoadContext
{
    private static readonly string[] HostOnly = ["Google.Protobuf", "Grpc.", "System.Reflection.MetadataLoadContext"];

    private readonly string _folder;
    private readonly Dictionary<string, string> _files = new(StringComparer.OrdinalIgnoreCase);

    public Loader(DotnetLibrary library, string folder)
        : base("library")
    {
        _folder = folder;
        // A binding of framework types alone has an empty folder, which version control does not keep.
        foreach (var path in Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
        {
            if (Path.GetExtension(path.AsSpan()) is ".dll" or ".exe" or ".DLL")
            {
                _files[Path.GetFileNameWithoutExtension(path)] = path;
            }
        }

        // C++/CLI's start-up code loads its assembly in the default context, so a second copy here would split its types.
        Context = library.MixedMode ? Default : this;
        if (library.MixedMode && Advice(library) is { } advice)
        {
            throw new StartupException(advice);
        }

        // Libraries look for their content files here, and framework code looks for their types in the default context.
        AppContext.SetData("APP_CONTEXT_BASE_DIRECTORY", Path.TrimEndingDirectorySeparator(folder) + Path.DirectorySeparatorChar);
        Default.Resolving += (_, name) => FileOf(name) is { } path ? Context.LoadFromAssemblyPath(path) : null;
        foreach (var file in library.Assemblies)
        {
            Start(library, Path.Combine(folder, file));
        }
    }

    /// <summary>Where the library's assemblies are loaded.</summary>
    public AssemblyLoadContext Context { get; }

    /// <summary>The type that a <c>ClassType.symbol</c> names.</summary>
    public Type Find(string symbol)
    {
        var comma = symbol.LastIndexOf(", ", StringComparison.Ordinal);
        return Context.LoadFromAssemblyName(new AssemblyName(symbol[(comma + 2)..])).GetType(symbol[..comma], throwOnError: true)!;
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        var name = assemblyName.Name ?? "";
        var hostOnly = Array.Exists(HostOnly, prefix => name.StartsWith(prefix, StringComparison.Ordinal));
        if (FileOf(assemblyName) is { } path)
        {
            return hostOnly || !FrameworkWins(name, path) ? LoadFromAssemblyPath(path) : null;
        }

        return hostOnly ? throw new FileNotFoundException(null, assemblyName.FullName) : null;
    }

    // The runtime looks beside the assembly by itself, unless the assembly restricts its search paths.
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

    /// <summary>Of two copies, an application gets the newer, and the framework's if they are equal.</summary>
    private static bool FrameworkWins(string name, string path)
    {
        var platform = (string?)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") ?? "";
        var ending = $"{Path.DirectorySeparatorChar}{name}.dll";
        var shared = Array.Find(platform.Split(Path.PathSeparator), file => file.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
        return shared is not null && AssemblyName.GetAssemblyName(shared).Version >= AssemblyName.GetAssemblyName(path).Version;
    }

    // A satellite assembly is left to the runtime, which looks in the culture's folder.
    private string? FileOf(AssemblyName name) =>
        string.IsNullOrEmpty(name.CultureName) ? _files.GetValueOrDefault(name.Name ?? "") : null;

    private void Start(DotnetLibrary library, string path)
    {
        if (!File.Exists(path))
        {
            throw new StartupException($"The assembly {path} does not exist. Run `outrigger bind` again.");
        }

        try
        {
            var shared = !library.MixedMode && FrameworkWins(Path.GetFileNameWithoutExtension(path), path);
            var assembly = shared ? Default.LoadFromAssemblyName(AssemblyName.GetAssemblyName(path)) : Context.LoadFromAssemblyPath(path);
            RuntimeHelpers.RunModuleConstructor(assembly.ManifestModule.ModuleHandle);
        }
        catch (Exception error) when (error is IOException or BadImageFormatException or UnauthorizedAccessException)
        {
            throw new StartupException(Advice(library)
                ?? $"Cannot load {path}, which is not a .NET assembly that this host can run: {error.Message}");
        }
        catch (TypeInitializationException error)
        {
            throw new StartupException($"{path} failed while it loaded: {error.GetBaseException()}");
        }
    }

    // Kept apart, so that a library that loads well does not pay for the metadata reader.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private string? Advice(DotnetLibrary library) => Directory.Exists(_folder) ? LoadAdvice.Check(_folder, library.Assemblies) : null;
}
