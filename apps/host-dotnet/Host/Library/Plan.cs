namespace Outrigger;

/// <summary>How the values of one closed signature are converted, in either direction, and how it is called.</summary>
internal sealed class Plan(ParameterPlan[] parameters, Codec? result, Awaitable? task, Func<Invoker> compile)
{
    private Invoker? _invoker;

    public ParameterPlan[] Parameters => parameters;

    /// <summary>For the result, or the task's. Null if there is none.</summary>
    public Codec? Result => result;

    /// <summary>Set if it returns a task.</summary>
    public Awaitable? Task => task;

    /// <summary>Compiled when first used, since a callback's plan needs none.</summary>
    public Invoker Invoke => _invoker ??= compile();

    /// <summary>What a function returns when it does nothing.</summary>
    public object? Nothing() => task?.Wrap(System.Threading.Tasks.Task.FromResult<object?>(null));
}
