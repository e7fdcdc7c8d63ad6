using System.Reflection;

namespace Outrigger;

/// <summary>Gives generic types and methods the arguments that a client chose, which may not suit them.</summary>
internal static class Generics
{
    public static Type Close(Type definition, Type[] arguments) =>
        TryClose(definition, arguments) ?? throw Unsuited(Ancestry.Spell(definition), arguments);

    public static Type? TryClose(Type definition, Type[] arguments)
    {
        try
        {
            return definition.IsGenericTypeDefinition ? definition.MakeGenericType(arguments) : null;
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
            throw Unsuited($"{definition.Name}<{string.Join(", ", definition.GetGenericArguments().Select(Ancestry.Spell))}>", arguments);
        }
    }

    /// <summary>An object of one of the host's own generic classes.</summary>
    public static T Create<T>(Type definition, Type argument, params object?[] values) =>
        (T)Activator.CreateInstance(definition.MakeGenericType(argument), BindingFlags.Public | BindingFlags.Instance
            | BindingFlags.DoNotWrapExceptions, null, values, null)!;

    private static Refusal Unsuited(string name, Type[] arguments) => Failures.Invalid(
        $"{name} cannot take the type arguments <{string.Join(", ", arguments.Select(Ancestry.Spell))}>: "
        + "their number or its constraints differ. Name them with $of(…).");
}
