using System.Reflection;

namespace Outrigger.Describe.Loading;

/// <summary>The assemblies to bind, opened for their metadata together with all that they can refer to.</summary>
internal sealed class Library : IDisposable
{
    private readonly ContractRequest request;
    private readonly LibraryResolver resolver;
    private readonly MetadataLoadContext context;
    private readonly Assembly[] assemblies;
    private readonly Dictionary<Assembly, bool> shared = [];

    public Library(ContractRequest request)
    {
        this.request = request;
        resolver = new LibraryResolver(request.Directory, request.ReferenceDirectories);
        context = new MetadataLoadContext(resolver, "System.Private.CoreLib");
        var files = request.Assemblies.Select(name => Runnable.Require(Path.Combine(request.Directory, name)));
        assemblies = [.. files.Select(file => context.LoadFromAssemblyPath(file.Path)), .. request.FrameworkAssemblies.Select(LoadShared)];
    }

    /// <summary>The public types of the bound assemblies. One of the framework's may only forward to another.</summary>
    public IEnumerable<Type> Types => assemblies
        .SelectMany(assembly => IsShared(assembly) ? [.. assembly.GetTypes(), .. ForwardedBy(assembly)] : assembly.GetTypes())
        .Where(IsPublic).Distinct();

    /// <summary>The public types of every assembly within reach. Reading them all takes a moment.</summary>
    public IEnumerable<Type> AllTypes => resolver.Names.Select(resolver.PathOf).OfType<string>()
        .Where(path => AssemblyFile.Read(path) is not null)
        .SelectMany(path => context.LoadFromAssemblyPath(path).GetTypes()).Where(IsPublic);

    /// <summary>A type of the core framework, by its name and, unless that is the core library, its assembly's.</summary>
    public Type FrameworkType(string name) => name.Split(", ") is [var type, var assembly]
        ? context.LoadFromAssemblyName(assembly).GetType(type, throwOnError: true)!
        : context.CoreAssembly!.GetType(name, throwOnError: true)!;

    public bool IsFramework(Type type) => IsShared(type.Assembly);

    public bool IsDependency(Type type) => !IsFramework(type) && !assemblies.Contains(type.Assembly);

    public V1.DotnetLibrary Describe()
    {
        var files = Directory.GetFiles(request.Directory).Where(path => Path.GetExtension(path) is ".dll" or ".exe")
            .Select(AssemblyFile.Read).OfType<AssemblyFile>().ToList();
        var frameworks = files.SelectMany(file => file.References).Select(reference => reference.Name).Concat(request.FrameworkAssemblies)
            .Where(name => resolver.PathOf(name) is null || resolver.IsShared(name)).Select(FrameworkOf).OfType<string>();
        return new V1.DotnetLibrary
        {
            Assemblies = { request.Assemblies },
            MixedMode = files.Exists(file => file.MixedMode),
            Runtime = Runnable.RuntimeOf(files, request.Assemblies),
            Frameworks = { frameworks.Distinct().Order(StringComparer.Ordinal) },
        };
    }

    public void Dispose() => context.Dispose();

    private static string? FrameworkOf(string assembly) =>
        Frameworks.IsDesktop(assembly) ? Frameworks.Desktop
        : Frameworks.Find(Frameworks.Core, assembly) is null && Frameworks.Find(Frameworks.Web, assembly) is not null ? Frameworks.Web
        : null;

    private static bool IsPublic(Type type) => type.IsPublic || (type.IsNestedPublic && IsPublic(type.DeclaringType!));

    private static IEnumerable<Type> ForwardedBy(Assembly assembly)
    {
        try
        {
            return assembly.GetForwardedTypes();
        }
        catch (ReflectionTypeLoadException error)
        {
            // The framework's compatibility shims also forward to packages that are not installed.
            return error.Types.OfType<Type>();
        }
    }

    private bool IsShared(Assembly assembly) =>
        shared.TryGetValue(assembly, out var known) ? known : shared[assembly] = resolver.IsShared(assembly.GetName().Name!);

    private Assembly LoadShared(string name) => resolver.IsShared(name)
        ? context.LoadFromAssemblyName(name)
        : throw new DescribeException($"There is no file {name}, and the framework has no assembly of that name. Check the path, or build the assembly first.");
}
