using Outrigger.Engine.Library;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Says how to call one signature, and how to convert its parameters and its result. It serves both
/// for calls into the library and for callbacks out of it.
/// </summary>
internal sealed class CallPlan(
    ParameterPlan[] parameters,
    Codec? result,
    Awaitable? task,
    Func<Invoker> compile
)
{
    private Invoker? _invoker;

    public ParameterPlan[] Parameters => parameters;

    /// <summary>
    /// The codec of the result or, for a task, of the task's result. It is null for void.
    /// </summary>
    public Codec? Result => result;

    /// <summary>The kind of task that the member returns, if it returns one.</summary>
    public Awaitable? Task => task;

    /// <summary>
    /// The invoker. It is compiled when first used, since a callback's plan never needs one.
    /// </summary>
    public Invoker Invoke => _invoker ??= compile();

    /// <summary>
    /// Returns what a callback that does nothing gives back: null, or a completed task.
    /// </summary>
    public object? EmptyResult() =>
        task?.Wrap(System.Threading.Tasks.Task.FromResult<object?>(null));
}
