using System.Reflection;
using System.Reflection.Emit;

namespace Outrigger.Engine.Callbacks;

/// <summary>
/// Emits classes whose methods forward to a handler. DispatchProxy is not used, because it supports
/// neither abstract classes nor spans.
/// </summary>
internal static class ProxyTypes
{
    private static readonly Type Handler = typeof(Func<int, Type[]?, object?[], object?>);

    /// <summary>
    /// Returns a constructor that takes the handler and a flag for each method. The handler gets
    /// the method's position, its type arguments and its arguments. A method whose flag is not set
    /// keeps its own body, if it has one.
    /// </summary>
    public static ConstructorInfo Define(Type type, MethodInfo[] methods)
    {
        var module = AssemblyBuilder
            .DefineDynamicAssembly(
                new AssemblyName("Outrigger.Implementations"),
                AssemblyBuilderAccess.Run
            )
            .DefineDynamicModule("Implementations");
        var parent = type.IsInterface ? typeof(object) : type;
        var builder = module.DefineType(
            $"Client{type.Name.Split('`')[0]}",
            TypeAttributes.Public | TypeAttributes.Sealed,
            parent,
            type.IsInterface ? [type] : null
        );
        var handler = builder.DefineField("_handler", Handler, FieldAttributes.Private);
        var overridden = builder.DefineField(
            "_overridden",
            typeof(bool[]),
            FieldAttributes.Private
        );
        DefineConstructor(builder, parent, [handler, overridden]);
        for (var slot = 0; slot < methods.Length; slot++)
        {
            var (il, typeParameters) = DefineOverride(builder, methods[slot], slot);
            if (!methods[slot].IsAbstract)
            {
                EmitFallback(il, methods[slot], typeParameters, overridden, slot);
            }

            DelegateFacade.EmitBody(il, methods[slot], arguments =>
            {
                il.Emit(OpCodes.Ldarg_0);
                il.Emit(OpCodes.Ldfld, handler);
                il.Emit(OpCodes.Ldc_I4, slot);
                EmitTypes(il, typeParameters);
                il.Emit(OpCodes.Ldloc, arguments);
                il.Emit(OpCodes.Callvirt, Handler.GetMethod("Invoke")!);
            });
        }

        return builder.CreateType().GetConstructors()[0];
    }

    // The fields are set first, since the base's constructor may call a virtual method.
    private static void DefineConstructor(TypeBuilder builder, Type parent, FieldBuilder[] fields)
    {
        var parameters = Array.ConvertAll(fields, field => field.FieldType);
        var il = builder
            .DefineConstructor(MethodAttributes.Public, CallingConventions.HasThis, parameters)
            .GetILGenerator();
        for (var i = 0; i < fields.Length; i++)
        {
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Ldarg, (short)(i + 1));
            il.Emit(OpCodes.Stfld, fields[i]);
        }

        il.Emit(OpCodes.Ldarg_0);
        il.Emit(
            OpCodes.Call,
            parent.GetConstructor(
                BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance,
                []
            )!
        );
        il.Emit(OpCodes.Ret);
    }

    /// <summary>
    /// Declares a method that overrides this one, with the same signature and constraints.
    /// </summary>
    private static (ILGenerator Body, Type[] TypeParameters) DefineOverride(
        TypeBuilder builder,
        MethodInfo method,
        int slot
    )
    {
        var defined = builder.DefineMethod(
            $"{method.Name}#{slot}",
            MethodAttributes.Private
                | MethodAttributes.Virtual
                | MethodAttributes.Final
                | MethodAttributes.NewSlot,
            CallingConventions.HasThis
        );
        var originals = method.GetGenericArguments();
        var typeParameters =
            originals.Length == 0
                ? []
                : defined.DefineGenericParameters([.. originals.Select(each => each.Name)]);
        foreach (var (copy, original) in typeParameters.Zip(originals))
        {
            copy.SetGenericParameterAttributes(original.GenericParameterAttributes);
            copy.SetInterfaceConstraints([
                .. original
                    .GetGenericParameterConstraints()
                    .Where(each => !each.ContainsGenericParameters),
            ]);
        }

        var parameters = method.GetParameters();
        defined.SetSignature(
            method.ReturnType,
            method.ReturnParameter.GetRequiredCustomModifiers(),
            method.ReturnParameter.GetOptionalCustomModifiers(),
            [.. parameters.Select(parameter => parameter.ParameterType)],
            [.. parameters.Select(parameter => parameter.GetRequiredCustomModifiers())],
            [.. parameters.Select(parameter => parameter.GetOptionalCustomModifiers())]
        );
        builder.DefineMethodOverride(defined, method);
        return (defined.GetILGenerator(), [.. typeParameters]);
    }

    /// <summary>Emits code that calls the base method if the client does not override it.</summary>
    private static void EmitFallback(
        ILGenerator il,
        MethodInfo method,
        Type[] typeParameters,
        FieldInfo overridden,
        int slot
    )
    {
        var forward = il.DefineLabel();
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldfld, overridden);
        il.Emit(OpCodes.Ldc_I4, slot);
        il.Emit(OpCodes.Ldelem_U1);
        il.Emit(OpCodes.Brtrue, forward);
        for (var i = 0; i <= method.GetParameters().Length; i++)
        {
            il.Emit(OpCodes.Ldarg, (short)i);
        }

        il.Emit(
            OpCodes.Call,
            typeParameters.Length == 0 ? method : method.MakeGenericMethod(typeParameters)
        );
        il.Emit(OpCodes.Ret);
        il.MarkLabel(forward);
    }

    /// <summary>
    /// Emits code that loads an array of the type arguments, or null if there are none.
    /// </summary>
    private static void EmitTypes(ILGenerator il, Type[] types)
    {
        if (types.Length == 0)
        {
            il.Emit(OpCodes.Ldnull);
            return;
        }

        il.Emit(OpCodes.Ldc_I4, types.Length);
        il.Emit(OpCodes.Newarr, typeof(Type));
        for (var i = 0; i < types.Length; i++)
        {
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Ldc_I4, i);
            il.Emit(OpCodes.Ldtoken, types[i]);
            il.Emit(OpCodes.Call, typeof(Type).GetMethod(nameof(Type.GetTypeFromHandle))!);
            il.Emit(OpCodes.Stelem_Ref);
        }
    }
}
