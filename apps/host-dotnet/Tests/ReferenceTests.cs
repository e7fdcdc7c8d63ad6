using System.Reflection;
using System.Runtime.InteropServices;
using Outrigger.Engine.Protocol;

namespace Outrigger.Tests;

/// <summary>
/// Keeps the engine free of ASP.NET, gRPC and the describer, so that another server or runtime can
/// use it.
/// </summary>
public sealed class ReferenceTests
{
    [Fact]
    public void TheEngineNeedsOnlyTheCoreFrameworkProtobufAndTwoProjects()
    {
        var needed = new SortedSet<string>(StringComparer.Ordinal);
        AddReferences(typeof(ICarrier).Assembly, needed);
        Assert.Equal(["Google.Protobuf", "Outrigger.Metadata", "Outrigger.Protocol"], needed);
    }

    /// <summary>
    /// Adds the assemblies outside the core framework that this one needs, directly or not.
    /// </summary>
    private static void AddReferences(Assembly assembly, SortedSet<string> needed)
    {
        foreach (var reference in assembly.GetReferencedAssemblies())
        {
            var inFramework = Path.Combine(
                RuntimeEnvironment.GetRuntimeDirectory(),
                $"{reference.Name}.dll"
            );
            if (!File.Exists(inFramework) && needed.Add(reference.Name!))
            {
                AddReferences(Assembly.Load(reference), needed);
            }
        }
    }
}
