using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using Outrigger.Engine.Library;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Values;

namespace Outrigger.Engine.Callbacks;

/// <summary>
/// The target of a delegate that the host made. It puts the delegate's arguments into an array, and
/// hands them to a receiver.
/// </summary>
internal sealed class DelegateFacade(CallPlan plan, ICallReceiver receiver)
{
    private static readonly ConcurrentDictionary<Type, DynamicMethod> Methods = new();

    private ICallReceiver Receiver => receiver;

    /// <summary>
    /// Creates the delegate. The compiled method has the facade as an extra parameter, so it is
    /// wrapped in a second delegate: a library may inspect the parameters of
    /// <c>Delegate.Method</c>.
    /// </summary>
    public static Delegate Create(Type type, CallPlan plan, ICallReceiver receiver) =>
        Delegate.CreateDelegate(
            type,
            Methods
                .GetOrAdd(type, Compile)
                .CreateDelegate(type, new DelegateFacade(plan, receiver)),
            type.GetMethod("Invoke")!
        );

    /// <summary>
    /// Returns the receiver of a delegate's calls, if the host made the delegate.
    /// </summary>
    public static ICallReceiver? ReceiverOf(object value) =>
        value is Delegate { HasSingleTarget: true, Target: Delegate inner }
        && inner.Target is DelegateFacade facade
            ? facade.Receiver
            : null;

    /// <summary>
    /// Emits the body of an instance method with this signature. <paramref name="call"/> is given
    /// the local that holds the arguments, and must leave the result on the stack as an object.
    /// </summary>
    public static void EmitBody(ILGenerator il, MethodInfo signature, Action<LocalBuilder> call)
    {
        var parameters = signature.GetParameters();
        var arguments = il.DeclareLocal(typeof(object[]));
        il.Emit(OpCodes.Ldc_I4, parameters.Length);
        il.Emit(OpCodes.Newarr, typeof(object));
        il.Emit(OpCodes.Stloc, arguments);
        foreach (
            var parameter in parameters.Where(each =>
                !(each.ParameterType.IsByRef && each is { IsOut: true, IsIn: false })
            )
        )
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

    public object? Forward(object?[] arguments) => receiver.Receive(plan, arguments);

    private static DynamicMethod Compile(Type type)
    {
        var signature = type.GetMethod("Invoke")!;
        Type[] parameters =
        [
            typeof(DelegateFacade),
            .. signature.GetParameters().Select(parameter => parameter.ParameterType),
        ];
        var method = new DynamicMethod(
            "Callback",
            signature.ReturnType,
            parameters,
            typeof(DelegateFacade),
            skipVisibility: true
        );
        var il = method.GetILGenerator();
        EmitBody(il, signature, arguments =>
        {
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Ldloc, arguments);
            il.Emit(OpCodes.Call, typeof(DelegateFacade).GetMethod(nameof(Forward))!);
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

        SpanAdapters.EmitPack(il, type);
        il.Emit(OpCodes.Stelem_Ref);
    }

    /// <summary>Emits code that copies a changed argument back to a reference or a span.</summary>
    private static void EmitWriteBack(
        ILGenerator il,
        LocalBuilder arguments,
        ParameterInfo parameter
    )
    {
        var type = parameter.ParameterType;
        var isSpan = RuntimeTypes.Definition(type) == typeof(Span<>);
        if (!isSpan && !SpanAdapters.IsCell(parameter))
        {
            return;
        }

        il.Emit(OpCodes.Ldarg, (short)(parameter.Position + 1));
        il.Emit(OpCodes.Ldloc, arguments);
        il.Emit(OpCodes.Ldc_I4, parameter.Position);
        il.Emit(OpCodes.Ldelem_Ref);
        if (isSpan)
        {
            il.Emit(
                OpCodes.Call,
                SpanAdapters.Method(nameof(SpanAdapters.Refill), type.GenericTypeArguments[0])
            );
        }
        else
        {
            SpanAdapters.EmitUnpack(il, type.GetElementType()!, mayBeNull: true);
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
            il.Emit(
                OpCodes.Call,
                SpanAdapters.Method(nameof(SpanAdapters.ToReference), type.GetElementType()!)
            );
        }
        else
        {
            SpanAdapters.EmitUnpack(il, type, mayBeNull: true);
        }

        il.Emit(OpCodes.Ret);
    }
}
