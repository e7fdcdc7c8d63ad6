using System.Collections.Concurrent;
using System.Reflection;
using Outrigger.Engine.Library;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Builds and caches the plan of each member. A generic member must have its type arguments.
/// </summary>
internal sealed class CallPlans(ICodecSource codecs)
{
    private readonly ConcurrentDictionary<Tuple<MemberInfo, Operation>, CallPlan> _plans = new();
    private readonly ConcurrentDictionary<Type, CallPlan> _delegates = new();

    public CallPlan For(MemberInfo member, Operation operation = Operation.Unspecified) =>
        _plans.GetOrAdd(new(member, operation), key => Make(key.Item1, key.Item2));

    public CallPlan OfDelegate(Type type) =>
        _delegates.GetOrAdd(type, static (type, self) => self.For(type.GetMethod("Invoke")!), this);

    private CallPlan Make(MemberInfo member, Operation operation) =>
        member switch
        {
            Type structure => new CallPlan([], codecs.For(structure), null, () =>
                (_, _) => codecs.For(structure).Default
            ),
            FieldInfo field when operation == Operation.Get => new CallPlan(
                [],
                codecs.For(field.FieldType),
                null,
                () => Invokers.Get(field)
            ),
            FieldInfo field => new CallPlan(
                [new ParameterPlan(codecs.For(field.FieldType))],
                null,
                null,
                () => Invokers.Set(field)
            ),
            // A task that a property holds is not awaited. It is an object like any other.
            PropertyInfo property => Make(
                (operation == Operation.Get ? property.GetMethod : property.SetMethod)
                    ?? throw Failures.Unavailable(
                        $"{property.Name} has lost its accessor. Run `outrigger bind` again."
                    ),
                awaits: false
            ),
            _ => Make((MethodBase)member, awaits: true),
        };

    private CallPlan Make(MethodBase method, bool awaits)
    {
        var returned = (method as MethodInfo)?.ReturnType ?? method.DeclaringType!;
        var task = awaits && method is MethodInfo ? Awaitable.For(returned) : null;
        var result = task?.ResultType ?? returned;
        return new CallPlan(
            Array.ConvertAll(method.GetParameters(), parameter => new ParameterPlan(
                codecs.For(parameter.ParameterType),
                parameter
            )),
            result == typeof(void) ? null : codecs.For(result),
            task,
            () => Invokers.Call(method)
        );
    }
}
