using System.Reflection;
using System.Reflection.Emit;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Defines a class for each set of names in the client's plain objects. A library that takes <c>new
/// { Name = "a" }</c> reads it by reflection, and would find no properties on a dictionary.
/// </summary>
internal static class AnonymousTypes
{
    /// <summary>
    /// A class is never unloaded. This limit keeps objects that are really dictionaries, with ever
    /// new keys, from creating classes without end.
    /// </summary>
    private const int MaxTypes = 4096;
    private const int MaxProperties = 256;

    private static readonly Dictionary<string, Shape> Shapes = [];
    private static ModuleBuilder? _module;

    /// <summary>
    /// Returns an object with these properties, or null if a name is not an identifier or a limit
    /// is reached.
    /// </summary>
    public static object? Create(IDictionary<string, object?> members)
    {
        if (
            members.Count > MaxProperties
            || !members.Keys.All(IsIdentifier)
            || ShapeOf([.. members.Keys]) is not { } shape
        )
        {
            return null;
        }

        var created = Activator.CreateInstance(shape.Type);
        foreach (var (field, value) in shape.Fields.Zip(members.Values))
        {
            field.SetValue(created, value);
        }

        return created;
    }

    private static bool IsIdentifier(string name) =>
        name.Length is > 0 and <= 256
        && !char.IsDigit(name[0])
        && name.All(each => each == '_' || char.IsLetterOrDigit(each));

    private static Shape? ShapeOf(string[] names)
    {
        var key = string.Join(',', names);
        lock (Shapes)
        {
            return Shapes.GetValueOrDefault(key)
                ?? (Shapes.Count < MaxTypes ? Shapes[key] = Define(names) : null);
        }
    }

    private static Shape Define(string[] names)
    {
        _module ??= AssemblyBuilder
            .DefineDynamicAssembly(
                new AssemblyName("Outrigger.Anonymous"),
                AssemblyBuilderAccess.Run
            )
            .DefineDynamicModule("Anonymous");
        var builder = _module.DefineType(
            $"ClientObject{Shapes.Count}",
            TypeAttributes.Public | TypeAttributes.Sealed,
            typeof(AnonymousObject)
        );
        var fields = Array.ConvertAll(names, name => DefineProperty(builder, name));
        var type = builder.CreateType();
        return new Shape(
            type,
            Array.ConvertAll(fields, field =>
                type.GetField(field.Name, BindingFlags.NonPublic | BindingFlags.Instance)!
            )
        );
    }

    private static FieldBuilder DefineProperty(TypeBuilder builder, string name)
    {
        const MethodAttributes accessor =
            MethodAttributes.Public | MethodAttributes.SpecialName | MethodAttributes.HideBySig;
        var field = builder.DefineField($"<{name}>", typeof(object), FieldAttributes.Private);
        var getter = builder.DefineMethod($"get_{name}", accessor, typeof(object), []);
        var il = getter.GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldfld, field);
        il.Emit(OpCodes.Ret);

        var setter = builder.DefineMethod($"set_{name}", accessor, null, [typeof(object)]);
        il = setter.GetILGenerator();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Stfld, field);
        il.Emit(OpCodes.Ret);

        var property = builder.DefineProperty(
            name,
            PropertyAttributes.None,
            CallingConventions.HasThis,
            typeof(object),
            []
        );
        property.SetGetMethod(getter);
        property.SetSetMethod(setter);
        return field;
    }

    /// <summary>An emitted class, and its fields in the order of their names.</summary>
    private sealed record Shape(Type Type, FieldInfo[] Fields);
}
