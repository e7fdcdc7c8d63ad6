using System.Collections.Concurrent;
using System.Reflection;

namespace Outrigger;

/// <summary>The plan of each closed member, made once.</summary>
internal sealed class Plans(Codecs codecs)
{
    private readonly ConcurrentDictionary<Tuple<MemberInfo, Operation>, Plan> _plans = new();
    private readonly ConcurrentDictionary<Type, Plan> _delegates = new();

    public Plan For(MemberInfo member, Operation operation = Operation.Unspecified) =>
        _plans.GetOrAdd(new(member, operation), key => Make(key.Item1, key.Item2));

    public Plan OfDelegate(Type type) => _delegates.GetOrAdd(type, static (type, self) => self.For(type.GetMethod("Invoke")!), this);

    private Plan Make(MemberInfo member, Operation operation) => member switch
    {
        Type structure => new Plan([], codecs.For(structure), null, () => (_, _) => codecs.For(structure).Default),
        FieldInfo field when operation == Operation.Get => new Plan([], codecs.For(field.FieldType), null, () => Invokers.Get(field)),
        FieldInfo field => new Plan([new ParameterPlan(codecs.For(field.FieldType))], null, null, () => Invokers.Set(field)),
        // A task that a property holds is an object like any other.
        PropertyInfo property => Make((operation == Operation.Get ? property.GetMethod : property.SetMethod)
            ?? throw Failures.Unavailable($"{property.Name} has lost its accessor. Run `outrigger bind` again."), awaits: false),
        _ => Make((MethodBase)member, awaits: true),
    };

    private Plan Make(MethodBase method, bool awaits)
    {
        var returned = (method as MethodInfo)?.ReturnType ?? method.DeclaringType!;
        var task = awaits && method is MethodInfo ? Awaitable.For(returned) : null;
        var result = task?.ResultType ?? returned;
        return new Plan(
            Array.ConvertAll(method.GetParameters(), parameter => new ParameterPlan(codecs.For(parameter.ParameterType), parameter)),
            result == typeof(void) ? null : codecs.For(result),
            task,
            () => Invokers.Call(method));
    }
}
