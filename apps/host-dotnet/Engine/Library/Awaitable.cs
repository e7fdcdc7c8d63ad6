using Outrigger.Engine.Values;

namespace Outrigger.Engine.Library;

/// <summary>Gives one interface to Task, ValueTask and their generic forms.</summary>
internal class Awaitable(bool valueTask)
{
    public virtual Type ResultType => typeof(void);

    /// <summary>Returns null if the type is not a task.</summary>
    public static Awaitable? For(Type type)
    {
        var definition = RuntimeTypes.Definition(type);
        var valueTask = definition == typeof(ValueTask) || definition == typeof(ValueTask<>);
        if (!valueTask && definition != typeof(Task) && definition != typeof(Task<>))
        {
            return null;
        }

        return type.IsGenericType
            ? Generics.Create<Awaitable>(
                typeof(WithResult<>),
                type.GenericTypeArguments[0],
                valueTask
            )
            : new Awaitable(valueTask);
    }

    public virtual Task AsTask(object returned) =>
        returned is ValueTask value ? value.AsTask() : (Task)returned;

    public virtual object? ResultOf(Task completed) => null;

    /// <summary>
    /// Returns a task of this kind that completes with <paramref name="answer"/>. A null answer
    /// stands for the default value of the result's type.
    /// </summary>
    public virtual object Wrap(Task<object?> answer) => valueTask ? new ValueTask(answer) : answer;

    /// <summary>The form for tasks that have a result.</summary>
    private sealed class WithResult<T> : Awaitable
    {
        private readonly bool _valueTask;

        public WithResult(bool valueTask)
            : base(valueTask) => _valueTask = valueTask;

        public override Type ResultType => typeof(T);

        public override Task AsTask(object returned) =>
            returned is ValueTask<T> value ? value.AsTask() : (Task)returned;

        public override object? ResultOf(Task completed) => ((Task<T>)completed).Result;

        public override object Wrap(Task<object?> answer) =>
            _valueTask ? new ValueTask<T?>(Cast(answer)) : Cast(answer);

        private static async Task<T?> Cast(Task<object?> answer) =>
            SpanAdapters.Unbox<T>(await answer.ConfigureAwait(false));
    }
}
