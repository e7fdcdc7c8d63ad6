using System.Reflection;
using System.Reflection.Emit;

namespace Outrigger.Engine.Library;

/// <summary>
/// Calls a member. The arguments are boxed as <see cref="SpanAdapters"/> describes, and those
/// passed by reference are replaced in the array.
/// </summary>
internal delegate object? Invoker(object? receiver, object?[] arguments);

/// <summary>
/// Compiles invokers. Unlike reflection, they can pass spans and change a boxed struct in place.
/// </summary>
internal static class Invokers
{
    /// <summary>Returns the invoker of a method or a constructor.</summary>
    public static Invoker Call(MethodBase method) =>
        Compile(il =>
        {
            var types = Array.ConvertAll(method.GetParameters(), parameter =>
                parameter.ParameterType
            );
            var locals = new LocalBuilder?[types.Length];
            if (method is MethodInfo { IsStatic: false })
            {
                LoadReceiver(il, method.DeclaringType!);
            }

            for (var i = 0; i < types.Length; i++)
            {
                LoadArgument(il, i, types[i].IsByRef ? types[i].GetElementType()! : types[i]);
                if (types[i].IsByRef)
                {
                    var local = locals[i] = il.DeclareLocal(types[i].GetElementType()!);
                    il.Emit(OpCodes.Stloc, local);
                    il.Emit(OpCodes.Ldloca, local);
                }
            }

            EmitCall(il, method, types);
            PackResult(il, (method as MethodInfo)?.ReturnType ?? method.DeclaringType!);
            for (var i = 0; i < types.Length; i++)
            {
                if (locals[i] is { } local)
                {
                    il.Emit(OpCodes.Ldarg_2);
                    il.Emit(OpCodes.Ldc_I4, i);
                    il.Emit(OpCodes.Ldloc, local);
                    SpanAdapters.EmitPack(il, local.LocalType);
                    il.Emit(OpCodes.Stelem_Ref);
                }
            }
        });

    /// <summary>
    /// Returns a field's getter. A constant has no storage, so it is read by reflection.
    /// </summary>
    public static Invoker Get(FieldInfo field) =>
        field.IsLiteral ? (_, _) => field.GetValue(null) : Load(field);

    private static Invoker Load(FieldInfo field) =>
        Compile(il =>
        {
            if (!field.IsStatic)
            {
                LoadReceiver(il, field.DeclaringType!);
            }

            il.Emit(field.IsStatic ? OpCodes.Ldsfld : OpCodes.Ldfld, field);
            PackResult(il, field.FieldType);
        });

    /// <summary>Returns a field's setter.</summary>
    public static Invoker Set(FieldInfo field) =>
        Compile(il =>
        {
            if (!field.IsStatic)
            {
                LoadReceiver(il, field.DeclaringType!);
            }

            LoadArgument(il, 0, field.FieldType);
            il.Emit(field.IsStatic ? OpCodes.Stsfld : OpCodes.Stfld, field);
            il.Emit(OpCodes.Ldnull);
        });

    // The runtime calls a delegate without a thunk if its first argument is bound. So the method
    // has an extra first parameter, which it does not use.
    private static Invoker Compile(Action<ILGenerator> emit)
    {
        var method = new DynamicMethod(
            "Invoke",
            typeof(object),
            [typeof(object), typeof(object), typeof(object[])],
            typeof(Invokers).Module,
            skipVisibility: true
        );
        var il = method.GetILGenerator();
        emit(il);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Invoker>(null);
    }

    private static void EmitCall(ILGenerator il, MethodBase method, Type[] types)
    {
        if (method is not MethodInfo info)
        {
            il.Emit(OpCodes.Newobj, (ConstructorInfo)method);
        }
        else if (info.IsStatic || !(info.IsVirtual || info.DeclaringType!.IsValueType))
        {
            // The call goes through the method's address, so that the method is not inlined here.
            // It would then be missing from an exception's stack trace.
            il.Emit(OpCodes.Ldc_I8, (long)info.MethodHandle.GetFunctionPointer());
            il.Emit(OpCodes.Conv_I);
            il.EmitCalli(OpCodes.Calli, info.CallingConvention, info.ReturnType, types, null);
        }
        else
        {
            il.Emit(info.DeclaringType!.IsValueType ? OpCodes.Call : OpCodes.Callvirt, info);
        }
    }

    private static void LoadReceiver(ILGenerator il, Type owner)
    {
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(owner.IsValueType ? OpCodes.Unbox : OpCodes.Castclass, owner);
    }

    private static void LoadArgument(ILGenerator il, int index, Type type)
    {
        il.Emit(OpCodes.Ldarg_2);
        il.Emit(OpCodes.Ldc_I4, index);
        il.Emit(OpCodes.Ldelem_Ref);
        SpanAdapters.EmitUnpack(il, type);
    }

    private static void PackResult(ILGenerator il, Type type)
    {
        if (type == typeof(void))
        {
            il.Emit(OpCodes.Ldnull);
            return;
        }

        if (type.IsByRef)
        {
            type = type.GetElementType()!;
            il.Emit(OpCodes.Ldobj, type);
        }

        SpanAdapters.EmitPack(il, type);
    }
}
