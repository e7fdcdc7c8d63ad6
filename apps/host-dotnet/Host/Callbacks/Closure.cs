using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;

namespace Outrigger;

/// <summary>The target of a delegate that the host made: it hands the arguments, in an array, to a listener.</summary>
internal sealed class Closure(Plan plan, Listener listener)
{
    private static readonly ConcurrentDictionary<Type, DynamicMethod> Methods = new();

    private Listener Listener => listener;

    /// <summary>The compiled method also takes the closure, so it is wrapped: a library may read the parameters of <c>Delegate.Method</c>.</summary>
    public static Delegate Create(Type type, Plan plan, Listener listener) => Delegate.CreateDelegate(
        type, Methods.GetOrAdd(type, Compile).CreateDelegate(type, new Closure(plan, listener)), type.GetMethod("Invoke")!);

    /// <summary>What a delegate hands its calls to, if the host made it.</summary>
    public static Listener? ListenerOf(object value) =>
        value is Delegate { HasSingleTarget: true, Target: Delegate { Target: Closure closure } } ? closure.Listener : null;

    /// <summary>
    /// Emits the body of an instance method with this signature. <paramref name="call"/> is given the local that holds
    /// the arguments, and must leave the result on the stack as an object.
    /// </summary>
    public static void EmitBody(ILGenerator il, MethodInfo signature, Action<LocalBuilder> call)
    {
        var parameters = signature.GetParameters();
        var arguments = il.DeclareLocal(typeof(object[]));
        il.Emit(OpCodes.Ldc_I4, parameters.Length);
        il.Emit(OpCodes.Newarr, typeof(object));
        il.Emit(OpCodes.Stloc, arguments);
        foreach (var parameter in parameters.Where(each => !(each.ParameterType.IsByRef && each is { IsOut: true, IsIn: false })))
        {
            EmitPack(il, arguments, parameter);
        }

        call(arguments);
        foreach (var parameter in parameters)
        {
            EmitWriteBack(il, arguments, parameter);
        }

        EmitReturn(il, signature.ReturnType);
    }

    public object? Forward(object?[] arguments) => listener.Receive(plan, arguments);

    private static DynamicMethod Compile(Type type)
    {
        var signature = type.GetMethod("Invoke")!;
        Type[] parameters = [typeof(Closure), .. signature.GetParameters().Select(parameter => parameter.ParameterType)];
        var method = new DynamicMethod("Callback", signature.ReturnType, parameters, typeof(Closure), skipVisibility: true);
        var il = method.GetILGenerator();
        EmitBody(il, signature, arguments =>
        {
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Ldloc, arguments);
            il.Emit(OpCodes.Call, typeof(Closure).GetMethod(nameof(Forward))!);
        });
        return method;
    }

    private static void EmitPack(ILGenerator il, LocalBuilder arguments, ParameterInfo parameter)
    {
        var type = parameter.ParameterType;
        il.Emit(OpCodes.Ldloc, arguments);
        il.Emit(OpCodes.Ldc_I4, parameter.Position);
        il.Emit(OpCodes.Ldarg, (short)(parameter.Position + 1));
        if (type.IsByRef)
        {
            type = type.GetElementType()!;
            il.Emit(OpCodes.Ldobj, type);
        }

        Carriers.EmitPack(il, type);
        il.Emit(OpCodes.Stelem_Ref);
    }

    private static void EmitWriteBack(ILGenerator il, LocalBuilder arguments, ParameterInfo parameter)
    {
        var type = parameter.ParameterType;
        var isSpan = Ancestry.Definition(type) == typeof(Span<>);
        if (!isSpan && !Carriers.IsCell(parameter))
        {
            return;
        }

        il.Emit(OpCodes.Ldarg, (short)(parameter.Position + 1));
        il.Emit(OpCodes.Ldloc, arguments);
        il.Emit(OpCodes.Ldc_I4, parameter.Position);
        il.Emit(OpCodes.Ldelem_Ref);
        if (isSpan)
        {
            il.Emit(OpCodes.Call, Carriers.Method(nameof(Carriers.Refill), type.GenericTypeArguments[0]));
        }
        else
        {
            Carriers.EmitUnpack(il, type.GetElementType()!, mayBeNull: true);
            il.Emit(OpCodes.Stobj, type.GetElementType()!);
        }
    }

    private static void EmitReturn(ILGenerator il, Type type)
    {
        if (type == typeof(void))
        {
            il.Emit(OpCodes.Pop);
        }
        else if (type.IsByRef)
        {
            il.Emit(OpCodes.Call, Carriers.Method(nameof(Carriers.ToReference), type.GetElementType()!));
        }
        else
        {
            Carriers.EmitUnpack(il, type, mayBeNull: true);
        }

        il.Emit(OpCodes.Ret);
    }
}
