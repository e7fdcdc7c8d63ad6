using System.Reflection;
using Outrigger.Engine.Values;

namespace Outrigger.Engine.Library;

/// <summary>
/// Constructs generic types and methods from the type arguments that a client chose. Those may
/// break the constraints, which is reported as the client's error.
/// </summary>
internal static class Generics
{
    public static Type Close(Type definition, Type[] arguments) =>
        TryClose(definition, arguments)
        ?? throw BadTypeArguments(RuntimeTypes.DisplayName(definition), arguments);

    /// <summary>Returns the constructed type, or null if the arguments do not fit it.</summary>
    public static Type? TryClose(Type definition, Type[] arguments)
    {
        try
        {
            return definition.IsGenericTypeDefinition
                ? definition.MakeGenericType(arguments)
                : null;
        }
        catch (Exception error) when (error is ArgumentException or TypeLoadException)
        {
            return null;
        }
    }

    public static MethodInfo Close(MethodInfo definition, Type[] arguments)
    {
        try
        {
            return definition.MakeGenericMethod(arguments);
        }
        catch (Exception error) when (error is ArgumentException or BadImageFormatException)
        {
            var parameters = definition.GetGenericArguments().Select(RuntimeTypes.DisplayName);
            throw BadTypeArguments(
                $"{definition.Name}<{string.Join(", ", parameters)}>",
                arguments
            );
        }
    }

    /// <summary>Creates an object of one of the host's own generic classes.</summary>
    public static T Create<T>(Type definition, Type argument, params object?[] values) =>
        (T)
            Activator.CreateInstance(
                definition.MakeGenericType(argument),
                BindingFlags.Public | BindingFlags.Instance | BindingFlags.DoNotWrapExceptions,
                null,
                values,
                null
            )!;

    private static FailureException BadTypeArguments(string name, Type[] arguments) =>
        Failures.Invalid(
            $"{name} cannot take the type arguments "
                + $"<{string.Join(", ", arguments.Select(RuntimeTypes.DisplayName))}>: "
                + "their number or its constraints differ. Name them with $of(…)."
        );
}
