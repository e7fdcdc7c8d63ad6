using System.Reflection;

namespace Outrigger.Metadata;

/// <summary>
/// The operators that convert an argument. The describer and the host must agree on them, as on
/// <see cref="Symbols"/>.
/// </summary>
public static class Operators
{
    /// <summary>
    /// The implicit conversions that the type itself declares, in either direction.
    /// </summary>
    public static IEnumerable<MethodInfo> ImplicitOf(Type owner) =>
        owner
            .GetMember(
                "op_Implicit",
                BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly
            )
            .OfType<MethodInfo>();
}
